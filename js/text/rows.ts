import { type Place, quote, TextError } from "./error.js";
import { EITHER, Marks } from "./marks.js";
import type { Notices } from "./notices.js";
import { PLAIN, parseGrouped, parseNumber, tidy } from "./number.js";
import { counted, type RowShape, wrongWidth } from "./width.js";

const PROGRESS_ROWS = 2 ** 14;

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
    readonly onProgress?: (rows: number) => void,
  ) {}

  /** The numbers so far. */
  get values(): Float64Array<ArrayBuffer> {
    return this.#values.subarray(0, this.#length);
  }

  add(text: string, line: number, column: number = this.filled + 1): void {
    const place = { line, column };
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
    if (!grouped) throw new TextError("INVALID_VALUE", place, whyNotNumber(cell));
    if (grouped.mark) this.marks.see(grouped.mark, cell, place);
    return grouped.value;
  }

  /** The error for a row of `found` numbers. */
  ragged(line: number, found: number, column: number = Math.min(found, this.shape.width) + 1): TextError {
    const cause = `a row must have ${this.shape.width} numbers, but this has ${found}`;
    return new TextError("INVALID_LENGTH", { line, column }, cause);
  }

  endRow(line: number, column?: number): void {
    const { filled, shape, lines } = this;
    if (filled !== shape.width) {
      const error = this.ragged(line, filled, column);
      if (lines.length > 1 || filled === 0) throw error;
      throw new TextError(
        error.code,
        error,
        wrongWidth(`the first row has ${counted(filled, "number")}`, filled, shape),
      );
    }
    this.filled = 0;
    if (lines.length % PROGRESS_ROWS === 0) this.onProgress?.(lines.length);
  }

  finish(notices: Notices): Float64Array<ArrayBuffer> {
    this.marks.settle(this.#values, (indexes, doubt) => {
      for (const index of indexes) notices.add(this.lines[Math.floor(index / this.shape.width)] ?? 0, doubt);
    });
    return this.values;
  }
}
