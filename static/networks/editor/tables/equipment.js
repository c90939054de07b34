/** The tables of boosters and sprinklers. */
/** @import { Context, Table } from "../types.js" */
import { rowsAt } from "../document/paths.js";
import { defaultFlagField, figureField, numberField, remarksField, textField } from "./fields.js";
import { placeField } from "./outlets.js";

/**
 * @param {Context} context
 * @returns {Table}
 */
export function boostersTable(context) {
  const fromMaker = { width: 140, hint: gettext("The maker's figure at the design flow.") };
  return {
    label: gettext("Boosters"),
    path: () => ["boosters"],
    columns: [
      placeField(),
      numberField("preventer_loss_m", gettext("Backflow preventer's loss"), "m", fromMaker),
      numberField("unit_loss_m", gettext("Unit's loss"), "m", fromMaker),
      remarksField(),
      ...[
        figureField(context, "boosters", "suction_m", gettext("Suction head"), "m"),
        figureField(context, "boosters", "discharge_m", gettext("Discharge head"), "m"),
        figureField(context, "boosters", "total_m", gettext("Total head"), "m"),
      ].map((column) => ({ ...column, width: 96 })),
    ],
    newRow: () => ({}),
  };
}

/**
 * @param {Context} context
 * @returns {Table}
 */
export function roomsTable(context) {
  return {
    label: gettext("Rooms with sprinklers"),
    path: () => ["sprinklers"],
    columns: [
      textField("name", gettext("Room"), { grows: 1 }),
      defaultFlagField("fire_resistant", gettext("Fire-resistant finish"), {
        width: 160,
        hint: gettext(
          "Clear it if the walls or the ceiling are not fire-resistant: the heads then need more.",
        ),
      }),
      ...[
        figureField(context, "sprinklers", "flow_lpm", gettext("Flow"), "L/min"),
        figureField(context, "sprinklers", "required_head_m", gettext("Required head"), "m"),
      ].map((column) => ({ ...column, width: 96 })),
    ],
    newRow: () => ({}),
  };
}

/**
 * @param {Context} context
 * @param {() => number} roomRow
 * @returns {Table}
 */
export function headsTable({ store }, roomRow) {
  return {
    label: gettext("Sprinkler heads"),
    path: () =>
      roomRow() < rowsAt(store.design, ["sprinklers"]).length ? ["sprinklers", roomRow(), "heads"] : null,
    columns: [
      placeField(),
      numberField("k_factor", gettext("K factor"), "", {
        width: 120,
        hint: gettext("The maker's figure, such as 30 or 43."),
      }),
    ],
    newRow: () => ({}),
  };
}
