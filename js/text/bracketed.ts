// Arrays as JSON, Python, NumPy, PyTorch, MATLAB and Mathematica write them.
import { quote, TextError } from "./error.js";
import type { Rows } from "./rows.js";

const OPENING = /^\s*(?:[\w.]+(?:\[\d+\])?\s*=\s*)?(?:[\w.]+\()?[[({][[({\s]*(?:$|["']?[-+−–.\d]|np\.)/;

export const opensArray = (line: string): boolean => OPENING.test(line.slice(0, 200));

/** A call such as `array(`, a name being assigned, punctuation, or a cell. */
const TOKEN = /(?<call>[a-z][\w.]{0,40}\()|(?<name>[a-z_]\w{0,40}(?:\[\d{1,9}\])? ?=)|[[\](){},;]|[^\s[\](){},;]+/gi;
const CLOSERS: Record<string, string> = { "[": "]", "(": ")", "{": "}", call: ")" };
const MAX_DEPTH = 8;

export class BracketReader {
  /** What is open: a bracket of any kind, or a call, which groups nothing. */
  readonly #open: string[] = [];
  #previous = "";
  /** The innermost group's rows so far, and whether one has run over the end of a line. */
  #rowsInGroup = 0;
  #wrapped = false;

  constructor(readonly rows: Rows) {}

  #refuse(line: number, cause: string): never {
    throw new TextError("INVALID_VALUE", { line, column: this.rows.filled + 1 }, cause);
  }

  get #depth(): number {
    return this.#open.filter((opener) => opener !== "call").length;
  }

  #endRow(line: number): void {
    if (this.rows.filled === 0) return;
    this.rows.endRow(line);
    this.#rowsInGroup++;
    this.#wrapped = false;
  }

  #push(opener: string, line: number): void {
    if (this.#open.push(opener) > MAX_DEPTH) this.#refuse(line, `brackets nest more than ${MAX_DEPTH} deep`);
    if (opener === "call") return;
    if (this.rows.filled > 0) this.#refuse(line, "a row may hold only numbers");
    this.#rowsInGroup = 0;
  }

  #pop(closer: string, line: number): void {
    const opener = this.#open.pop();
    if (!opener || CLOSERS[opener] !== closer) this.#refuse(line, `${quote(closer)} closes nothing`);
    if (this.#previous === opener) throw this.rows.ragged(line, 0);
    if (opener !== "call") this.#endRow(line);
  }

  read(text: string, line: number): void {
    for (const { 0: token, groups } of text.matchAll(TOKEN)) {
      const isKeywordValue = this.#previous === "=" && this.#open.length > 0;
      if (groups?.call) this.#push("call", line);
      else if (token === "[" || token === "(" || token === "{") this.#push(token, line);
      else if (token === "]" || token === ")" || token === "}") this.#pop(token, line);
      else if (token === ";") this.#endRow(line);
      else if (token === ",") {
        if (/^[,;[({]$/.test(this.#previous)) this.#refuse(line, "the cell is empty");
      } else if (this.#depth > 0) this.rows.add(token, line);
      else if (!groups?.name && !isKeywordValue) this.#refuse(line, `${quote(token)} is outside the brackets`);
      this.#previous = groups?.name ? "=" : token;
    }
    // MATLAB ends a row with the line, but NumPy and JSON spread a lone vector over several.
    const { filled, shape } = this.rows;
    if (this.#depth === 1 && !this.#wrapped && (filled >= shape.width || this.#rowsInGroup > 0)) this.#endRow(line);
    this.#wrapped = this.rows.filled > 0;
  }

  finish(line: number): undefined {
    if (this.#open.length > 0) this.#refuse(line, "a bracket is never closed");
  }
}
