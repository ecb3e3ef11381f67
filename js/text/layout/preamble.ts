// Finds the line on which the data starts, and its form. The lines above it are titles, headers, units and comments.
import { opensArray } from "../arrays/bracketed.js";
import { opensRMatrix } from "../arrays/r-matrix.js";
import { cellsOf } from "../cells.js";
import type { Format } from "../layout.js";
import type { Line } from "../lines.js";
import { SAMPLE } from "../words.js";
import type { Dialect } from "./dialect.js";
import { isHeading, isUnits } from "./heading.js";
import { contentOf } from "./sample.js";

export interface Preamble {
  /** The lines of text above the data, other than comments. */
  headings: Line[];
  /** The last comment above the data, which may name the columns. */
  comment: Line | undefined;
  /** MATLAB prints a common power of ten above a matrix. */
  exponent: number;
  /** The first lines of the data, if there is any, other than comments. */
  data: Line[];
  form: Format["form"];
}

const MATLAB_FACTOR = /^\s*1\.0+e([+-]\d{1,3}) \*\s*$/;
/** Mathematica's lists have braces too, but no keys. */
const OPENS_RECORD = /^\s*(?:\[\s*)?\{\s*"[^"]*"\s*:/;
const MAX_HEADINGS = 100;

const OPENER = "[[({]";
const CLOSER = String.raw`[\])}]`;
const NO_OPENERS = "[^[({]*";
const NO_BRACKETS = String.raw`[^[\](){}]*`;
const FIRST_BRACKETS = `^${NO_OPENERS}${OPENER}${NO_BRACKETS}${CLOSER}`;
const NUMBER_IN_NEW_CELL = String.raw`[\s,;|]"?[-+−]?\.?\d`;
/** A number after the first brackets have closed, as a row with a label such as [1] has. An array would close more. */
const GOES_ON_AFTER_BRACKETS = new RegExp(
  `${FIRST_BRACKETS}${NO_BRACKETS}${NUMBER_IN_NEW_CELL}${NO_BRACKETS}(?:$|${OPENER})`,
);

/** Whether a line has as many cells as the header above it, and is plainly a row of that table. */
function matchesHeader(text: string, above: Line | undefined, { delimiter, isEven }: Dialect): boolean {
  if (!above) return false;
  if (isEven) return true;
  const length = cellsOf(text, delimiter, SAMPLE).cells.length;
  return length > 1 && length === cellsOf(above.text, delimiter, SAMPLE).cells.length && /\d"?\s*$/.test(text);
}

function formOf(lines: Line[], above: Line | undefined, dialect: Dialect): Format["form"] {
  // Indented JSON shows that it has records only on its third line.
  const starts = lines.slice(0, 3).map(({ text }) => text.slice(0, SAMPLE));
  const [first = ""] = starts;
  if (opensRMatrix(first)) return "r-matrix";
  if (GOES_ON_AFTER_BRACKETS.test(first) || matchesHeader(first, above, dialect)) return "table";
  if (OPENS_RECORD.test(starts.join(""))) return "records";
  return opensArray(first) ? "brackets" : "table";
}

/** Whether the first of these lines is a title, a header or a row of units. */
function startsWithHeading(lines: Line[], above: Line | undefined, dialect: Dialect): boolean {
  const { text } = lines[0] as Line;
  if (above && isUnits(text, above.text) && !OPENS_RECORD.test(text)) return true;
  return formOf(lines, above, dialect) === "table" && isHeading(text, dialect);
}

export function findPreamble(lines: Line[], dialect: Dialect): Preamble {
  const data = contentOf(lines);
  const [first] = lines as [Line];
  if (dialect.isNamed && first.kind === "comment")
    return { headings: [], comment: first, exponent: 0, data, form: "table" };
  if (dialect.isNamed)
    return { headings: [first], comment: undefined, exponent: 0, data: data.slice(1), form: "table" };
  const headings: Line[] = [];
  let exponent = 0;
  while (data[0]) {
    const factor = MATLAB_FACTOR.exec(data[0].text);
    if (factor) exponent = Number(factor[1]);
    else if (headings.length < MAX_HEADINGS && startsWithHeading(data, headings.at(-1), dialect))
      headings.push(data[0]);
    else break;
    data.shift();
  }
  const dataLine = data[0]?.line ?? Infinity;
  const comment = lines.findLast(({ kind, line }) => kind === "comment" && line < dataLine);
  return { headings, comment, exponent, data, form: formOf(data, headings.at(-1), dialect) };
}
