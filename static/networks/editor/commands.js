/** The buttons and keys that work wherever the user is in the editor. */
/** @import { Context } from "./types.js" */
import { belongsToIme, byId } from "./dom.js";
import { proposeSizes } from "./results/proposal.js";

/** @param {Context} context */
export function watchCommands(context) {
  const { store, saver } = context;

  /** @param {"undo" | "redo"} direction */
  function travel(direction) {
    saver.takeTyping();
    const where = store[direction]();
    if (where) context.reveal(where);
  }

  for (const direction of /** @type {const} */ (["undo", "redo"])) {
    byId(direction).addEventListener("click", () => travel(direction));
  }
  byId("propose").addEventListener("click", async () => {
    if (byId("propose").ariaBusy) return;
    byId("propose").ariaBusy = "true";
    await proposeSizes(context);
    byId("propose").ariaBusy = null;
  });
  byId("help").addEventListener("click", () =>
    /** @type {HTMLDialogElement} */ (byId("help-dialog")).showModal(),
  );
  for (const figure of document.querySelectorAll(".headline")) {
    figure.addEventListener("click", () => context.explain(""));
  }

  document.addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.altKey || belongsToIme(event)) return;
    const key = event.key.toLowerCase();
    // Within a cell that is being edited, or a dialog, undo is the input's own.
    const ownsUndo = event.target instanceof Element && event.target.closest(".editing, dialog");
    if (key === "s")
      saver.flush().then((saved) => saved && context.say(gettext("Saved. Every edit is saved by itself.")));
    else if (ownsUndo || !["z", "y"].includes(key)) return;
    else travel(key === "y" || event.shiftKey ? "redo" : "undo");
    event.preventDefault();
  });
}
