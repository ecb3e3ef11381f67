import type { Coordinates } from "coxeter-lattice";
import { type Place, quote, TextError } from "./error.js";
import { parseNumber, tidy } from "./number.js";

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

/** A comma that could as well separate thousands. */
const THOUSANDS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

function whyNotNumber(cell: string): string {
  if (cell === "") return "the cell is empty";
  if (cell === "..." || cell === "…") return "the array was cut short when it was printed; save it to a file instead";
  const grouped = /^[+-]?\d{1,3}(?:[,.'\s]\d{3})+(?:[,.]\d+)?$/.test(cell.slice(0, 40));
  return `${quote(cell)} is not a finite number${grouped ? "; remove the separators of thousands" : ""}`;
}

/** Gathers cells into rows of numbers, and holds the whole text to one decimal mark. */
export class Rows {
  /** The line on which each row starts. */
  readonly lines: number[] = [];
  /** Cells in the row so far. */
  filled = 0;
  /** MATLAB prints a common power of ten above a matrix. */
  exponent = 0;
  #values = new Float64Array(1024);
  #length = 0;
  #mark: "." | "," | undefined;
  #commaIsCertain = false;
  #doubt: TextError | undefined;

  constructor(
    readonly shape: RowShape,
    readonly maxNumbers: number,
  ) {}

  /** Semicolons between cells mean that a comma is a decimal mark. */
  trustCommas(): void {
    this.#commaIsCertain = true;
  }

  add(text: string, line: number): void {
    const place = { line, column: this.filled + 1 };
    if (this.filled === this.shape.width) throw this.ragged(line, undefined);
    if (this.#length === this.maxNumbers)
      throw new TextError("TOO_LARGE", place, `the limit is ${this.maxNumbers} numbers`);
    const cell = tidy(text);
    let value = parseNumber(cell.replace(",", "."));
    if (this.exponent !== 0) value = parseNumber(`${cell}e${this.exponent}`);
    if (!Number.isFinite(value)) throw new TextError("INVALID_VALUE", place, whyNotNumber(cell));
    this.#checkMark(cell, place);

    if (this.filled++ === 0) this.lines.push(line);
    if (this.#length === this.#values.length) {
      const larger = new Float64Array(2 * this.#length);
      larger.set(this.#values);
      this.#values = larger;
    }
    this.#values[this.#length++] = value;
  }

  #checkMark(cell: string, place: Place): void {
    const mark = cell.includes(",") ? "," : cell.includes(".") ? "." : this.#mark;
    this.#mark ??= mark;
    if (mark !== this.#mark) {
      throw new TextError(
        "INVALID_VALUE",
        place,
        `${quote(cell)} is ambiguous, as earlier numbers have "${this.#mark}" for a decimal mark`,
      );
    }
    if (mark !== "," || this.#commaIsCertain || !cell.includes(",")) return;
    this.#commaIsCertain = !THOUSANDS.test(cell);
    if (this.#commaIsCertain || this.#doubt) return;
    const readings = `${cell.replace(",", ".")} or ${cell.replace(",", "")}`;
    this.#doubt = new TextError("INVALID_VALUE", place, `${quote(cell)} is ambiguous; write ${readings}`);
  }

  /** The error for a row of `found` numbers, or of too many to count. */
  ragged(line: number, found: number | undefined): TextError {
    const { width } = this.shape;
    const other = coordinatesFitting(this.shape, found);
    const hint = other && this.#length < width ? `; for vectors of ${found}, use ${other} coordinates` : "";
    const place = { line, column: Math.min(found ?? width, width) + 1 };
    return new TextError(
      "INVALID_LENGTH",
      place,
      `a row must have ${width} numbers, but this has ${found ?? "more"}${hint}`,
    );
  }

  endRow(line: number): void {
    if (this.filled !== this.shape.width) throw this.ragged(line, this.filled);
    this.filled = 0;
  }

  finish(): Float64Array<ArrayBuffer> {
    if (this.#doubt && !this.#commaIsCertain) throw this.#doubt;
    return this.#values.subarray(0, this.#length);
  }
}
