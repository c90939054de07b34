/** Shows the proposed sizes beside the present ones, and applies them in one step. */
/** @import { Context, Part } from "../types.js" */
import { sectionName, sectionsOf } from "../document/nodes.js";
import { actions, button, element, fill, openDialog, table } from "../dom.js";
import { askAdvice } from "./advice.js";
import { drawReport } from "./reports.js";

const MAX_LISTED = 200;

/**
 * @param {Context} context
 * @param {Part} advice
 * @param {() => void} close
 */
function content(context, { diameters_mm, reason, comparison }, close) {
  const { store, say } = context;
  const sections = sectionsOf(store.design);
  const changed = [...sections.keys()].filter(
    (row) => diameters_mm && diameters_mm[row] !== sections[row].diameter_mm,
  );
  if (!changed.length) {
    const text = reason || gettext("The present sizes are the cheapest that pass.");
    return [
      element("p", { class: `alert ${reason ? "error" : "success"}` }, text),
      actions(button(gettext("Close"), close, "primary")),
    ];
  }
  const rows = changed.slice(0, MAX_LISTED).map((row) => {
    const [now, proposed] = [sections[row].diameter_mm, diameters_mm[row]];
    return [
      sectionName(sections[row]),
      `${now} mm`,
      element("strong", {}, `${proposed} mm ${proposed > now ? "↑" : "↓"}`),
    ];
  });
  const apply = () => {
    const sized = sections.map((section, row) =>
      diameters_mm[row] === section.diameter_mm ? section : { ...section, diameter_mm: diameters_mm[row] },
    );
    store.edit((design) => ({ ...design, sections: sized }), {
      where: `sections[${changed[0]}].diameter_mm`,
    });
    close();
    say(fill(gettext("Sizes changed: %(count)s."), { count: changed.length }));
  };
  const unlisted = { count: changed.length - rows.length };
  return [
    element(
      "p",
      {},
      gettext(
        "The cheapest sizes that pass and keep within the velocity limit. Locked sections keep theirs, as do those with a stated gradient or a stated value for a fitting.",
      ),
    ),
    drawReport(context, comparison),
    element(
      "div",
      { class: "scroll", tabindex: 0 },
      table([gettext("Sections"), gettext("Now"), gettext("Proposed")], rows),
    ),
    unlisted.count ? element("p", {}, fill(gettext("And %(count)s more."), unlisted)) : null,
    actions(button(gettext("Apply these sizes"), apply, "primary"), button(gettext("Cancel"), close, "")),
  ];
}

/** @param {Context} context */
export async function proposeSizes(context) {
  const advice = await askAdvice(context, context.urls.sizes);
  if (advice) openDialog(gettext("Proposed sizes"), (close) => content(context, advice, close));
}
