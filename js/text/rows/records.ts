// JSON records, in an array or one after another, as rows. Each key is a column.
import { plainCells } from "../cells.js";
import { quote, TextError } from "../error.js";
import { MAX_OTHER_CELLS } from "../layout.js";
import type { Line } from "../lines.js";
import { newRow, type Row } from "./row.js";

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"?|[^\s"[\]{},:]+|\S/g;
/** A key and its value, with no escapes and no nesting, and the mark that follows. Taking them at once is far quicker. */
const SIMPLE_FIELD = /\s*"([^"\\]*)"\s*:\s*(?:"([^"\\]*)"|([^\s"[\]{},:]+|\[[-+\d.eE,]{0,65536}\]))\s*([,}])/y;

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

  /** Where the parser is in the line that it was last given. */
  #at = 0;

  /** @param names Has the keys that are known, and gets each other one as it is found. */
  constructor(readonly names: string[]) {
    for (const [column, name] of names.entries()) this.#columns.set(name, column);
  }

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

  #setCell({ cells }: Row, key: string, value: string, line: number): void {
    this.#key = key;
    let column = this.#columns.get(key);
    if (column === undefined) {
      column = this.names.length;
      if (column >= MAX_OTHER_CELLS) this.#refuse(line, `the records have more than ${MAX_OTHER_CELLS} keys`);
      this.names.push(key);
      this.#columns.set(key, column);
    }
    if (cells[column] !== undefined) this.#refuse(line, `the key ${quote(key)} comes twice`);
    cells[column] = value;
    this.#key = undefined;
    this.#value = undefined;
  }

  #valueOf(tokens: string[], line: number): string {
    const [first = ""] = tokens;
    if (tokens.length <= 1) return this.#unquote(first, line);
    if (first !== "[" && first !== "{") this.#refuse(line, "a comma is missing");
    return tokens.join("");
  }

  #endRecord(row: Row): Row {
    const { cells } = row;
    for (let column = 0; column < cells.length; column++) cells[column] ??= "";
    this.#row = undefined;
    return row;
  }

  #takeBetweenRecords(token: string, line: number): void {
    if (token === "{") this.#row = newRow(line, "", plainCells([]));
    else if (token === (this.#isInArray ? "]" : "[")) this.#isInArray = !this.#isInArray;
    else if (token !== ",") this.#refuse(line, `${quote(token)} is outside the records`);
  }

  /** Returns the record that this token ends, if any. */
  #take(token: string, line: number): Row | undefined {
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
      this.#setCell(row, this.#key, this.#valueOf(this.#value, line), line);
    } else {
      if (token === "[" || token === "{") this.#depth++;
      if (token === "]" || token === "}") this.#depth--;
      // Joined without the space, two numbers that lack a comma would become one.
      this.#value.push(/^[\w.+-]/.test(token) && /[\w.]$/.test(this.#value.at(-1) ?? "") ? ` ${token}` : token);
      if (this.#value.length > MAX_VALUE_TOKENS) this.#refuse(line, "this value is too long; send the array alone");
      return undefined;
    }
    return row && token === "}" ? this.#endRecord(row) : undefined;
  }

  /** Returns the next record that ends in this line, or nothing once the line is used up. */
  next({ text, line }: Line): Row | undefined {
    for (;;) {
      SIMPLE_FIELD.lastIndex = this.#at;
      const field = this.#row && this.#key === undefined ? SIMPLE_FIELD.exec(text) : null;
      if (this.#row && field) {
        this.#at = SIMPLE_FIELD.lastIndex;
        this.#setCell(this.#row, field[1] as string, field[2] ?? (field[3] as string), line);
        if (field[4] === "}") return this.#endRecord(this.#row);
        continue;
      }
      TOKEN.lastIndex = this.#at;
      const token = TOKEN.exec(text);
      this.#at = TOKEN.lastIndex;
      if (!token) return undefined;
      const row = this.#take(token[0], line);
      if (row) return row;
    }
  }

  finish(line: number): void {
    if (this.#row || this.#isInArray) this.#refuse(line, "a bracket is never closed");
  }
}

/** Yields the records in some lines. `names` has the keys that are known, and gets each other one as it is found. */
export function* recordsOf(lines: Iterable<Line>, names: string[]): Generator<Row> {
  const parser = new RecordParser(names);
  let lastLine = 1;
  for (const one of lines) {
    lastLine = one.line;
    for (let row = parser.next(one); row; row = parser.next(one)) yield row;
  }
  parser.finish(lastLine);
}
