// Writes the cells of an answer. Every answer has this one rule for quotes, and this one for formulas.
import { writtenCells } from "./delimited.js";
import type { Layout } from "./layout.js";
import type { Line } from "./line.js";
import { isNumber, tidy } from "./number.js";

const STARTS_FORMULA = /^[\s\p{Cf}]*[=+\-@＝＋－＠]/u;
const SIGNED_WORD = /^\s*(?:-|[+-](?:inf|infinity|nan))\s*$/i;
/** Whichever delimiter a reader assumes, it must not cut such a cell, or trim it. */
const NEEDS_QUOTES = /[",;\t\r\n\ufeff]|^ | $/;
const MAX_REMEMBERED = 2 ** 14;

/** Whether a spreadsheet would run a cell. It reads an amount such as -5.2% or -$3.00 as a number, and a lone dash is harmless. */
const isFormula = (cell: string): boolean =>
  STARTS_FORMULA.test(cell) && !isNumber(cell) && !SIGNED_WORD.test(cell) && !isNumber(cell.replace(/[%‰\p{Sc}]/u, ""));

const quoted = (cell: string): string => `"${cell.replaceAll('"', '""')}"`;

export const numbered = (prefix: string, count: number): string[] =>
  Array.from({ length: count }, (_, i) => `${prefix}_${i + 1}`);

/** The point's columns are named after the coordinates, if those all have names. */
export function pointNames({ coordinates, header }: Layout, width: number): string[] {
  const names = coordinates.map((column) => tidy(header?.cells[column] ?? ""));
  if (names.length !== width || names.includes("")) return numbered("nearest", width);
  return names.map((name) => `nearest_${name}`);
}

/** Returns the new names, each with _2, _3 or the like if it would differ from another only in its letter case. */
export function uniqueAmong(old: string[], added: string[]): string[] {
  const lastSuffix = new Map(old.map((name) => [name.trim().toLowerCase(), 1]));
  return added.map((name) => {
    const key = name.toLowerCase();
    let unique = name;
    while (lastSuffix.has(unique.toLowerCase())) {
      const suffix = (lastSuffix.get(key) ?? 1) + 1;
      lastSuffix.set(key, suffix);
      unique = `${name}_${suffix}`;
    }
    lastSuffix.set(unique.toLowerCase(), 1);
    return unique;
  });
}

export class CsvWriter {
  /** Tabs or semicolons stay the delimiter, and anything else becomes commas. */
  readonly delimiter: string;
  /** Whether the input has that delimiter too, so that a line can come back as it was written. */
  readonly #keepsWritten: boolean;
  readonly #written = new Map<number, string>();

  /** @param guarded Is told of each line in which a formula is guarded. Without it there is no guard. */
  constructor(
    readonly layout: Layout,
    readonly guarded: ((line: number) => void) | undefined,
  ) {
    const { delimiter, cellCount } = layout;
    this.delimiter = cellCount > 1 && (delimiter === ";" || delimiter === "\t") ? delimiter : ",";
    this.#keepsWritten = this.delimiter === delimiter;
  }

  get type(): string {
    return this.delimiter === "\t" ? "text/tab-separated-values" : "text/csv";
  }

  text(cell: string): string {
    const safe = this.guarded && isFormula(cell) ? `'${cell}` : cell;
    return NEEDS_QUOTES.test(safe) ? quoted(safe) : safe;
  }

  /** Returns `count` numbers from `values[from]` on, each after a delimiter. */
  numbers(values: ArrayLike<number>, from: number, count: number): string {
    let text = "";
    for (let i = from; i < from + count; i++) text += this.delimiter + this.#number(values[i] as number);
    return text;
  }

  /** Is `numbers` for a lattice point. Its coordinates recur, and writing a fraction is slow. */
  point(values: ArrayLike<number>, from: number, count: number): string {
    let text = "";
    for (let i = from; i < from + count; i++) {
      const value = values[i] as number;
      let cell = this.#written.get(value);
      if (cell === undefined) {
        cell = this.numbers(values, i, 1);
        if (this.#written.size < MAX_REMEMBERED) this.#written.set(value, cell);
      }
      text += cell;
    }
    return text;
  }

  #number(value: number): string {
    if (this.layout.mark === ".") return `${value}`;
    const text = `${value}`.replace(".", ",");
    return text.includes(this.delimiter) ? quoted(text) : text;
  }

  /** Returns the user's own line, with the table's number of cells. Only a vector's labels can be formulas. */
  ownLine({ cells, text, number }: Line, hasVector: boolean): string {
    const { cellCount, delimiter } = this.layout;
    // Only a line of words can have another number of cells. If it cannot be padded, it is one cell.
    const isOneCell = cells.length > cellCount || (cells.length < cellCount && delimiter === " ");
    const own = isOneCell ? [text || cells.join()] : cells;
    const hasFormula = this.guarded && (hasVector ? this.#hasFormulaLabel(cells) : own.some(isFormula));
    if (hasFormula) this.guarded(number);
    const padding = this.delimiter.repeat(cellCount - own.length);
    if (isOneCell || !this.#keepsWritten || text === "")
      return own.map((cell) => this.text(cell)).join(this.delimiter) + padding;
    if (!hasFormula) return text + padding;
    const written = writtenCells(text, cells, this.delimiter).map((cell, i) =>
      isFormula(cells[i] as string) ? cell.replace(/^"?/, "$&'") : cell,
    );
    return written.join(this.delimiter) + padding;
  }

  #hasFormulaLabel(cells: string[]): boolean {
    for (const column of this.layout.labelColumns) if (isFormula(cells[column] as string)) return true;
    return false;
  }
}
