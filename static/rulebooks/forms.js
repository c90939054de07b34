// Conveniences for the rule book's forms. Each form works without them.

/** @param {HTMLFormElement} form */
function guardUnsaved(form) {
  form.addEventListener("input", () => {
    form.dataset.unsaved = "true";
  });
  form.addEventListener("submit", () => {
    form.dataset.unsaved = "false";
  });
  window.addEventListener("beforeunload", (event) => {
    if (form.dataset.unsaved === "true") event.preventDefault();
  });
  form.addEventListener("keydown", moveWithinColumn);
  const firstFault = form.querySelector("[aria-invalid='true'], .errorlist");
  firstFault?.scrollIntoView({ block: "center" });
}

/**
 * Enter goes to the cell below, as in a spreadsheet, instead of sending the form.
 * @param {KeyboardEvent} event
 */
function moveWithinColumn(event) {
  if (!(event.target instanceof HTMLInputElement)) return;
  const cell = event.target.closest("td");
  // Safari ends a composition before its Enter arrives, and marks that Enter with code 229.
  if (!cell || event.key !== "Enter" || event.isComposing || event.keyCode === 229) return;
  event.preventDefault();
  const column = [...(cell.closest("tbody")?.rows ?? [])].flatMap(
    (row) => row.cells[cell.cellIndex]?.querySelector("input") ?? [],
  );
  const next = column[column.indexOf(event.target) + (event.shiftKey ? -1 : 1)];
  next?.focus();
  next?.select();
}

/** @param {HTMLInputElement} box */
function tickGroupWith(box) {
  box.addEventListener("change", () => {
    for (const member of box.closest("tbody")?.querySelectorAll("input") ?? []) member.checked = box.checked;
  });
}

for (const form of document.forms) if ("unsaved" in form.dataset) guardUnsaved(form);
for (const box of document.querySelectorAll("input")) if ("ticksGroup" in box.dataset) tickGroupWith(box);
