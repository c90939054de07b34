// Ties the diagram to the table: a section chosen in one is marked in both.

/** @param {string} section */
function select(section) {
  for (const part of document.querySelectorAll("[data-section]")) {
    part.classList.toggle("selected", part.getAttribute("data-section") === section);
  }
}

document.addEventListener("click", (event) => {
  const part = event.target instanceof Element ? event.target.closest("[data-section]") : null;
  const section = part?.getAttribute("data-section");
  if (!section) return;
  select(section);
  if (!(part instanceof SVGElement)) return;
  const row = document.getElementById(`section-${section}`);
  if (row) row.scrollIntoView({ block: "center" });
  else location.assign(`?where=sections[${section}]#chosen`);
});

const chosen = document.querySelector("tbody.selected")?.getAttribute("data-section");
if (chosen) select(chosen);
