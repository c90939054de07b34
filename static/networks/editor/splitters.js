/** The bars between the panes, moved by dragging or with the arrow keys. */

const KEY_STEP_PERCENT = 5;

/** @param {HTMLElement} bar its parent lays itself out by the custom property `--share` */
export function watchSplitter(bar) {
  const box = /** @type {HTMLElement} */ (bar.parentElement);
  const upright = bar.ariaOrientation === "vertical";
  /** @param {number} percent */
  const moveTo = (percent) => {
    const share = Math.round(Math.max(Number(bar.ariaValueMin), Math.min(Number(bar.ariaValueMax), percent)));
    bar.ariaValueNow = String(share);
    box.style.setProperty("--share", `${share}%`);
  };
  moveTo(Number(bar.ariaValueNow));
  bar.addEventListener("pointerdown", ({ pointerId }) => bar.setPointerCapture(pointerId));
  bar.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
    if (!bar.hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = box.getBoundingClientRect();
    moveTo(100 * (upright ? (clientX - left) / width : (clientY - top) / height));
  });
  bar.addEventListener("keydown", ({ key }) => {
    const step = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[key] ?? 0;
    moveTo(Number(bar.ariaValueNow) + step * KEY_STEP_PERCENT);
  });
}
