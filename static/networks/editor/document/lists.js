/**
 * Fittings and fixtures as one line of text: `止水栓=0.29m、90°エルボ×6、メーター φ20`, `○洗面器=8L/min`.
 * What the text does not show, such as a meter's type, stays with the item that it was edited from.
 */
/** @import { Choice, Part } from "../types.js" */
import { withValue } from "./paths.js";
import { findChoice, folded, labelOf, readNumber, readText } from "./typed.js";

const SEPARATORS = "、,，､;；\n";
const IN_USE = /^[○〇◯●*＊]\s*/;
const COUNT = /\s*[×xX*ｘＸ＊✕]\s*([\d０-９]+)\s*個?$/;
const SIZE = /\s*[φΦø]\s*([\d０-９]+)\s*(?:mm)?$/;
const LOSS = /^(?:損失(?:水頭)?|loss)\s*/i;

export const listSeparator = () => (document.documentElement.lang === "ja" ? "、" : ", ");

/**
 * Cuts at separators, but not within a name that has one, such as "Tee, run". The last piece may be empty.
 * @param {string} text
 * @param {readonly Choice[]} kinds
 */
export function splitList(text, kinds) {
  const pieces = text.split(new RegExp(`(?<=[${SEPARATORS}])`));
  const items = [];
  for (let at = 0; at < pieces.length; at += 1) {
    const joined = folded(pieces[at] + (pieces[at + 1] ?? "")).replace(IN_USE, "");
    const start = folded(pieces[at]).replace(IN_USE, "");
    /** @param {Choice} kind */
    const spansBoth = ({ label }) => folded(label).length > start.length && joined.startsWith(folded(label));
    items.push(start.endsWith(",") && kinds.some(spansBoth) ? pieces[at] + pieces[++at] : pieces[at]);
  }
  if (SEPARATORS.includes(text.at(-1) ?? " ")) items.push("");
  return items.map((item) => readText(item.replace(new RegExp(`[${SEPARATORS}]$`), "")));
}

/**
 * An item's text in its pieces: `○`, the name, `φ20`, `×2` and `=0.29m`.
 * @param {string} text
 */
export function readItem(text) {
  const [named, ...stated] = text.split(/[=＝]/);
  let name = named.replace(IN_USE, "").trim();
  /** @param {RegExp} pattern */
  const take = (pattern) => {
    const digits = name.match(pattern)?.[1];
    name = name.replace(pattern, "");
    return digits === undefined ? undefined : readNumber(digits);
  };
  const [countLast, size, countFirst] = [take(COUNT), take(SIZE), take(COUNT)];
  return {
    name,
    size,
    count: countLast ?? countFirst,
    inUse: IN_USE.test(named),
    stated: stated.join("=").trim(),
  };
}

/**
 * @typedef {object} Notation
 * @property {(item: Part) => string} before
 * @property {(item: Part) => string} stated
 * @property {string} sizeKey
 * @property {(typed: ReturnType<typeof readItem>) => Part} values
 */

/** @type {Notation} */
export const FITTINGS = {
  before: () => "",
  stated({ loss_m, equivalent_length_m }) {
    if (loss_m != null) return `=${pgettext("before a stated loss", "loss")} ${withUnit(loss_m, "m")}`;
    return equivalent_length_m == null ? "" : `=${withUnit(equivalent_length_m, "m")}`;
  },
  sizeKey: "diameter_mm",
  values({ stated }) {
    const value = readNumber(stated.replace(LOSS, ""), "m");
    const isLoss = LOSS.test(stated);
    return { loss_m: isLoss ? value : undefined, equivalent_length_m: isLoss ? undefined : value };
  },
};

/** @type {Notation} */
export const FIXTURES = {
  before: ({ in_use }) => (in_use ? "○" : ""),
  stated: ({ flow_lpm }) => (flow_lpm == null ? "" : `=${withUnit(flow_lpm, "L/min")}`),
  sizeKey: "tap_mm",
  values: ({ inUse, stated }) => ({ in_use: inUse || undefined, flow_lpm: readNumber(stated, "L/min") }),
};

/**
 * @param {unknown} value
 * @param {string} unit
 */
function withUnit(value, unit) {
  return typeof value === "number" ? value + unit : String(value);
}

/**
 * @param {Notation} notation
 * @param {readonly Choice[]} kinds
 * @param {readonly Part[]} items
 */
export function listText(notation, kinds, items) {
  const texts = items.map((item) => {
    const size = item[notation.sizeKey] == null ? "" : ` φ${item[notation.sizeKey]}`;
    const count = (item.count ?? 1) === 1 ? "" : `×${item.count}`;
    return notation.before(item) + labelOf(kinds, item.kind) + size + count + notation.stated(item);
  });
  return texts.join(listSeparator());
}

/**
 * @param {Notation} notation
 * @param {readonly Choice[]} kinds
 * @param {string} text
 * @param {readonly Part[]} oldItems
 * @returns {Part[]}
 */
export function readList(notation, kinds, text, oldItems) {
  const unclaimed = [...oldItems];
  /** @param {(old: Part) => boolean} matches */
  const claim = (matches) => {
    const at = unclaimed.findIndex(matches);
    return at < 0 ? undefined : unclaimed.splice(at, 1)[0];
  };
  const texts = splitList(text, kinds).filter(Boolean);
  const untouched = texts.map((typed) => claim((old) => listText(notation, kinds, [old]) === typed));
  return texts.map((itemText, at) => {
    if (untouched[at]) return untouched[at];
    const typed = readItem(itemText);
    const kind = findChoice(kinds, typed.name)?.key ?? typed.name;
    const old = claim((item) => item.kind === kind) ?? {};
    const count = typed.count === 1 ? undefined : typed.count;
    const values = { kind, count, [notation.sizeKey]: typed.size, ...notation.values(typed) };
    return Object.entries(values).reduce((item, [key, value]) => withValue(item, [key], value), old);
  });
}

/**
 * The text after picking a kind in place of the item being typed. Picking one again counts it up.
 * @param {string} text
 * @param {readonly Choice[]} kinds
 * @param {Choice} picked
 */
export function withPicked(text, kinds, picked) {
  const items = splitList(text, kinds);
  const begun = items.pop() ?? "";
  const { name } = readItem(begun);
  const again = name ? -1 : items.findIndex((item) => item.replace(COUNT, "") === begun + picked.label);
  if (again >= 0) items[again] = `${begun}${picked.label}×${Number(readItem(items[again]).count ?? 1) + 1}`;
  else items.push(name ? begun.replace(name, () => picked.label) : begun + picked.label);
  return items.filter(Boolean).join(listSeparator()) + listSeparator();
}
