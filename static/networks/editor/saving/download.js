/** @import { Part } from "../types.js" */
import { button, element } from "../dom.js";

/**
 * A button that saves a design as a file, without the server's help.
 * @param {string} label
 * @param {() => Part} design
 */
export function downloadButton(label, design) {
  return button(label, () => {
    const file = new Blob([JSON.stringify(design(), null, 2)], { type: "application/json" });
    const link = element("a", {
      href: URL.createObjectURL(file),
      download: `${design().title || "design"}.json`,
    });
    link.click();
    URL.revokeObjectURL(link.href);
  });
}
