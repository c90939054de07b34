/** @import { Context, Panel } from "../types.js" */
import { element } from "../dom.js";
import { conditionFields } from "../tables/conditions.js";
import { Form } from "./form.js";

/** @type {(context: Context) => Panel} The panel of what holds for the whole design. */
export function conditionsPanel(context) {
  const form = new Form(context, conditionFields(context.catalogue));
  return {
    label: gettext("Conditions"),
    keys: ["demand", "building", "title"],
    element: element("div", { class: "panel long wide-entries" }, ...form.fieldsets),
    render: () => form.render(),
    reveal: (path) => form.reveal(path),
  };
}
