import type { Coordinates } from "coxeter-lattice";
import { type Place, quote, TextError } from "./error.js";
import { EITHER, Marks } from "./marks.js";
import type { Notices } from "./notices.js";
import { PLAIN, parseGrouped, parseNumber, tidy } from "./number.js";

/** The lattice that the rows are for. */
export interface RowShape {
  n: number;
  width: number;
}

/** The lattice's other coordinates, if a vector of this length would fit them. */
export function coordinatesFitting({ n, width }: RowShape, length: number | undefined): Coordinates | undefined {
  if (length !== 2 * n + 1 - width) return undefined;
  return width > n ? "intrinsic" : "embedded";
}

/** The end of a message that points to those coordinates, or nothing. */
export function coordinatesHint(shape: RowShape, length: number | undefined): string {
  const other = coordinatesFitting(shape, length);
  return other ? `; for vectors of ${length}, use ${other} coordinates` : "";
}

function whyNotNumber(cell: string): string {
  if (cell === "") return "the cell is empty";
  if (cell === "..." || cell === "…") return "the array was cut short when it was printed; save it to a file instead";
  return `${quote(cell)} is not a finite number`;
}

/** Gathers cells into rows of numbers. */
export class Rows {
  /** The line on which each row starts. */
  readonly lines: number[] = [];
  /** Cells in the row so far. */
  filled = 0;
  #values = new Float64Array(1024);
  #length = 0;
  readonly marks = new Marks();

  /** @param exponent The power of ten by which every number is multiplied. */
  constructor(
    readonly shape: RowShape,
    readonly maxNumbers: number,
    readonly exponent: number,
  ) {}

  /** The numbers so far. */
  get values(): Float64Array<ArrayBuffer> {
    return this.#values.subarray(0, this.#length);
  }

  add(text: string, line: number, column: number = this.filled + 1): void {
    const place = { line, column };
    if (this.filled === this.shape.width) throw this.ragged(line, undefined);
    if (this.#length === this.maxNumbers)
      throw new TextError("TOO_LARGE", place, `the limit is ${this.maxNumbers} numbers`);
    const value = this.#valueOf(text, place);

    if (this.filled++ === 0) this.lines.push(line);
    if (this.#length === this.#values.length) {
      const larger = new Float64Array(2 * this.#length);
      larger.set(this.#values);
      this.#values = larger;
    }
    this.#values[this.#length++] = value;
  }

  #valueOf(text: string, place: Place): number {
    // Nearly every cell is plain, and needs only this one test.
    const isPlain = this.exponent === 0 && PLAIN.test(text);
    const cell = isPlain ? text : tidy(text);
    const value = isPlain
      ? Number(cell)
      : parseNumber(this.exponent === 0 ? cell.replace(",", ".") : `${cell}e${this.exponent}`);
    if (Number.isFinite(value)) {
      const mark = cell.includes(",") ? "," : cell.includes(".") ? "." : undefined;
      if (mark && cell.length <= 8 && EITHER.test(cell)) this.marks.doubt(mark, cell, place, this.#length);
      else if (mark) this.marks.see(mark, cell, place);
      else this.marks.hasWholeNumbers = true;
      return value;
    }
    const grouped = this.exponent === 0 && parseGrouped(cell);
    if (!grouped) throw this.notNumber(cell, place);
    if (grouped.mark) this.marks.see(grouped.mark, cell, place);
    return grouped.value;
  }

  /** Points to the other coordinates, if the first row has the numbers for them. */
  #hint(line: number, found: number | undefined): string {
    return line === (this.lines[0] ?? line) ? coordinatesHint(this.shape, found) : "";
  }

  /** The error for a cell, in a row that has `found` numbers. */
  notNumber(cell: string, place: Place, found?: number): TextError {
    return new TextError("INVALID_VALUE", place, whyNotNumber(tidy(cell)) + this.#hint(place.line, found));
  }

  /** The error for a row of `found` numbers, or of too many to count. */
  ragged(line: number, found: number | undefined, column?: number, remark = ""): TextError {
    const { width } = this.shape;
    const place = { line, column: column ?? Math.min(found ?? width, width) + 1 };
    const cause = `a row must have ${width} numbers, but this has ${found ?? "more"}`;
    return new TextError("INVALID_LENGTH", place, cause + remark + this.#hint(line, found));
  }

  endRow(line: number): void {
    if (this.filled !== this.shape.width) throw this.ragged(line, this.filled);
    this.filled = 0;
  }

  finish(notices: Notices): Float64Array<ArrayBuffer> {
    const { indexes = [], doubt = "" } = this.marks.settle(this.#values) ?? {};
    for (const index of indexes) notices.add(this.lines[Math.floor(index / this.shape.width)] ?? 0, doubt);
    return this.values;
  }
}
