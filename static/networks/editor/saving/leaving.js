/** The other pages show the saved draft, so the editor is left only once the server has all of it. */
/** @import { Context } from "../types.js" */
import { actions, button, element, openDialog } from "../dom.js";

/** @param {Context} context */
export function guardLeaving({ saver }) {
  let allowed = false;

  /**
   * @param {Event} event
   * @param {() => void} go
   */
  async function holdUntilSaved(event, go) {
    saver.takeTyping();
    if (allowed || saver.isSaved) return;
    event.preventDefault();
    if (await saver.flush()) return go();
    const goAnyway = () => {
      allowed = true;
      go();
    };
    openDialog(gettext("Your latest edits are not saved"), (close) => [
      element("p", {}, gettext("The sheet and the submission would show the design without them.")),
      saver.copies.working
        ? element("p", {}, gettext("They come back when you open the design again in this browser."))
        : null,
      actions(button(gettext("Stay here"), close, "primary"), button(gettext("Leave anyway"), goAnyway, "")),
    ]);
  }

  document.addEventListener("click", (event) => {
    const link =
      event.target instanceof Element && event.target.closest("a[href]:not([target], [href^='#'])");
    if (!(link instanceof HTMLAnchorElement)) return;
    const inNewTab = event.ctrlKey || event.metaKey || event.shiftKey;
    holdUntilSaved(event, () => (inNewTab ? open(link.href) : location.assign(link.href)));
  });
  document.addEventListener("submit", (event) => {
    const form = /** @type {HTMLFormElement} */ (event.target);
    if (!event.defaultPrevented) holdUntilSaved(event, () => form.requestSubmit(event.submitter));
  });
  addEventListener("beforeunload", (event) => {
    saver.takeTyping();
    if (!allowed && !saver.isSaved) event.preventDefault();
  });
  // A tablet may drop a hidden tab without a word.
  document.addEventListener("visibilitychange", () => saver.takeTyping());
  // A page brought back by the Back button would show a draft that may have changed since.
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
}
