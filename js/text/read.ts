// Reads vectors from files as people save and paste them. The Worker, the command and the site share it.
//
// There is one rule: each line is decoded, refused, or counted as skipped. Where a file can be read in
// two ways, a notice names the lines and says how to choose the other way. The table is found from the file alone:
//
//   bytes to text           encoding.ts
//   text to cells           lines.ts, dialect.ts, preamble.ts, and then delimited.ts or records.ts
//   cells to a layout       layout.ts, from a sample of the rows
//
// Only then does the lattice matter:
//
//   layout to coordinates   columns.ts
//   rows to vectors         table.ts, over every line
//
// An array has no layout to find, so bracketed.ts or r-matrix.ts reads it straight from the lines.
import { BracketReader } from "./bracketed.js";
import { chooseColumns } from "./columns.js";
import { delimitedGrid } from "./delimited.js";
import { noteLayoutDoubts } from "./doubts.js";
import { decodeText } from "./encoding.js";
import { TextError } from "./error.js";
import { type Grid, MAX_OTHER_CELLS } from "./grid.js";
import { layoutOf, preambleLengthOf } from "./layout.js";
import { type Line, linesOf } from "./lines.js";
import { Notices } from "./notices.js";
import type { Mark } from "./number.js";
import type { TableOptions } from "./options.js";
import { preambleOf } from "./preamble.js";
import { opensRMatrix, RMatrixReader } from "./r-matrix.js";
import { recordGrid } from "./records.js";
import { Rows } from "./rows.js";
import { type Reading, TableReader } from "./table.js";
import type { RowShape } from "./width.js";

export interface Table extends Reading {
  /** The vectors, end to end. */
  values: Float64Array<ArrayBuffer>;
  /** The line on which each vector starts. */
  lines: number[];
  /** The cells as they were written. An array has none. */
  grid: Grid | undefined;
  mark: Mark;
  /** The doubts about the reading. */
  notices: Notices;
}

/** The reading of an array, which has nothing but its numbers. */
export const PLAIN_READING: Reading = { columns: [], labels: [], numbered: false, skipped: 0 };

/** A row that is much wider than both this and the lattice is refused without being cut up whole. */
const MAX_WIDTH_DESCRIBED = 2 ** 17;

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
  const layout = layoutOf(grid, options.header, notices);
  if (layout.sample.length === 0) return PLAIN_READING;
  try {
    const choice = chooseColumns(layout, rows.shape, options.columns);
    noteLayoutDoubts(layout, choice, options, notices);
    return new TableReader(grid, layout, choice, options, rows, notices).read();
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    const length = preambleLengthOf(grid);
    if (error.line <= length) throw error.withAdvice(`if the table starts after line ${length}, set skip to ${length}`);
    const mayBeHeader = error.code === "INVALID_VALUE" && error.line <= (layout.sample[0]?.line ?? 0);
    const hasHeader = error.line > (layout.headers[0]?.line ?? Infinity) || options.header !== undefined;
    throw mayBeHeader && !hasHeader ? error.withAdvice("if this line is a header, set header to true") : error;
  }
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
  const lines = { [Symbol.iterator]: () => linesOf(text, options) };
  const preamble = preambleOf(lines);
  const { form, data } = preamble;
  const [first] = data;
  const rows = new Rows(shape, maxNumbers, preamble.exponent, options.onProgress);
  let grid: Grid | undefined;
  let reading = PLAIN_READING;
  if (first && form === "array") {
    if (options.columns)
      throw new TextError("INVALID_ARGUMENT", { ...first, column: 1 }, "columns is for a table, and this is an array");
    reading = readArray(lines, first, rows);
  } else if (first) {
    const maxCells = Math.max(shape.width, MAX_WIDTH_DESCRIBED) + MAX_OTHER_CELLS;
    grid = form === "records" ? recordGrid(lines, first) : delimitedGrid(lines, preamble, maxCells, !!options.columns);
    reading = readGrid(grid, rows, options, notices);
  }
  if (rows.lines.length === 0) {
    const cause = /[\s,;][-+.]?\d/.test(preamble.comment?.text ?? "")
      ? "there are no numbers but in comments; if those are rows, set comments to false"
      : `there are no numbers${options.skip ? ` after line ${options.skip}` : ""}; give ${shape.width} on each line`;
    throw new TextError("INVALID_LENGTH", { line: preamble.headings.at(-1)?.line ?? 1, column: 1 }, cause);
  }
  const values = rows.finish(notices);
  const skipped = reading.skipped + (options.skip ?? 0);
  // Under a common factor, the cells as they were written are not the numbers.
  if (preamble.exponent !== 0) grid = undefined;
  return { ...reading, skipped, values, lines: rows.lines, grid, mark: rows.marks.decimalMark, notices };
}

/** {@link readVectors} for the bytes of a file. */
export function readFile(bytes: Uint8Array, shape: RowShape, maxNumbers: number, options: TableOptions): Table {
  const notices = new Notices();
  return readVectors(decodeText(bytes, options.charset, notices), shape, maxNumbers, options, notices);
}
