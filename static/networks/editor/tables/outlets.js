/** The tables of what draws water at a node: fixtures, and dwellings that are not drawn. */
/** @import { Context, Field, Table } from "../types.js" */
import { settleFaucets } from "../document/faucets.js";
import {
  calculated,
  choiceField,
  countField,
  flagField,
  householdFields,
  minimumHeadField,
  nodeField,
  numberField,
  remarksField,
  statedHint,
} from "./fields.js";
import { fixtureChoices } from "./kinds.js";

export const placeField = () =>
  nodeField("node", gettext("Node"), {
    hint: gettext("A node's name from the sections. Press Space to pick."),
  });

/**
 * A column that shows, while it is empty, the value that the calculation used.
 * @type {(context: Context, list: string, field: Field) => Field}
 */
const withBookValue = (context, list, field) => ({
  hint: statedHint(),
  fallback: calculated(context, list, field.key),
  ...field,
});

/**
 * @param {Context} context
 * @returns {Table}
 */
export function fixturesTable(context) {
  const { catalogue } = context;
  return {
    label: gettext("Fixtures"),
    path: () => ["fixtures"],
    columns: [
      placeField(),
      choiceField("kind", gettext("Kind"), catalogue.fixtures, {
        hint: gettext("Type a name, or press Space to pick."),
        choices: (_row, design) => fixtureChoices(catalogue, design.demand?.fixtures === "load_units"),
      }),
      countField(),
      flagField("in_use", gettext("In use"), {
        hint: gettext("Click, or press Space. All of this row's fixtures are open."),
      }),
      ...[
        numberField("flow_lpm", gettext("Flow of one"), "L/min"),
        numberField("load_units", gettext("Load units"), ""),
        minimumHeadField(),
        numberField("tap_mm", gettext("Tap size"), "mm", { width: 78 }),
      ].map((field) => withBookValue(context, "fixtures", field)),
      choiceField("usage", gettext("Class of use"), catalogue.usages, {
        width: 108,
        hint: gettext("For load units. Empty: private in a dwelling, else as set under Conditions."),
      }),
      flagField("hot_tap", gettext("With hot tap"), { width: 80, hint: gettext("For load units.") }),
      { ...remarksField(), width: 60 },
    ],
    newRow: () => ({}),
    settle: (before, after) => settleFaucets(catalogue, before, after),
  };
}

/**
 * @param {Context} context
 * @returns {Table}
 */
export function dwellingsTable(context) {
  const [occupants, ...household] = householdFields("");
  return {
    label: gettext("Dwellings"),
    path: () => ["dwellings"],
    columns: [
      placeField(),
      { ...countField(), label: gettext("Number of dwellings"), width: 72 },
      withBookValue(context, "dwellings", occupants),
      ...household,
      withBookValue(
        context,
        "dwellings",
        numberField("flow_lpm", gettext("Flow of one dwelling"), "L/min", {
          width: 110,
          hint: gettext("For the rate method. Empty: that of the largest drawn dwelling."),
        }),
      ),
      withBookValue(context, "dwellings", minimumHeadField()),
      remarksField(),
    ],
    newRow: () => ({}),
  };
}
