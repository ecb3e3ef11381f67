// Reads vectors from text as people save and paste it. The Worker and the site share it.
import { LatticeError } from "coxeter-lattice";
import { BracketReader, opensArray } from "./bracketed.js";
import { delimiterOf } from "./cells.js";
import { type Reading, TableReader } from "./delimited.js";
import { TextError } from "./error.js";
import { isHeading, isUnits } from "./heading.js";
import type { TableOptions } from "./layout.js";
import { type Line, linesOf } from "./lines.js";
import { opensRMatrix, RMatrixReader } from "./r-matrix.js";
import { type RowShape, Rows } from "./rows.js";

export interface Table extends Reading {
  /** The vectors, end to end. */
  values: Float64Array<ArrayBuffer>;
  /** The line on which each vector starts. */
  lines: number[];
  /** How many lines were taken for a title, a header, units or a comment. */
  skipped: number;
}

type Reader = TableReader | BracketReader | RMatrixReader;

/** The reading of an array, which has nothing but its numbers. */
export const PLAIN_READING: Reading = {
  columns: [],
  labels: [],
  header: undefined,
  numbered: false,
  notice: undefined,
};

/** Nothing but separators, or the fence around a block of Markdown. */
const BLANK = /^[\s,;"\u200b]*$|^```[a-z]*\s*$/;
const PUNCTUATION = /[,;"]/;
/** Excel's errors, such as #N/A and #DIV/0!, are data. */
const COMMENT = /^\s*(?:%|\/\/|#(?![A-Z/0]{2,9}[!?]|N\/A))/;
const MATLAB_FACTOR = /^\s*1\.0+e([+-]\d{1,3}) \*\s*$/;
const MAX_HEADINGS = 100;

/** Returns the reader for the data that starts on a line, or nothing if the line is above the data. */
function readerFor({ text, line }: Line, rows: Rows, headings: Line[], options: TableOptions): Reader | undefined {
  const { width } = rows.shape;
  const above = headings.at(-1);
  const hasRoom = headings.length < MAX_HEADINGS;
  if (above && hasRoom && isUnits(text, above.text)) return undefined;
  if (opensRMatrix(text) || opensArray(text)) {
    if (options.columns)
      throw new TextError("INVALID_ARGUMENT", { line, column: 1 }, "columns is for a table, and this is an array");
    return opensRMatrix(text) ? new RMatrixReader(rows) : new BracketReader(rows);
  }
  if (hasRoom && isHeading(text, width)) return undefined;
  const delimiter = delimiterOf(text, width);
  rows.marks.commaIsLikely = delimiter === ";";
  return new TableReader(rows, delimiter, headings, options);
}

/** Returns a vector for each row of text, or throws a {@link TextError} at a cell that is wrong. */
export function readVectors(text: string, shape: RowShape, maxNumbers: number, options: TableOptions = {}): Table {
  if (text.includes("\0"))
    throw new TextError("INVALID_VALUE", { line: 1, column: 1 }, "this is not text; save it as CSV");
  const rows: Rows = new Rows(shape, maxNumbers);
  const headings: Line[] = [];
  let reader: Reader | undefined;
  let lastLine = 1;
  let comments = 0;
  for (const one of linesOf(text)) {
    if (BLANK.test(one.text) && !(reader instanceof BracketReader && PUNCTUATION.test(one.text))) continue;
    lastLine = one.line;
    const factor = !reader && MATLAB_FACTOR.exec(one.text);
    if (COMMENT.test(one.text)) comments++;
    else if (factor) rows.exponent = Number(factor[1]);
    else {
      reader ??= readerFor(one, rows, headings, options);
      if (reader) reader.read(one.text, one.line);
      else headings.push(one);
    }
  }
  const reading = reader?.finish(lastLine) ?? PLAIN_READING;
  const [first] = rows.lines;
  if (first === undefined) {
    const place = { line: lastLine, column: 1 };
    throw new TextError("INVALID_LENGTH", place, `there are no numbers; give ${shape.width} on each line`);
  }
  const above = new Set([...headings.map(({ line }) => line), reading.header ?? first].filter((line) => line < first));
  return { ...reading, values: rows.finish(), lines: rows.lines, skipped: comments + above.size };
}

/** Runs a job on a table's values. If the library refuses one, the error points at its cell. */
export function withPlaces<Result>({ values, lines, columns }: Table, job: (values: Float64Array) => Result): Result {
  try {
    return job(values);
  } catch (error) {
    if (!(error instanceof LatticeError) || error.index === undefined) throw error;
    const width = values.length / lines.length;
    const at = error.index % width;
    const place = { line: lines[Math.floor(error.index / width)] ?? 0, column: columns[at] ?? at + 1 };
    throw new TextError(error.code, place, error.message.replace(/^y\[\d+\]/, "the cell"));
  }
}
