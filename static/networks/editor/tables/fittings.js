/** The fittings of one section, with all that the one-line text leaves out. */
/** @import { Context, Part, Table } from "../types.js" */
import { sectionsOf } from "../document/nodes.js";
import { choiceField, countField, numberField, statedHint, textField } from "./fields.js";
import { bookValue, fittingChoices } from "./kinds.js";

/**
 * @param {Context} context
 * @param {() => number} sectionRow
 * @returns {Table}
 */
export function fittingsTable({ catalogue, store }, sectionRow) {
  const section = () => sectionsOf(store.design).at(sectionRow());
  /** @param {Part} fitting */
  const sizeOf = (fitting) => fitting.diameter_mm ?? section()?.diameter_mm;
  const forMeters = gettext("For a meter only, and optional.");
  return {
    label: gettext("Fittings"),
    path: () => (section() ? ["sections", sectionRow(), "fittings"] : null),
    columns: [
      choiceField("kind", gettext("Kind"), catalogue.fittings, {
        frozen: true,
        width: 140,
        hint: gettext("Type a name, or press Space to pick."),
        choices: (fitting) => fittingChoices(catalogue, sizeOf(fitting)),
      }),
      countField(),
      numberField("diameter_mm", gettext("Size"), "mm", {
        width: 52,
        hint: gettext("Leave it empty if it is of the section's size."),
        choices: () => catalogue.sizes,
        fallback: (fitting) => String(sizeOf(fitting) ?? ""),
      }),
      {
        kind: "figure",
        key: "figure:book",
        label: gettext("Rule book"),
        unit: gettext("for one"),
        width: 112,
        text(fitting) {
          const kind = catalogue.fittings.find(({ key }) => key === fitting.kind);
          return kind ? bookValue(kind, sizeOf(fitting)) : "";
        },
      },
      numberField("equivalent_length_m", gettext("Stated length"), "m", { width: 96, hint: statedHint() }),
      numberField("loss_m", gettext("Stated loss"), "m", { width: 104, hint: statedHint() }),
      textField("label", gettext("Name or model"), { width: 72, grows: 1 }),
      choiceField("meter_type", gettext("Meter type"), catalogue.meter_types, {
        width: 104,
        hint: forMeters,
      }),
      numberField("daily_m3", gettext("Daily use"), "m³", { hint: forMeters, width: 84 }),
    ],
    newRow: () => ({}),
  };
}
