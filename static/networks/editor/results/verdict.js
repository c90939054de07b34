/** The bar with the verdict and the main figures. */
/** @import { Context } from "../types.js" */
import { byId, fill, setAttribute, setText } from "../dom.js";

/** @param {Context} context */
function verdictText({ results }) {
  const { state, remarks, remarks_left_out } = results.outcome;
  if (state === "invalid")
    return fill(gettext("To complete: %(count)s"), { count: remarks.length + remarks_left_out });
  return { empty: gettext("No sections yet"), pass: gettext("Passes"), fail: gettext("Fails") }[state];
}

/** @param {Context} context */
export function renderVerdict(context) {
  const { results, store } = context;
  const { state } = results.outcome;
  const pending = results.design !== store.design;
  const figuresAreOld = results.calculated !== null && results.calculated.design !== store.design;
  const editor = byId("editor");
  setAttribute(editor, "data-pending", pending);
  setAttribute(editor, "data-stale", figuresAreOld);
  setText(byId("verdict"), verdictText(context));
  setAttribute(byId("verdict"), "class", `badge ${state}`);
  setText(byId("stale"), figuresAreOld || pending ? gettext("Result before your edit") : "");
  for (const figure of editor.querySelectorAll("[data-figure]")) {
    const text = results.calculated?.outcome.summary?.[figure.getAttribute("data-figure") ?? ""] ?? "–";
    setText(figure, text);
    figure.classList.toggle("short", /^-\d/.test(text));
  }
}
