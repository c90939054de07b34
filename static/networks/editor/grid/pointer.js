/** A grid under the mouse or a finger. A finger that drags scrolls; a second tap on a cell edits it. */
/** @import { Grid } from "./grid.js" */

/** @param {Grid} grid */
export function watchPointer(grid) {
  const { view, selection, input } = grid;
  let dragging = false;
  let wasActive = false;

  /** @param {{ row: number, column: number }} cell a heading or a row's number stands for all its cells */
  const farCorner = ({ row, column }) => ({
    row: row < 0 ? grid.rows.length - 1 : row,
    column: column < 0 ? grid.columns.length - 1 : column,
  });

  view.table.addEventListener("pointerdown", (event) => {
    grid.touched = event.pointerType !== "mouse";
  });
  view.table.addEventListener("mousedown", (event) => {
    const cell = view.cellOf(event.target);
    if (!cell) return;
    event.preventDefault();
    const { row, column } = selection.active;
    wasActive = grid.hasFocus && !selection.isRange && cell.row === row && cell.column === column;
    // Leaving the input ends a composition as well as the edit.
    if (input.edit) input.element.blur();
    grid.focus();
    if (event.button === 0 || !selection.has(cell)) {
      grid.select(event.shiftKey ? selection.active : cell, farCorner(cell), { scroll: cell.row >= 0 });
    }
    dragging = event.button === 0 && cell.row >= 0;
  });
  view.table.addEventListener("mouseover", (event) => {
    dragging &&= event.buttons === 1;
    const cell = dragging && view.cellOf(event.target);
    if (cell && cell.row >= 0) grid.select(selection.active, farCorner(cell));
  });
  view.table.addEventListener("click", (event) => {
    const cell = view.cellOf(event.target);
    if (!cell || cell.row < 0 || cell.column < 0 || selection.isRange) return;
    if (grid.column.kind === "flag") return grid.toggle();
    const again = grid.touched ? wasActive : event.detail === 2;
    if (again || grid.column.kind === "figure") open();
  });
  input.arrow.addEventListener("mousedown", (event) => event.preventDefault());
  input.arrow.addEventListener("click", open);

  function open() {
    grid.open();
    if (grid.touched) input.refocus();
  }
}
