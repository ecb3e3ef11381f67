// Cuts JSON, or JSON lines, into rows. A row is an array, or a record whose keys are the header.
import { quote, TableError, tooLarge } from "./error.js";
import { countOf, isBlank, type Line, MAX_HELD_LENGTH, type Splitter } from "./line.js";

export const SAVE_A_FILE = "a printed array is rounded and cut short, so save it as a .npy or CSV file instead";

/** A title such as [Survey], or a label such as [1], does not. Damaged JSON does, and must not be read as a table between its commas. */
export const opensLikeJson = (head: string): boolean => /^\s*(?!\[\d+\][ \t]*\S)[[{]\s*[[\]{}"\d.,+-]/.test(head);

/** One value cannot have a line break between two others. */
export const isJsonLines = (text: string): boolean => /[\]}][ \t]*[\r\n]\s*[[{]/.test(text);

type Row = [number: number, row: unknown];

const LINE_BREAK = /\r*\n|\r/;
const STRING_OR_LONG_INTEGER = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\d.e+-])-?\d{16,}(?![\d.e])/gi;
/** Records that share few keys would otherwise make a small file a vast table. */
const MAX_EMPTY_CELLS = 2 ** 24;

/** JSON.parse would round a long id, so that is first put in quotes. */
function withExactIntegers(text: string): string {
  if (!/[:,[]\s*-?\d{16}/.test(text)) return text;
  return text.replace(STRING_OR_LONG_INTEGER, (token) => (token.startsWith('"') ? token : `"${token}"`));
}

const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

const isRecord = (value: unknown): value is Record<string, unknown> => isObject(value) && !Array.isArray(value);

function cellOf(value: unknown, line: number): string {
  try {
    return isObject(value) ? JSON.stringify(value) : `${value}`;
  } catch {
    throw new TableError("TOO_LARGE", { line }, "this is nested too deeply");
  }
}

export class JsonSplitter implements Splitter {
  /** Those of the records in the head, or else in the first text that has any. */
  keys: string[] | undefined;
  /** Whether the text is one value, whose rows are counted in place of its lines. */
  readonly isOneValue: boolean;
  #columns = new Map<string, number>();
  #pending = "";
  #number: number;

  constructor(
    head: string,
    firstLine: number,
    readonly maxCells: number,
    readonly take: (line: Line) => void,
  ) {
    this.isOneValue = !isJsonLines(head);
    this.#number = firstLine;
    if (!this.isOneValue) this.#findKeysIn(head);
  }

  /** The rows are parsed again later. Keeping them all would double the memory. */
  #findKeysIn(head: string): void {
    this.#checkSize(head);
    let count = 0;
    for (const [i, line] of head.split(LINE_BREAK).entries()) {
      const rows = isBlank(line) ? [] : this.#rowsOf(line, this.#number + i);
      if (count === 0 && rows.length > 0 && !isRecord(rows[0]?.[1])) return;
      this.#addKeysOf(rows);
      count += rows.length;
    }
    if (count > 0) this.keys = [...this.#columns.keys()];
    this.#checkIsDense(count, head.length);
  }

  #addKeysOf(rows: Row[]): void {
    for (const [, row] of rows) {
      for (const key of isRecord(row) ? Object.keys(row) : [])
        if (!this.#columns.has(key)) this.#columns.set(key, this.#columns.size);
    }
  }

  #checkIsDense(rowCount: number, textLength: number): void {
    if (rowCount * this.#columns.size > MAX_EMPTY_CELLS + textLength)
      throw tooLarge(`the records have ${this.#columns.size} keys, which would leave over 2^24 cells empty`);
  }

  get lastLine(): number {
    return this.#number + countOf(this.#pending, "\n");
  }

  push(text: string): void {
    const end = this.isOneValue ? -1 : text.lastIndexOf("\n");
    if (end >= 0) {
      this.#takeLines(this.#pending + text.slice(0, end));
      this.#pending = "";
    }
    this.#pending += text.slice(end + 1);
    if (this.#pending.length > MAX_HELD_LENGTH)
      throw tooLarge("one JSON value may have 2^28 characters; write a record on each line instead");
  }

  end(): void {
    if (!this.isOneValue) this.#takeLines(this.#pending);
    else this.#takeRows(this.#rowsOf(this.#pending, undefined), this.#pending.length);
  }

  #takeLines(text: string): void {
    this.#checkSize(text);
    const rows = text.split(LINE_BREAK).flatMap((line) => {
      const number = this.#number++;
      return isBlank(line) ? [] : this.#rowsOf(line, number);
    });
    this.#takeRows(rows, text.length);
  }

  /** Parsed JSON can take thirty times its length. */
  #checkSize(text: string): void {
    if (text.length <= this.maxCells) return;
    const parts = countOf(text, ",") + countOf(text, "\n") + countOf(text, "[") + countOf(text, "{");
    if (parts > this.maxCells) throw tooLarge(`the limit is ${this.maxCells} cells`);
  }

  #rowsOf(text: string, line: number | undefined): Row[] {
    if (line === undefined) this.#checkSize(text);
    let value: unknown;
    try {
      value = JSON.parse(withExactIntegers(text));
    } catch (error) {
      const reason = `this starts like JSON, and is not (${(error as Error).message}); ${SAVE_A_FILE}; if it is a table,`;
      throw new TableError("INVALID_VALUE", line ? { line } : undefined, reason, ["delimiter", "to its own"]);
    }
    const rows = Array.isArray(value) && value.every(isObject) ? value : [value];
    return rows.map((row, i) => [line ?? i + 1, row]);
  }

  #takeRows(rows: Row[], textLength: number): void {
    if (!this.keys && isRecord(rows[0]?.[1])) {
      this.#addKeysOf(rows);
      this.keys = [...this.#columns.keys()];
    }
    this.#checkIsDense(rows.length, textLength);
    for (const [number, row] of rows) this.take({ number, text: "", cells: this.#cellsOf(row, number) });
  }

  #cellsOf(row: unknown, line: number): string[] {
    if (Array.isArray(row) && !this.keys) return row.map((value) => cellOf(value, line));
    if (!isRecord(row) || !this.keys)
      throw new TableError("INVALID_VALUE", { line }, "the rows must be all arrays, or all records");
    const cells = new Array<string>(this.keys.length).fill("");
    for (const key of Object.keys(row)) {
      const column = this.#columns.get(key);
      if (column === undefined)
        throw new TableError(
          "INVALID_VALUE",
          { line },
          `the key ${quote(key)} comes late; give it to the first record too`,
        );
      cells[column] = cellOf(row[key], line);
    }
    return cells;
  }
}
