// Shows the form behind a `data-dialog` link over the page, so that the reviewer keeps their place.
// If anything goes wrong the link is simply followed, and the form is a page of its own.

/** Closed dialogs are kept, so that Escape loses nothing typed. @type {Map<Element, HTMLDialogElement>} */
const dialogs = new Map();

/** @param {HTMLAnchorElement} link */
async function fetchDialog(link) {
  const address = new URL(link.href);
  const row = link.closest("li[id], tr[id], tbody[id]");
  if (row) address.searchParams.set("next", `${location.pathname}${location.search}#${row.id}`);
  const response = await fetch(address, { redirect: "error" });
  const form = new DOMParser().parseFromString(await response.text(), "text/html").querySelector(".step");
  if (!response.ok || !form) throw new Error(`No form at ${address}`);
  const dialog = document.createElement("dialog");
  dialog.setAttribute("aria-labelledby", "step-heading");
  dialog.append(document.importNode(form, true));
  dialog.querySelector("textarea:not([placeholder])")?.setAttribute("autofocus", "");
  dialog.querySelector("[data-close]")?.addEventListener("click", (event) => {
    event.preventDefault();
    dialog.close();
  });
  // Forms share their fields' ids, so only one is in the page at a time.
  dialog.addEventListener("close", () => {
    if (!dialog.open) dialog.remove();
  });
  return dialog;
}

document.addEventListener("click", async (event) => {
  const link = event.target instanceof Element ? event.target.closest("a[data-dialog]") : null;
  if (!(link instanceof HTMLAnchorElement) || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  try {
    const dialog = dialogs.get(link) ?? (await fetchDialog(link));
    if (document.querySelector("dialog[open]")) return;
    dialogs.set(link, dialog);
    document.body.append(dialog);
    dialog.showModal();
  } catch {
    location.assign(link.href);
  }
});

// Sealing takes a moment. The server answers a second click calmly, but the first should be seen to work.
document.addEventListener("submit", (event) => event.submitter?.setAttribute("aria-busy", "true"));
window.addEventListener("pageshow", () => {
  for (const button of document.querySelectorAll("button[aria-busy]")) button.removeAttribute("aria-busy");
});
