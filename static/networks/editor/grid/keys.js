/** A grid's keys, as a spreadsheet has them. */
/** @import { Field } from "../types.js" */
/** @import { Grid } from "./grid.js" */
import { belongsToIme } from "../dom.js";
import { isEditable } from "./cells.js";

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const FAR = 1e6;

export class Keys {
  #grid;
  /** After a run of Tabs, Enter goes back under the cell where the run began. */
  #tabRun = { from: 0, cell: "" };
  #escaped = false;

  /** @param {Grid} grid */
  constructor(grid) {
    this.#grid = grid;
    grid.input.element.addEventListener("keydown", (event) => {
      if (belongsToIme(event) || event.key === "Shift") return;
      const leaves = this.#escaped && event.key === "Tab";
      this.#escaped = event.key === "Escape" && !grid.input.edit;
      if (leaves) return;
      if (grid.input.edit ? this.#whileEditing(event) : this.#atRest(event)) event.preventDefault();
    });
  }

  /**
   * @param {KeyboardEvent} event
   * @returns {boolean} whether the key has been used
   */
  #whileEditing(event) {
    const { input } = this.#grid;
    const { suggestions, edit } = input;
    const { key } = event;
    if (key === "Escape") input.cancel();
    else if (key === "F2" && edit) edit.opened = !edit.opened;
    else if (suggestions.isOpen && (key === "ArrowDown" || key === "ArrowUp")) {
      suggestions.move(ARROWS[key][0]);
      this.#grid.render();
    } else if (suggestions.highlighted && (key === "Enter" || key === "Tab")) {
      input.pick(suggestions.highlighted);
      if (!input.edit) this.#move(event);
    } else if (key === "Enter" && (event.ctrlKey || event.metaKey)) {
      const text = input.element.value;
      input.cancel();
      this.#grid.fill(() => text);
    } else if (key === "Enter" || key === "Tab" || (key in ARROWS && !(edit?.opened && ARROWS[key][1]))) {
      input.commit();
      return this.#move(event);
    } else return false;
    return true;
  }

  /** @param {KeyboardEvent} event */
  #atRest(event) {
    const action = this.#command(event);
    action?.();
    return action !== undefined || this.#move(event);
  }

  /**
   * @param {KeyboardEvent} event
   * @returns {(() => void) | undefined}
   */
  #command({ key, ctrlKey, metaKey, altKey, shiftKey }) {
    const grid = this.#grid;
    const { row } = grid.selection.active;
    if (ctrlKey || metaKey) {
      // Unless whole rows are selected, these two keys zoom the page.
      if (["+", "-"].includes(key) && grid.selection.columns.length < grid.columns.length) return undefined;
      return {
        a: () => grid.select({ row: 0, column: 0 }, { row: grid.rows.length - 1, column: FAR }),
        d: () => grid.fillDown(),
        "+": () => grid.insertRow(),
        "-": () => grid.removeRows(),
      }[key.toLowerCase()];
    }
    if (key === " " && shiftKey)
      return () => grid.select({ row, column: 0 }, { ...grid.selection.corner, column: FAR });
    if (key === " " && grid.column.kind === "flag") return () => grid.toggle();
    if (key === "F2" || key === " " || (altKey && key === "ArrowDown")) return () => grid.open();
    if (key === "Delete" || key === "Backspace") return () => grid.fill(() => "");
    return undefined;
  }

  /** @param {KeyboardEvent} event */
  #move({ key, ctrlKey, metaKey, altKey, shiftKey }) {
    const grid = this.#grid;
    const { active, corner } = grid.selection;
    if (key === "Tab") return this.#tab(shiftKey ? -1 : 1);
    if (key === "Enter") {
      grid.select({ row: active.row + (shiftKey ? -1 : 1), column: this.#runStart() });
      return true;
    }
    const far = ctrlKey || metaKey;
    /** @type {Record<string, number[] | undefined>} */
    const steps = {
      PageUp: [-grid.view.rowsInView, 0],
      PageDown: [grid.view.rowsInView, 0],
      Home: [far ? -FAR : 0, -FAR],
      End: [far ? FAR : 0, FAR],
    };
    const step = steps[key] ?? ARROWS[key]?.map((one) => (far ? one * FAR : one));
    if (!step || altKey) return false;
    const from = shiftKey ? corner : active;
    const lastRow = far && from.row < grid.rows.length ? grid.rows.length - 1 : FAR;
    const to = { row: Math.min(from.row + step[0], lastRow), column: from.column + step[1] };
    grid.select(shiftKey ? active : to, to);
    return true;
  }

  #runStart() {
    const { row, column } = this.#grid.selection.active;
    return this.#tabRun.cell === `${row} ${column}` ? this.#tabRun.from : column;
  }

  /**
   * Goes to the next cell that can be typed in. Past either end of the table, the key leaves it.
   * @param {1 | -1} direction
   */
  #tab(direction) {
    const grid = this.#grid;
    const { columns } = grid;
    const { active } = grid.selection;
    /** @param {Field} column The further columns are reached with the arrows, not on the way through every row. */
    const isStop = (column) => isEditable(column) && (!column.extra || grid.column.extra);
    let at = active.row * columns.length + active.column;
    do at += direction;
    while (at >= 0 && !isStop(columns[at % columns.length]));
    const cell = { row: Math.floor(at / columns.length), column: at % columns.length };
    if (at < 0 || cell.row > grid.rows.length) return false;
    const from = cell.row === active.row ? this.#runStart() : cell.column;
    this.#tabRun = { from, cell: `${cell.row} ${cell.column}` };
    grid.select(cell);
    return true;
  }
}
