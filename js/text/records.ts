// Turns JSON records, in an array or one after another, into a grid. Each key is a column.
import { quote, TextError } from "./error.js";
import { type Grid, MAX_OTHER_CELLS, type Row, sampleOf } from "./grid.js";
import type { Line } from "./lines.js";

/** Mathematica's lists have braces too, but no keys. */
export const OPENS_RECORD = /^\s*(?:\[\s*)?\{\s*"[^"]*"\s*:/;
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"?|[^\s"[\]{},:]+|\S/g;

/** Enough for a vector of 2^17 numbers, with its commas and brackets. */
const MAX_VALUE_TOKENS = 2 ** 18 + 1;

/** Gathers tokens into records. JSON.parse would lose the lines, the digits of long ids, and the order of numeric keys. */
class RecordParser {
  readonly #columns = new Map<string, number>();
  #row: Row | undefined;
  #key: string | undefined;
  /** The tokens of a value so far, or nothing before its colon. */
  #value: string[] | undefined;
  /** How many brackets are open inside the value. */
  #depth = 0;
  #isInArray = false;

  /** @param names Gets the key of each column, as it is found. */
  constructor(readonly names: string[]) {}

  #refuse(line: number, cause: string): never {
    throw new TextError("INVALID_VALUE", { line, column: (this.#columns.get(this.#key ?? "") ?? 0) + 1 }, cause);
  }

  #unquote(token: string, line: number): string {
    try {
      return token.startsWith('"') ? JSON.parse(token) : token;
    } catch {
      return this.#refuse(line, `${quote(token)} is not a JSON string`);
    }
  }

  #endField({ cells }: Row, key: string, tokens: string[], line: number): void {
    const column = this.#columns.get(key) ?? this.#columns.size;
    this.names[column] = key;
    this.#columns.set(key, column);
    if (cells[column] !== undefined) this.#refuse(line, `the key ${quote(key)} comes twice`);
    if (column >= MAX_OTHER_CELLS) this.#refuse(line, `the records have more than ${MAX_OTHER_CELLS} keys`);
    const [first = ""] = tokens;
    if (tokens.length > 1 && first !== "[" && first !== "{") this.#refuse(line, "a comma is missing");
    cells[column] = tokens.length > 1 ? tokens.join("") : this.#unquote(first, line);
    this.#key = undefined;
    this.#value = undefined;
  }

  #takeBetweenRecords(token: string, line: number): void {
    if (token === "{") this.#row = { line, text: "", cells: [] };
    else if (token === (this.#isInArray ? "]" : "[")) this.#isInArray = !this.#isInArray;
    else if (token !== ",") this.#refuse(line, `${quote(token)} is outside the records`);
  }

  /** Returns the record that this token ends, if any. */
  take(token: string, line: number): Row | undefined {
    const row = this.#row;
    if (!row) {
      this.#takeBetweenRecords(token, line);
    } else if (this.#key === undefined) {
      if (token.startsWith('"')) this.#key = this.#unquote(token, line);
      else if (token !== "}") this.#refuse(line, `a key must be in double quotes, unlike ${quote(token)}`);
    } else if (!this.#value) {
      if (token !== ":") this.#refuse(line, "a colon must follow a key");
      this.#value = [];
    } else if (this.#depth === 0 && (token === "," || token === "}")) {
      this.#endField(row, this.#key, this.#value, line);
    } else {
      if (token === "[" || token === "{") this.#depth++;
      if (token === "]" || token === "}") this.#depth--;
      // Joined without the space, two numbers that lack a comma would become one.
      this.#value.push(/^[\w.+-]/.test(token) && /[\w.]$/.test(this.#value.at(-1) ?? "") ? ` ${token}` : token);
      if (this.#value.length > MAX_VALUE_TOKENS) this.#refuse(line, "this value is too long; send the array alone");
      return undefined;
    }
    if (!row || token !== "}") return undefined;
    this.#row = undefined;
    return { ...row, cells: Array.from(row.cells, (cell) => cell ?? "") };
  }

  finish(line: number): void {
    if (this.#row || this.#isInArray) this.#refuse(line, "a bracket is never closed");
  }
}

function* rowsOf(lines: Iterable<Line>, first: Line, parser: RecordParser): Generator<Row> {
  let lastLine = first.line;
  for (const { text, line, kind } of lines) {
    lastLine = line;
    if (kind === "comment" || line < first.line) {
      if (kind !== "separators") yield { line, text, cells: [], isComment: kind === "comment" };
      continue;
    }
    for (const [token] of text.matchAll(TOKEN)) {
      const row = parser.take(token, line);
      if (row) yield row;
    }
  }
  parser.finish(lastLine);
}

export function recordGrid(lines: Iterable<Line>, first: Line): Grid {
  const names: string[] = [];
  const rows = { [Symbol.iterator]: () => rowsOf(lines, first, new RecordParser(names)) };
  return {
    delimiter: undefined,
    headings: [],
    markedHeader: { line: first.line, text: "", cells: names },
    commentHeaders: [],
    sample: sampleOf(rows, first.line),
    rows,
    isText: () => false,
  };
}
