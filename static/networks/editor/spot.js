/** The node that the user is at, which stands for the section that ends there too. Fires `change`. */
export class Spot extends EventTarget {
  node = "";

  /** @param {unknown} node */
  moveTo(node) {
    const name = typeof node === "string" ? node : "";
    if (name === this.node) return;
    this.node = name;
    this.dispatchEvent(new Event("change"));
  }
}
