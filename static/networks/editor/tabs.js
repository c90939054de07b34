/** Tabs, of which only the one in view is drawn. */
import { element, newId, setAttribute, setText } from "./dom.js";

/** @typedef {{ label: string, element: HTMLElement, render(): void }} Page */

export class Tabs {
  #pages;
  #buttons;

  /**
   * @param {string} label
   * @param {Page[]} pages
   */
  constructor(label, pages) {
    this.#pages = pages;
    this.current = pages[0];
    this.#buttons = pages.map((page) => {
      page.element.id = newId();
      const attributes = { type: "button", role: "tab", id: newId(), "aria-controls": page.element.id };
      const tab = element("button", attributes, page.label, element("span", { class: "count" }));
      tab.addEventListener("click", () => this.show(page));
      page.element.role = "tabpanel";
      page.element.setAttribute("aria-labelledby", tab.id);
      return tab;
    });
    this.list = element("div", { class: "tabs", role: "tablist", "aria-label": label }, ...this.#buttons);
    this.list.addEventListener("keydown", ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (!step) return;
      const next = (pages.indexOf(this.current) + step + pages.length) % pages.length;
      this.show(pages[next]);
      this.#buttons[next].focus();
    });
    this.elements = [this.list, ...pages.map((page) => page.element)];
  }

  /** @param {Page} page */
  show(page) {
    this.current = page;
    this.render();
  }

  /**
   * @param {Page} page
   * @param {string} text
   * @param {string} [severity]
   */
  setBadge(page, text, severity) {
    const badge = /** @type {Element} */ (this.#buttons[this.#pages.indexOf(page)].lastElementChild);
    setText(badge, text);
    setAttribute(badge, "data-remark", severity);
  }

  render() {
    for (const [at, page] of this.#pages.entries()) {
      setAttribute(page.element, "hidden", page !== this.current);
      setAttribute(this.#buttons[at], "aria-selected", String(page === this.current));
      setAttribute(this.#buttons[at], "tabindex", page === this.current ? 0 : -1);
    }
    this.current.render();
  }
}
