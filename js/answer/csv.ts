// Writes cells of CSV. Every answer uses this one rule for quotes, and this one for formulas.
import { quoted } from "../text/cells.js";
import type { Layout } from "../text/layout.js";
import { isValid, type Mark } from "../text/number.js";
import type { Row } from "../text/rows/row.js";

/** An answer is written in pieces of about this many characters, so that it is never one string. */
export const PIECE_LENGTH = 32_768;

const STARTS_FORMULA = /^[\s\p{Cf}]*[=+\-@＝＋－＠]/u;
/** A sign and an amount, such as -5.2%, -$3.00 or +3 €. */
const SIGNED_AMOUNT = /^\s*[+-]\p{Sc}?(?<amount>[\d.,][\d.,'e+\s-]*?)\s?[%‰\p{Sc}]?\s*$/iu;
const SIGNED_WORD = /^\s*(?:-|[+-](?:inf|infinity|nan))\s*$/i;
/** No number is longer, and the pattern is slow on long text. */
const MAX_AMOUNT_LENGTH = 60;

/** Whether a spreadsheet would run a cell. It reads a number as one, whatever its sign, and a lone dash is harmless. */
export function isFormula(cell: string): boolean {
  if (!STARTS_FORMULA.test(cell)) return false;
  if (cell.length > MAX_AMOUNT_LENGTH) return true;
  if (isValid(cell) || SIGNED_WORD.test(cell)) return false;
  const amount = SIGNED_AMOUNT.exec(cell)?.groups?.amount;
  return amount === undefined || !isValid(amount);
}

/** Whichever delimiter a reader assumes, it must not cut such a cell, or trim it. */
const NEEDS_QUOTES = /[",;\t\r\n\ufeff]|^ | $/;

export class CsvWriter {
  constructor(
    readonly delimiter: "," | ";" | "\t",
    readonly decimalMark: Mark,
    readonly guard: boolean,
    /** Whether the answer has the input's delimiter, so that a cell can come back as it was written. */
    readonly keepsWritten: boolean,
  ) {}

  /** Tabs or semicolons stay the delimiter, and anything else becomes commas. */
  static like({ delimiter, decimalMark, exponent }: Layout, guard: boolean): CsvWriter {
    const own = delimiter === ";" || delimiter === "\t" ? delimiter : ",";
    return new CsvWriter(own, decimalMark, guard, own === delimiter && exponent === 0);
  }

  get type(): string {
    return this.delimiter === "\t" ? "text/tab-separated-values" : "text/csv";
  }

  text(cell: string): string {
    const safe = this.guard && isFormula(cell) ? `'${cell}` : cell;
    return NEEDS_QUOTES.test(safe) ? quoted(safe) : safe;
  }

  number(value: number): string {
    if (this.decimalMark === ".") return `${value}`;
    const text = `${value}`.replace(".", ",");
    return text.includes(this.delimiter) ? quoted(text) : text;
  }

  /** Returns `count` numbers from `values[from]` on, each after a delimiter. */
  numbers(values: ArrayLike<number>, from: number, count: number): string {
    let text = "";
    for (let i = from; i < from + count; i++) text += this.delimiter + this.number(values[i] as number);
    return text;
  }

  /** Returns one of the user's cells, given its text and how it was written. */
  ownCell(cell: string, written: string): string {
    if (!this.keepsWritten) return this.text(cell);
    if (!this.guard || !isFormula(cell)) return written;
    return written === cell ? `'${cell}` : quoted(`'${cell}`);
  }

  /** Returns the user's row, with exactly `length` cells. */
  ownRow({ cells, written, text }: Row, length: number, mayHaveFormula: boolean): string {
    if (this.keepsWritten && cells.length === length && !mayHaveFormula)
      return written === cells ? text : written.join(this.delimiter);
    let line = this.ownCell(cells[0] ?? "", written[0] ?? "");
    for (let i = 1; i < length; i++) line += this.delimiter + this.ownCell(cells[i] ?? "", written[i] ?? "");
    return line;
  }
}
