// Reads vectors from text as people save and paste it. The Worker and the site share it.
import { LatticeError } from "coxeter-lattice";
import { BracketReader, opensArray } from "./bracketed.js";
import { type Delimiter, delimiterOf, isHeading, readDelimited } from "./delimited.js";
import { TextError } from "./error.js";
import { type RowShape, Rows } from "./rows.js";

export interface Table {
  /** The vectors, end to end. */
  values: Float64Array<ArrayBuffer>;
  /** The line on which each vector starts. */
  lines: number[];
  /** How many lines were taken for a title, a header or a comment. */
  skipped: number;
}

/** Nothing but separators, or the fence around a block of Markdown. */
const BLANK = /^[\s,;"\u200b]*$|^```[a-z]*\s*$/;
const PUNCTUATION = /[,;"]/;
/** Excel's errors, such as #N/A and #DIV/0!, are data. */
const COMMENT = /^\s*(?:%|\/\/|#(?![A-Z/0]{2,9}[!?]|N\/A))/;
const MATLAB_FACTOR = /^\s*1\.0+e([+-]\d{1,3}) \*\s*$/;
const MAX_HEADINGS = 100;

function* linesOf(text: string): Generator<string> {
  const breaks = /\r\n|[\n\r\u0085\u2028\u2029]/g;
  // A final Ctrl-Z is how DOS ended a file.
  const [first, last] = [text.startsWith("\ufeff") ? 1 : 0, text.length - (text.endsWith("\x1a") ? 1 : 0)];
  let start = first;
  for (let found = breaks.exec(text); found; found = breaks.exec(text)) {
    yield text.slice(start, found.index);
    start = breaks.lastIndex;
  }
  yield text.slice(start, last);
}

/** Returns a vector for each row of text, or throws a {@link TextError} at the first cell that is wrong. */
export function readVectors(text: string, shape: RowShape, maxNumbers: number): Table {
  if (text.includes("\0"))
    throw new TextError("INVALID_VALUE", { line: 1, column: 1 }, "this is not text; save it as CSV");
  const rows = new Rows(shape, maxNumbers);
  let format: Delimiter | BracketReader | undefined;
  let [line, lastLine, skipped, headings] = [0, 1, 0, 0];
  for (const content of linesOf(text)) {
    line++;
    if (BLANK.test(content) && !(format instanceof BracketReader && PUNCTUATION.test(content))) continue;
    lastLine = line;
    if (COMMENT.test(content)) {
      skipped++;
      continue;
    }
    if (format === undefined) {
      const factor = MATLAB_FACTOR.exec(content);
      if (factor) rows.exponent = Number(factor[1]);
      else if (opensArray(content)) format = new BracketReader(rows);
      else if (headings++ < MAX_HEADINGS && isHeading(content, shape.width)) skipped++;
      else format = delimiterOf(content);
      if (format === ";") rows.trustCommas();
    }
    if (typeof format === "string") readDelimited(rows, content, line, format);
    else format?.read(content, line);
  }
  if (format instanceof BracketReader) format.finish(lastLine);
  if (rows.lines.length === 0) {
    throw new TextError(
      "INVALID_LENGTH",
      { line: lastLine, column: 1 },
      `there are no numbers; give ${shape.width} on each line`,
    );
  }
  return { values: rows.finish(), lines: rows.lines, skipped };
}

/** Runs a job on a table's values. If the library refuses one, the error points at its cell. */
export function withPlaces<Result>({ values, lines }: Table, job: (values: Float64Array) => Result): Result {
  try {
    return job(values);
  } catch (error) {
    if (!(error instanceof LatticeError) || error.index === undefined) throw error;
    const width = values.length / lines.length;
    const place = { line: lines[Math.floor(error.index / width)] ?? 0, column: (error.index % width) + 1 };
    throw new TextError(error.code, place, error.message.replace(/^y\[\d+\]/, "the cell"));
  }
}
