/** Says whether the edits are saved and, if not, why and what to do. */
/** @import { Context } from "../types.js" */
import { button, byId, element, setText } from "../dom.js";
import { showConflict } from "./conflict.js";
import { downloadButton } from "./download.js";

/** @param {Context} context */
function trouble(context) {
  const { saver, store } = context;
  const kept = saver.copies.working
    ? gettext("Your edits are kept in this browser.")
    : gettext("This browser cannot keep your edits, so leave this page open.");
  const download = downloadButton(gettext("Save my design as a file"), () => store.design);
  if (saver.state === "conflict") {
    const compare = button(gettext("Compare and resolve"), () => showConflict(context), "small primary");
    return [
      gettext("The design has been changed elsewhere. Nothing is saved until you resolve that."),
      kept,
      compare,
    ];
  }
  if (saver.state === "signed-out") {
    const href = byId("editor").dataset.signIn;
    const link = element(
      "a",
      { class: "button small primary", href, target: "_blank" },
      gettext("Sign in, in a new tab"),
    );
    return [
      gettext("Your sign-in has expired. Saving resumes once you sign in again."),
      kept,
      link,
      download,
    ];
  }
  if (saver.state === "unreachable")
    return [saver.reason, kept, gettext("Saving resumes by itself."), download];
  return saver.state === "refused"
    ? [gettext("The design could not be saved."), saver.reason, kept, download]
    : [];
}

/** @param {Context} context */
export function showSaving(context) {
  const { saver } = context;
  const [label, banner] = [byId("save-state"), byId("trouble")];
  let shown = "";
  const render = () => {
    const { state } = saver;
    const now = `${state} ${saver.reason} ${saver.copies.working}`;
    if (now === shown) return;
    shown = now;
    setText(
      label,
      { saved: gettext("Saved"), saving: gettext("Saving…") }[String(state)] ?? gettext("Not saved"),
    );
    label.dataset.state = state;
    banner.replaceChildren(
      ...trouble(context).map((part) => (typeof part === "string" ? element("span", {}, part) : part)),
    );
    if (state === "conflict") showConflict(context);
  };
  saver.addEventListener("change", render);
  render();
}
