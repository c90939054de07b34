// Follows a long sheet's progress, and starts the download when it is done.

const POLL_MS = 400;
const MAX_POLL_MS = 3000;

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {{state: string, percent: number, failure: string}} rendering */
function show({ state, percent, failure }) {
  /** @type {HTMLProgressElement} */ (element("progress")).value = percent;
  element("failure").textContent = failure;
  for (const part of document.querySelectorAll("[data-state]")) {
    part.toggleAttribute("hidden", part.getAttribute("data-state") !== state);
  }
}

/** @param {number} waitMs */
async function follow(waitMs) {
  const response = await fetch(element("rendering").dataset.url ?? "").catch(() => null);
  if (response && [401, 403, 404].includes(response.status)) return location.reload();
  const rendering = response?.ok ? await response.json() : null;
  if (rendering) show(rendering);
  if (rendering?.state === "done") element("download").click();
  else if (rendering?.state !== "failed") setTimeout(follow, waitMs, Math.min(waitMs * 1.05, MAX_POLL_MS));
}

if (["waiting", "running"].includes(element("rendering").dataset.initial ?? "")) follow(POLL_MS);
