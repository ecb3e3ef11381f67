// Reads the number in a cell, given the text's decimal mark.
import { type Place, quote, TextError } from "../error.js";
import type { NumberFormat } from "../layout.js";
import type { Notices } from "../notices.js";
import { EITHER, type Mark, parseGrouped, parseNumber, tidy } from "../number.js";

const ZERO = "0".charCodeAt(0);
const MINUS = "-".charCodeAt(0);
/** Up to this many digits are an exact integer, and so is their power of ten. Dividing them then rounds as `Number` does. */
const MAX_EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: MAX_EXACT_DIGITS + 1 }, (_, i) => Number(`1e${i}`));

/** Returns the value of digits with at most a minus and a mark, or NaN. Nearly every cell is such. */
function parseDigits(cell: string, mark: Mark): number {
  const markCode = mark.charCodeAt(0);
  const start = cell.length > 0 && cell.charCodeAt(0) === MINUS ? 1 : 0;
  let integer = 0;
  let markAt = -1;
  for (let i = start; i < cell.length; i++) {
    const code = cell.charCodeAt(i);
    if (code >= ZERO && code <= ZERO + 9) integer = 10 * integer + (code - ZERO);
    else if (code === markCode && markAt < 0) markAt = i;
    else return Number.NaN;
  }
  const digits = cell.length - start - (markAt < 0 ? 0 : 1);
  if (digits === 0) return Number.NaN;
  if (digits > MAX_EXACT_DIGITS) return Number(mark === "," ? cell.replace(",", ".") : cell);
  const size = markAt < 0 ? integer : integer / (POWERS_OF_TEN[cell.length - 1 - markAt] as number);
  return start === 1 ? -size : size;
}

export function notANumber(text: string, place: Place): TextError {
  const cell = tidy(text);
  let cause = `${quote(cell)} is not a finite number`;
  if (cell === "") cause = "the cell is empty";
  if (cell === "..." || cell === "…") cause = "the array was cut short when it was printed; save it to a file instead";
  return new TextError("INVALID_VALUE", place, cause);
}

export class NumberReader {
  readonly #mark: Mark;
  readonly #isPlain: boolean;

  constructor(
    readonly format: NumberFormat,
    readonly notices: Notices,
  ) {
    this.#mark = format.decimalMark;
    this.#isPlain = format.exponent === 0 && !format.isMarkInDoubt;
  }

  /** Returns a cell's finite value, or NaN. It refuses only a number with the other decimal mark. */
  read(text: string, line: number, column: number): number {
    const plain = this.#isPlain ? parseDigits(text, this.#mark) : Number.NaN;
    if (Number.isFinite(plain)) return plain;
    const value = this.#readAnyForm(tidy(text), { line, column });
    return Number.isFinite(value) ? value : Number.NaN;
  }

  #readAnyForm(cell: string, place: Place): number {
    const { exponent } = this.format;
    if (exponent !== 0) return parseNumber(`${cell}e${exponent}`);
    if (EITHER.test(cell)) return this.#readEither(cell, place.line);
    const value = parseNumber(cell.replace(",", "."));
    const grouped = Number.isNaN(value) ? parseGrouped(cell) : undefined;
    const otherMark = this.#mark === "." ? "," : ".";
    if (grouped ? grouped.mark === otherMark : !Number.isNaN(value) && cell.includes(otherMark)) {
      const cause = `${quote(cell)} is ambiguous, as earlier numbers have "${this.#mark}" for a decimal mark`;
      throw new TextError("INVALID_VALUE", place, cause);
    }
    return grouped ? grouped.value : value;
  }

  #readEither(cell: string, line: number): number {
    if (!cell.includes(this.#mark)) {
      const reason = `other numbers have "${this.#mark}" for a decimal mark`;
      this.notices.add(line, `read as thousands, since ${reason}; if it is a decimal, use one mark`);
      return Number(cell.replace(/[.,]/, ""));
    }
    if (this.format.isMarkInDoubt)
      this.notices.add(line, "read as decimals, but the mark could separate thousands; if so, remove it");
    return Number(cell.replace(",", "."));
  }
}
