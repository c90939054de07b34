/** The design being edited, and the states before and after it. */
/** @import { Part } from "../types.js" */
import { sameValue } from "./paths.js";

const MAX_UNDO_STEPS = 500;

/** @typedef {{ design: Part, where: string }} Step `where` is the place that the step changed */

/** Fires `change`. */
export class Store extends EventTarget {
  /** @type {Step[]} */
  #past = [];
  /** @type {Step[]} */
  #future = [];
  /** @type {{ gesture: object, future: Step[] } | null} */
  #open = null;

  /** @param {Part} design */
  constructor(design) {
    super();
    this.design = design;
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /**
   * Applies one undoable step. Edits that pass the same `gesture` in a row, as the keystrokes in one cell
   * do, replace each other: each starts from the design as it was before the first.
   * @param {(design: Part) => Part} change
   * @param {{ where?: string, gesture?: object }} [options]
   */
  edit(change, { where = "", gesture } = {}) {
    const shown = this.design;
    if (gesture && this.#open?.gesture === gesture) {
      this.design = /** @type {Step} */ (this.#past.pop()).design;
      this.#future = this.#open.future;
    }
    const changed = change(this.design);
    this.#open = null;
    if (!sameValue(changed, this.design)) {
      if (gesture) this.#open = { gesture, future: this.#future };
      this.#past = [...this.#past.slice(1 - MAX_UNDO_STEPS), { design: this.design, where }];
      this.#future = [];
      this.design = sameValue(changed, shown) ? shown : changed;
    }
    if (this.design !== shown) this.dispatchEvent(new Event("change"));
  }

  /** @returns {string} the place that changed */
  undo() {
    return this.#travel(this.#past, this.#future);
  }

  /** @returns {string} the place that changed */
  redo() {
    return this.#travel(this.#future, this.#past);
  }

  /**
   * @param {Step[]} source
   * @param {Step[]} target
   */
  #travel(source, target) {
    const step = source.pop();
    if (!step) return "";
    target.push({ design: this.design, where: step.where });
    this.design = step.design;
    this.#open = null;
    this.dispatchEvent(new Event("change"));
    return step.where;
  }
}
