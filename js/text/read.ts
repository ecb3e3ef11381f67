// Reads vectors from files as people save and paste them. The Worker and the site share it.
//
// There is one rule: each line is decoded, refused, or counted as skipped. Where a file can be read in
// two ways, a notice names the lines and says how to choose the other way. A table passes through four stages:
//
//   bytes to text        encoding.ts
//   text to cells        lines.ts, preamble.ts, and then delimited.ts or records.ts
//   cells to a layout    layout.ts, from a sample of the rows
//   layout to vectors    table.ts, over every line
//
// An array has no layout to find, so bracketed.ts or r-matrix.ts reads it straight from the lines.
import { LatticeError } from "coxeter-lattice";
import { BracketReader, opensArray } from "./bracketed.js";
import { delimitedGrid } from "./delimited.js";
import { noteLayoutDoubts } from "./doubts.js";
import { decodeText } from "./encoding.js";
import { TextError } from "./error.js";
import type { Grid } from "./grid.js";
import { layoutOf, preambleLengthOf } from "./layout.js";
import { contentLines, type Line } from "./lines.js";
import { Notices } from "./notices.js";
import type { TableOptions } from "./options.js";
import { type Preamble, preambleOf } from "./preamble.js";
import { opensRMatrix, RMatrixReader } from "./r-matrix.js";
import { opensRecords, recordGrid } from "./records.js";
import { type RowShape, Rows } from "./rows.js";
import { type Reading, readTable } from "./table.js";

export interface Table extends Reading {
  /** The vectors, end to end. */
  values: Float64Array<ArrayBuffer>;
  /** The line on which each vector starts. */
  lines: number[];
  /** The doubts about the reading. It is ASCII, and holds none of the user's text. */
  notice: string | undefined;
}

/** The reading of an array, which has nothing but its numbers. */
export const PLAIN_READING: Reading = { columns: [], labels: [], header: undefined, numbered: false, skipped: 0 };

function readArray(lines: Iterable<Line>, first: Line, rows: Rows): Reading {
  const reader = opensRMatrix(first.text) ? new RMatrixReader(rows) : new BracketReader(rows);
  let skipped = 0;
  let lastLine = first.line;
  for (const { text, line, kind } of lines) {
    if (kind === "separators" && (line < first.line || reader instanceof RMatrixReader)) continue;
    if (kind === "comment" || line < first.line) skipped++;
    else reader.read(text, line);
    lastLine = line;
  }
  reader.finish(lastLine);
  return { ...PLAIN_READING, skipped };
}

function readGrid(grid: Grid, rows: Rows, options: TableOptions, notices: Notices): Reading {
  try {
    const layout = layoutOf(grid, rows.shape.width, options, notices);
    noteLayoutDoubts(layout, options, notices);
    return readTable(grid, layout, rows, notices);
  } catch (error) {
    const length = preambleLengthOf(grid);
    if (!(error instanceof TextError) || error.line > length) throw error;
    throw error.withAdvice(`if the table starts after line ${length}, set skip to ${length}`);
  }
}

function noNumbers({ lastLine, hasNumbersInComments }: Preamble, width: number, { skip }: TableOptions): TextError {
  let cause = `there are no numbers${skip ? ` after line ${skip}` : ""}; give ${width} on each line`;
  if (hasNumbersInComments) cause = "there are no numbers but in comments; if those are rows, set comments to false";
  return new TextError("INVALID_LENGTH", { line: lastLine, column: 1 }, cause);
}

/** Returns a vector for each row of text, or throws a {@link TextError} at a cell that is wrong. */
export function readVectors(
  text: string,
  shape: RowShape,
  maxNumbers: number,
  options: TableOptions = {},
  notices: Notices = new Notices(),
): Table {
  if (text.includes("\0"))
    throw new TextError("INVALID_VALUE", { line: 1, column: 1 }, "this is not text; save it as CSV");
  const lines = contentLines(text, options);
  const preamble = preambleOf(lines, shape.width);
  const { first } = preamble;
  if (!first) throw noNumbers(preamble, shape.width, options);

  const rows = new Rows(shape, maxNumbers, preamble.exponent);
  let reading: Reading;
  if (opensRecords(lines, first)) {
    reading = readGrid(recordGrid(lines, first), rows, options, notices);
  } else if (!opensRMatrix(first.text) && !opensArray(first.text)) {
    reading = readGrid(
      delimitedGrid(lines, preamble, first, shape.width, Boolean(options.columns)),
      rows,
      options,
      notices,
    );
  } else if (options.columns) {
    throw new TextError("INVALID_ARGUMENT", { ...first, column: 1 }, "columns is for a table, and this is an array");
  } else {
    reading = readArray(lines, first, rows);
  }
  if (rows.lines.length === 0) throw noNumbers(preamble, shape.width, options);
  const values = rows.finish(notices);
  const skipped = reading.skipped + (options.skip ?? 0);
  return { ...reading, skipped, values, lines: rows.lines, notice: notices.text };
}

/** {@link readVectors} for the bytes of a file. */
export function readFile(bytes: Uint8Array, shape: RowShape, maxNumbers: number, options: TableOptions): Table {
  const notices = new Notices();
  return readVectors(decodeText(bytes, options.charset, notices), shape, maxNumbers, options, notices);
}

/** Runs a job on a table's values. If the library refuses one, the error points at its cell. */
export function withPlaces<Result>({ values, lines, columns }: Table, job: (values: Float64Array) => Result): Result {
  try {
    return job(values);
  } catch (error) {
    if (!(error instanceof LatticeError) || error.index === undefined) throw error;
    const width = values.length / lines.length;
    const at = error.index % width;
    const place = { line: lines[Math.floor(error.index / width)] ?? 0, column: columns[at] ?? columns[0] ?? at + 1 };
    throw new TextError(error.code, place, error.message.replace(/^y\[\d+\]/, "the cell"));
  }
}
