/** The server's tables of results: totals, outlets, meters, tanks, boosters, sprinklers and stated values. */
/** @import { Context, Report } from "../types.js" */
import { button, element, table } from "../dom.js";

const QUANTITY = /^[-\d.,]+( \S+)?$/;

/**
 * @param {Context} context
 * @param {Report} report
 */
export function drawReport(context, { title, where, columns, rows, note }) {
  const lines = rows.map(({ cells: [first, ...others], where: place, ok }) => {
    const verdict =
      ok === null ? "" : element("span", { class: `badge ${ok ? "pass" : "fail"}` }, ok ? "OK" : "NG");
    const name = place ? button(first, () => context.reveal(place), "link") : first;
    return [element("span", {}, name, " ", verdict), ...others];
  });
  const drawn = table(columns, lines);
  for (let at = 1; at < columns.length; at += 1) {
    if (
      !rows.some(({ cells }) => QUANTITY.test(cells[at])) ||
      rows.some(({ cells }) => cells[at].length > 16)
    )
      continue;
    for (const line of drawn.rows) line.cells[at].className = "number";
  }
  const footnote = note ? element("p", { class: "muted" }, note) : null;
  return element(
    "section",
    { class: "report", "data-where": where },
    element("h2", {}, title),
    drawn,
    footnote,
  );
}

/**
 * The reports on the part of the design whose path starts so.
 * @param {Context} context
 * @param {() => string} prefix
 * @param {string} [ifNone]
 */
export function reportsAbout(context, prefix, ifNone) {
  const box = element("div", { class: "reports" });
  /** @type {unknown[]} */
  let shown = [null];
  return {
    element: box,
    render() {
      const reports = context.results.calculated?.outcome.reports;
      if (shown[0] === reports && shown[1] === prefix()) return;
      shown = [reports, prefix()];
      const wanted = reports?.filter(({ where }) => where.startsWith(prefix())) ?? [];
      box.replaceChildren(...wanted.map((report) => drawReport(context, report)));
      if (ifNone && !wanted.length) box.append(element("p", { class: "empty" }, ifNone));
    },
  };
}

/** @param {Context} context */
export function reportsPage(context) {
  const reports = reportsAbout(
    context,
    () => "",
    gettext("Results appear once the design can be calculated."),
  );
  const page = element("div", { class: "reading", tabindex: 0 }, reports.element);
  return { label: gettext("Results"), element: page, render: reports.render };
}
