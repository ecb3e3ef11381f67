// Arrays as JSON, Python, NumPy, PyTorch, MATLAB and Mathematica write them.
import { quote, TextError } from "../error.js";
import type { Line } from "../lines.js";
import type { Batch } from "../rows/row.js";
import type { Vectors } from "./vectors.js";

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

  constructor(readonly vectors: Vectors) {}

  #refuse(line: number, cause: string): never {
    throw new TextError("INVALID_VALUE", { line, column: this.vectors.filled + 1 }, cause);
  }

  get #depth(): number {
    let depth = 0;
    for (const opener of this.#open) if (opener !== "call") depth++;
    return depth;
  }

  #endRow(line: number): void {
    if (this.vectors.filled === 0) return;
    this.vectors.endVector(line);
    this.#rowsInGroup++;
    this.#wrapped = false;
  }

  #push(opener: string, line: number): void {
    if (this.#open.push(opener) > MAX_DEPTH) this.#refuse(line, `brackets nest more than ${MAX_DEPTH} deep`);
    if (opener === "call") return;
    if (this.vectors.filled > 0) this.#refuse(line, "a row may hold only numbers");
    this.#rowsInGroup = 0;
  }

  #pop(closer: string, line: number): void {
    const opener = this.#open.pop();
    if (!opener || CLOSERS[opener] !== closer) this.#refuse(line, `${quote(closer)} closes nothing`);
    if (this.#previous === opener) throw this.vectors.wrongLength(line);
    if (opener !== "call") this.#endRow(line);
  }

  #take(token: string, groups: Record<string, string | undefined>, line: number): void {
    const isKeywordValue = this.#previous === "=" && this.#open.length > 0;
    if (groups.call) this.#push("call", line);
    else if (token === "[" || token === "(" || token === "{") this.#push(token, line);
    else if (token === "]" || token === ")" || token === "}") this.#pop(token, line);
    else if (token === ";") this.#endRow(line);
    else if (token === ",") {
      if (/^[,;[({]$/.test(this.#previous)) this.#refuse(line, "the cell is empty");
    } else if (this.#depth > 0) this.vectors.add(token, line);
    else if (!groups.name && !isKeywordValue) this.#refuse(line, `${quote(token)} is outside the brackets`);
    this.#previous = groups.name ? "=" : token;
  }

  /** MATLAB ends a row with the line, but NumPy and JSON spread a lone vector over several. */
  #endLine(line: number): void {
    const { filled, shape } = this.vectors;
    if (this.#depth === 1 && !this.#wrapped && (filled >= shape.width || this.#rowsInGroup > 0)) this.#endRow(line);
    this.#wrapped = this.vectors.filled > 0;
  }

  *read(lines: Iterable<Line>): Generator<Batch> {
    const { batcher } = this.vectors;
    let lastLine = 1;
    for (const { text, line } of lines) {
      for (const { 0: token, groups = {} } of text.matchAll(TOKEN)) {
        this.#take(token, groups, line);
        if (batcher.isFull) yield batcher.take();
      }
      this.#endLine(line);
      if (batcher.isFull) yield batcher.take();
      lastLine = line;
    }
    if (this.#open.length > 0) this.#refuse(lastLine, "a bracket is never closed");
    yield batcher.take();
  }
}
