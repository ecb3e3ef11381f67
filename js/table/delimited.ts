// Cuts delimited text into lines and cells, with Papa Parse.
import Papa from "papaparse";
import { TableError } from "./error.js";
import { countOf, type Line, MAX_HELD_LENGTH, type Splitter } from "./line.js";

export interface Dialect {
  /** A space stands for any run of spaces. */
  delimiter: string;
  newline: "\n" | "\r";
}

/** An unfinished line is parsed again only once it has grown by this factor, which keeps the work linear. */
const REPARSE_GROWTH = 2;

/** The first line break decides. Under LF, any CR before it is dropped, so a file may mix the two. */
export const newlineOf = (text: string): Dialect["newline"] => (/^[^\r\n]*\r(?!\r*\n)/.test(text) ? "\r" : "\n");

/** Returns each of Papa's cells as it was written, with its quotes. */
export function writtenCells(text: string, cells: string[], delimiter: string): string[] {
  let start = 0;
  return cells.map((cell) => {
    const quotes = text[start] === '"' ? 2 + countOf(cell, '"') : 0;
    const end = text.indexOf(delimiter, start + cell.length + quotes);
    const written = text.slice(start, end < 0 ? undefined : end);
    start += written.length + delimiter.length;
    return written;
  });
}

function withoutPadding(text: string, cells: string[]): string[] {
  const written = text.includes('""') ? writtenCells(text, cells, " ") : cells;
  return cells.filter((_, i) => written[i] !== "");
}

/** Returns the cells of one line that need not be a table's, such as a list. */
export function cellsOf(text: string, delimiter: string): string[] {
  const [cells = []] = Papa.parse<string[]>(text, { delimiter, newline: "\n" }).data;
  return delimiter === " " ? withoutPadding(text, cells) : cells;
}

export class DelimitedSplitter implements Splitter {
  readonly #parser: Papa.Parser;
  #pending = "";
  #reparseLength = 0;
  /** Where the next line starts in the pending text, and its number. */
  #cursor = 0;
  #number: number;

  constructor(
    readonly dialect: Dialect,
    firstLine: number,
    /** The most delimiters and quotes in one line. Papa makes an object of each. */
    readonly maxParts: number,
    readonly take: (line: Line) => void,
  ) {
    this.#number = firstLine;
    // Papa's fast mode is the slower in V8.
    this.#parser = new Papa.Parser({ ...dialect, fastMode: false, step: (result) => this.#step(result) });
  }

  get lastLine(): number {
    return this.#number + countOf(this.#pending, this.dialect.newline);
  }

  push(text: string): void {
    this.#pending += text;
    if (this.#pending.length < this.#reparseLength) return;
    this.#checkSize();
    // The piece may end between a closing quote and its line break, which looks like one error.
    if (this.#parse(false).length > 1) throw this.#badQuote();
    this.#reparseLength = Math.min(REPARSE_GROWTH * this.#pending.length, MAX_HELD_LENGTH);
  }

  end(): void {
    this.#checkSize();
    this.#pending += this.dialect.newline;
    this.#parse(true);
  }

  #checkSize(): void {
    const text = this.#pending;
    const refusal = (limit: string): TableError =>
      new TableError(
        "TOO_LARGE",
        { line: this.#number },
        `a line may have ${limit}; look for a quote that is never closed`,
      );
    if (text.length > MAX_HELD_LENGTH) throw refusal("2^28 characters");
    const isLong = this.#reparseLength > this.maxParts;
    if (isLong && countOf(text, this.dialect.delimiter) + countOf(text, '"') > this.maxParts)
      throw refusal(`${this.maxParts} delimiters and quotes`);
  }

  /** Returns the errors of the unfinished line. */
  #parse(isLast: boolean): Papa.ParseError[] {
    const { errors } = this.#parser.parse(this.#pending, 0, !isLast);
    this.#pending = this.#pending.slice(this.#cursor);
    this.#cursor = 0;
    return errors;
  }

  #step({ data, errors, meta: { cursor } }: Papa.ParseStepResult<unknown>): void {
    if (errors.length > 0) throw this.#badQuote();
    if (cursor === this.#cursor) return;
    const { delimiter, newline } = this.dialect;
    const [cells] = data as [string[]];
    let end = cursor - 1;
    while (this.#pending[end - 1] === "\r" && end > this.#cursor) end--;
    const text = this.#pending.slice(this.#cursor, end);
    const last = cells.length - 1;
    // Papa has already dropped what follows a closing quote.
    if (end < cursor - 1 && cells[last]?.endsWith("\r") && !text.endsWith('\r"'))
      cells[last] = (cells[last] as string).slice(0, end - cursor + 1);
    const number = this.#number;
    this.#number += 1 + countOf(text, newline);
    this.#cursor = cursor;
    this.take({ number, text, cells: delimiter === " " ? withoutPadding(text, cells) : cells });
  }

  #badQuote(): TableError {
    const reason =
      'a cell starts with a quote, and does not end with one; enclose all of it, and write its own quotes as ""';
    return new TableError("INVALID_VALUE", { line: this.#number }, reason);
  }
}
