/** @import { Field, Part } from "../types.js" */

const LETTER_PX = 8;
const PADDING_PX = 12;
const WIDEST_FITTED_PX = 140;

/**
 * Each column's least width in pixels. Japanese letters count double.
 * @param {Field[]} columns
 * @param {readonly Part[]} rows
 */
export function columnWidths(columns, rows) {
  return columns.map(({ key, width, fitsValues }) => {
    if (!fitsValues) return width;
    const letters = rows.reduce(
      (most, row) => Math.max(most, String(row[key] ?? "").replace(/[^ -~]/g, "--").length),
      0,
    );
    return Math.max(width, Math.min(WIDEST_FITTED_PX, letters * LETTER_PX + PADDING_PX));
  });
}
