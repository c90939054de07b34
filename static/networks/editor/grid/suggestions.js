/** The list of choices that opens under a cell while it is edited. */
/** @import { Choice } from "../types.js" */
import { element, newId, setAttribute } from "../dom.js";

const MAX_SHOWN = 60;
const ROOM_NEEDED_PX = 220;

export class Suggestions {
  element = element("div", { id: newId(), role: "listbox", class: "suggestions", hidden: true });
  /** @type {Choice[]} */
  #choices = [];
  #highlight = -1;

  /** @param {(choice: Choice) => void} pick */
  constructor(pick) {
    this.element.ariaLabel = gettext("Choices");
    // The cell's input keeps the focus.
    this.element.addEventListener("mousedown", (event) => event.preventDefault());
    this.element.addEventListener("click", ({ target }) => {
      const option = target instanceof Element && target.closest("[role=option]");
      if (option) pick(this.#choices[[...this.element.children].indexOf(option)]);
    });
  }

  get isOpen() {
    return this.#choices.length > 0;
  }

  /** @returns {Choice | undefined} */
  get highlighted() {
    return this.#choices[this.#highlight];
  }

  /** @returns {string | undefined} */
  get highlightedId() {
    return this.element.children[this.#highlight]?.id;
  }

  /** @param {Choice[]} choices none closes the list */
  show(choices) {
    this.#choices = choices.slice(0, MAX_SHOWN);
    this.#highlight = -1;
    this.element.hidden = !this.isOpen;
    this.element.replaceChildren(
      ...this.#choices.map(({ label, note }, index) => {
        const attributes = { role: "option", id: `${this.element.id}-${index}` };
        return element("div", attributes, label, element("small", {}, note ?? ""));
      }),
    );
  }

  /** @param {DOMRect} cell */
  placeAt(cell) {
    const { style, offsetWidth } = this.element;
    // On a tablet the keyboard covers the foot of the window.
    const below =
      (visualViewport ? visualViewport.offsetTop + visualViewport.height : innerHeight) - cell.bottom;
    const opensUp = below < ROOM_NEEDED_PX && cell.top > below;
    style.left = `${Math.max(0, Math.min(cell.left, innerWidth - offsetWidth))}px`;
    style.top = `${opensUp ? cell.top : cell.bottom}px`;
    style.translate = opensUp ? "0 -100%" : "";
    style.setProperty("--room", `${(opensUp ? cell.top : below) - 8}px`);
  }

  /** @param {number} step */
  move(step) {
    this.#highlight = Math.max(-1, Math.min(this.#highlight + step, this.#choices.length - 1));
    for (const [index, option] of [...this.element.children].entries()) {
      setAttribute(option, "aria-selected", index === this.#highlight && "true");
    }
    this.element.children[this.#highlight]?.scrollIntoView({ block: "nearest" });
  }
}
