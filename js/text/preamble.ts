// Finds the line on which the data starts, and its form. The lines above it are titles, headers, units and comments.
import { opensArray } from "./bracketed.js";
import { cellsOf } from "./cells.js";
import { type Dialect, dialectOf } from "./dialect.js";
import { SAMPLE } from "./grid.js";
import { isHeading, isUnits } from "./heading.js";
import type { Line } from "./lines.js";
import { opensRMatrix } from "./r-matrix.js";
import { OPENS_RECORD } from "./records.js";

export interface Preamble {
  dialect: Dialect;
  /** The lines of text above the data, other than comments. */
  headings: Line[];
  /** The last comment above the data, which may name the columns. */
  comment: Line | undefined;
  /** MATLAB prints a common power of ten above a matrix. */
  exponent: number;
  /** The first lines of the data, if there is any, other than comments. */
  data: Line[];
  form: "table" | "records" | "array";
}

const MATLAB_FACTOR = /^\s*1\.0+e([+-]\d{1,3}) \*\s*$/;
const MAX_HEADINGS = 100;
/** The first lines decide the layout: this many, or as few as MIN_LINES if they pass MAX_CHARACTERS. */
const MAX_LINES = 200;
const MIN_LINES = 8;
const MAX_CHARACTERS = 500_000;

/** Of several comments in a row, only the last is kept. */
function firstLines(lines: Iterable<Line>): Line[] {
  const first: Line[] = [];
  let count = 0;
  let characters = 0;
  for (const one of lines) {
    if (one.kind === "comment" && first.at(-1)?.kind === "comment") first.pop();
    if (one.kind !== "separators") first.push(one);
    if (one.kind !== "content") continue;
    characters += one.text.length;
    if (++count >= (characters > MAX_CHARACTERS ? MIN_LINES : MAX_LINES)) break;
  }
  return first;
}

/** Whether a line has a number after its first brackets have closed, as a row with a label such as [1] has. */
const goesOnAfterBrackets = (text: string): boolean =>
  /^[^[({]*[[({][^[\](){}]*[\])}][^[\](){}]*[\s,;|]"?[-+−]?\.?\d[^[\](){}]*(?:$|[[({])/.test(text);

/** Indented JSON shows that it has records only on its third line. */
function formOf([first, ...rest]: Line[], above: Line | undefined, { delimiter }: Dialect): Preamble["form"] {
  const text = first?.text.slice(0, SAMPLE) ?? "";
  if (opensRMatrix(text)) return "array";
  const [own, named] = [text, above?.text ?? ""].map((line) => cellsOf(line, delimiter, SAMPLE).cells.length);
  if (goesOnAfterBrackets(text) || (own === named && own !== 1 && /\d"?\s*$/.test(text))) return "table";
  if (OPENS_RECORD.test(text + rest[0]?.text.slice(0, 400) + rest[1]?.text.slice(0, 400))) return "records";
  return opensArray(text) ? "array" : "table";
}

export function preambleOf(lines: Iterable<Line>): Preamble {
  const first = firstLines(lines);
  const content = first.filter(({ kind }) => kind === "content");
  const dialect = dialectOf(content.map(({ text }) => text));
  const headings: Line[] = [];
  let exponent = 0;
  let start = 0;
  for (const one of content) {
    const above = headings.at(-1);
    const factor = MATLAB_FACTOR.exec(one.text);
    const isText = (): boolean =>
      (above && isUnits(one.text, above.text) && !OPENS_RECORD.test(one.text)) ||
      (formOf(content.slice(start), above, dialect) === "table" && isHeading(one.text, dialect));
    if (factor) exponent = Number(factor[1]);
    else if (headings.length < MAX_HEADINGS && isText()) headings.push(one);
    else break;
    start++;
  }
  const data = content.slice(start);
  const comment = first.findLast(({ kind, line }) => kind === "comment" && line < (data[0]?.line ?? Infinity));
  return { dialect, headings, comment, exponent, data, form: formOf(data, headings.at(-1), dialect) };
}
