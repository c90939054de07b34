/** The active cell, and the range from it to a far corner. */

/** @typedef {{ row: number, column: number }} Cell */

/**
 * @param {number} from
 * @param {number} to
 */
function span(from, to) {
  return Array.from({ length: Math.abs(to - from) + 1 }, (_item, step) => Math.min(from, to) + step);
}

export class Selection {
  /** @type {Cell} */
  active = { row: 0, column: 0 };
  /** @type {Cell} */
  corner = this.active;

  get rows() {
    return span(this.active.row, this.corner.row);
  }

  get columns() {
    return span(this.active.column, this.corner.column);
  }

  get isRange() {
    return this.active.row !== this.corner.row || this.active.column !== this.corner.column;
  }

  /** @param {number} row */
  hasRow(row) {
    return (row - this.active.row) * (row - this.corner.row) <= 0;
  }

  /** @param {Cell} cell */
  has({ row, column }) {
    return this.hasRow(row) && (column - this.active.column) * (column - this.corner.column) <= 0;
  }

  /** @param {Cell} last */
  keepWithin(last) {
    /** @param {Cell} cell */
    const within = ({ row, column }) => ({
      row: Math.max(0, Math.min(row, last.row)),
      column: Math.max(0, Math.min(column, last.column)),
    });
    this.active = within(this.active);
    this.corner = within(this.corner);
  }
}
