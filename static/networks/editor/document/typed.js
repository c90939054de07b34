/** Reading what people type. Whatever cannot be read stays as it was typed, for the server to explain. */
/** @import { Choice } from "../types.js" */

const YES = /^(○|〇|◯|●|◎|✓|✔|1|有|アリ|ハイ|true|yes|y|on)$/;
const NO = /^(|×|x|-|ー|0|無|ナシ|イイエ|false|no|n|off)$/;
// Control characters and halves of surrogate pairs cannot be stored.
const UNSTORABLE = /[\p{Cc}\p{Cs}]+/gu;

/** @param {string} text */
export function readText(text) {
  return text.replace(UNSTORABLE, " ").trim();
}

/** @param {string} text */
function halfWidth(text) {
  return text.replace(/[！-～]/g, (letter) => letter.normalize("NFKC"));
}

/**
 * A name without the differences of width, case, spacing and kana that typing brings.
 * @param {string} text
 */
export function folded(text) {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\s+/g, "")
    .replace(/[ぁ-ゖ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) + 0x60));
}

/**
 * A number may come full-width, after φ, or with its own unit, but with no other.
 * @param {string} text
 * @param {string} [unit]
 * @returns {number | string | undefined}
 */
export function readNumber(text, unit = "") {
  const typed = readText(text);
  if (!typed) return undefined;
  // Spaces and superscripts stay, or "1 2" and "2²" would pass as other numbers.
  let bare = halfWidth(typed).replace(/^[φΦøØϕ⌀]\s*/, "");
  const [, digits, after] = bare.match(/^(.*?[\d.])\s*([^\d.。,].*)$/) ?? [];
  if (after && folded(after) === folded(unit)) bare = digits;
  // With the IME on, the minus key gives ー and the full stop gives 。.
  bare = bare.replace(/^[ー−‐–▲△]/, "-").replace("。", ".");
  if (/^-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(bare)) bare = bare.replaceAll(",", "");
  return /^[-+]?(\d{1,15}(\.\d*)?|\.\d+)$/.test(bare) ? Number(bare) : typed;
}

/**
 * @param {string} text
 * @returns {true | string | undefined}
 */
export function readFlag(text) {
  if (YES.test(folded(text))) return true;
  return NO.test(folded(text)) ? undefined : readText(text);
}

/**
 * Full-width letters and digits in a node's name become plain ones, unless a node is named just so.
 * @param {string} text
 * @param {{ has(name: string): boolean }} nodes
 */
export function readNodeName(text, nodes) {
  const typed = readText(text);
  return nodes.has(typed) ? typed : halfWidth(typed);
}

/** @type {WeakMap<Choice, string[]>} */
const spellingsKnown = new WeakMap();

/** @param {Choice} choice */
function spellings(choice) {
  let known = spellingsKnown.get(choice);
  if (!known) {
    known = [choice.label, String(choice.key), ...(choice.names ?? [])].map(folded);
    spellingsKnown.set(choice, known);
  }
  return known;
}

/**
 * The choice with this name, or the only one whose name starts so.
 * @template {Choice} C
 * @param {readonly C[]} choices
 * @param {string} text
 */
export function findChoice(choices, text) {
  const typed = folded(text);
  const exact = choices.find((choice) => spellings(choice).includes(typed));
  if (exact || typed.length < 2) return exact;
  const begun = choices.filter((choice) => spellings(choice).some((name) => name.startsWith(typed)));
  return begun.length === 1 ? begun[0] : undefined;
}

/**
 * The choices whose names hold the text, the closest first.
 * @param {readonly Choice[]} choices
 * @param {string} text
 */
export function matchingChoices(choices, text) {
  const typed = folded(text);
  /** @param {Choice} choice */
  const distance = (choice) =>
    Math.min(...spellings(choice).map((name) => (name === typed ? 0 : name.startsWith(typed) ? 1 : 2)));
  return choices
    .filter((choice) => spellings(choice).some((name) => name.includes(typed)))
    .sort((a, b) => distance(a) - distance(b));
}

/**
 * @param {readonly Choice[]} choices
 * @param {unknown} key
 */
export function labelOf(choices, key) {
  return choices.find((choice) => choice.key === key)?.label ?? String(key ?? "");
}
