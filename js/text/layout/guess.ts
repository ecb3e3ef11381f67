// Guesses a text's layout. All the guessing of the reader is in this folder, and is done once:
//
//   encoding.ts                  bytes to text
//   dialect.ts, preamble.ts      the delimiter, the form of the data, and the text above it
//   header.ts, kinds.ts          the header, and the columns that hold numbers
//   chosen.ts, columns.ts        the coordinates; only here does the lattice matter
//   decimal-mark.ts              the decimal mark
//
// The first 200 lines decide. Only the encoding and the decimal mark look further, if those lines do not show them.
import type { Delimiter } from "../cells.js";
import { textOf } from "../decode.js";
import { TextError, withCure } from "../error.js";
import { type Encoding, type Format, type Layout, MAX_OTHER_CELLS } from "../layout.js";
import { type Line, type LineFormat, linesOf } from "../lines.js";
import { rowOf } from "../rows/delimited.js";
import { recordsOf } from "../rows/records.js";
import type { Row } from "../rows/row.js";
import type { Source } from "../source.js";
import type { RowShape } from "../width.js";
import { guessDecimalMark } from "./decimal-mark.js";
import { guessDelimited, type TableLayout } from "./delimited.js";
import { type Dialect, guessDialect } from "./dialect.js";
import { guessEncoding } from "./encoding.js";
import { findPreamble, type Preamble } from "./preamble.js";
import { firstLines, firstRows } from "./sample.js";
import { guessColumns, type Request, valueColumnsOf } from "./table.js";
import { cutTop, headingOf } from "./top.js";

/** A row that is much wider than both this and the lattice is refused without being cut up whole. */
const MAX_WIDTH_DESCRIBED = 2 ** 17;

/** Unicode's own separators end lines only in a text that has no other breaks. */
function hasUnicodeBreaks(pieces: Iterable<string>): boolean {
  let hasAny = false;
  for (const piece of pieces) {
    hasAny ||= /[\u0085\u2028\u2029]/.test(piece);
    if (/[\r\n]/.test(hasAny ? piece.trimEnd() : piece)) return false;
  }
  return hasAny;
}

export function noNumbers(shape: RowShape, skip: number, line = 1, comment = ""): TextError {
  const where = skip > 0 ? ` after line ${skip}` : "";
  const cause = /[\s,;][-+.]?\d/.test(comment)
    ? "there are no numbers but in comments; if those are rows, set comments to false"
    : `there are no numbers${where}; give ${shape.width} on each line`;
  return new TextError("INVALID_LENGTH", { line, column: 1 }, cause);
}

function formatOf(lineFormat: LineFormat, preamble: Preamble, { delimiter }: Dialect, request: Request): Format {
  const { form, headings, data } = preamble;
  const format: Format = {
    ...lineFormat,
    form,
    delimiter: form === "table" ? delimiter : undefined,
    firstLine: data[0]?.line ?? 1,
    maxCells: Math.max(request.shape.width, MAX_WIDTH_DESCRIBED) + MAX_OTHER_CELLS,
    joinsWordsExceptAt: undefined,
  };
  // Words between spaces are one label, unless a heading has a name for each or the user counts columns.
  if (format.delimiter === " " && !request.options.columns)
    format.joinsWordsExceptAt = headings.map((line) => headingOf(line, format).cells.length);
  return format;
}

/** Returns the layout of a plain array, which has nothing but its numbers. */
export function arrayLayout({ shape: { width }, options }: Request): Layout {
  return {
    encoding: { name: "utf-8", needsMark: false, doubt: undefined },
    skip: 0,
    comments: true,
    hasUnicodeBreaks: false,
    form: "brackets",
    delimiter: undefined,
    firstLine: 1,
    maxCells: width,
    joinsWordsExceptAt: undefined,
    decimalMark: ".",
    isMarkInDoubt: false,
    exponent: 0,
    header: undefined,
    columnCount: width,
    usualLength: width,
    coordinates: Array.from({ length: width }, (_, column) => column),
    holdsVectors: false,
    valueColumns: valueColumnsOf([], width, options, 1),
    hasLabels: false,
    isIndexed: false,
    cures: [],
  };
}

function guessRecords(lines: Iterable<Line>, { firstLine }: Format, request: Request): TableLayout {
  const names: string[] = [];
  const rows = firstRows(recordsOf(lines, names));
  // A key that a record lacks is an empty cell.
  for (const { cells } of rows) while (cells.length < names.length) cells.push("");
  const header = { line: undefined, names, written: names };
  return { ...guessColumns(rows, names, firstLine, request), header, firstLine, cures: [] };
}

function* dataLines(source: Source, encoding: Encoding, format: Format): Generator<Line> {
  for (const line of linesOf(textOf(source, encoding.name), format))
    if (line.line >= format.firstLine && line.kind !== "comment") yield line;
}

function* dataRows(source: Source, encoding: Encoding, layout: Format & TableLayout): Generator<Row> {
  const lines = dataLines(source, encoding, layout);
  if (layout.form === "records") yield* recordsOf(lines, [...(layout.header?.names ?? [])]);
  else for (const line of lines) yield rowOf(line, layout);
}

/** Returns how to read a text, or throws a {@link TextError}. Where it could be read in two ways, it adds a notice. */
export function guessLayout(source: Source, request: Request): Layout {
  const { skip = 0, comments = true, charset } = request.options;
  const encoding = guessEncoding(source, charset, request.notices);
  const text = (): Iterable<string> => textOf(source, encoding.name);
  const lineFormat = { skip, comments, hasUnicodeBreaks: hasUnicodeBreaks(text()), delimiter: undefined };
  const linesByDelimiter = new Map<Delimiter, Line[]>();
  function linesFor(delimiter: Delimiter): Line[] {
    const lines = linesByDelimiter.get(delimiter) ?? firstLines(linesOf(text(), { ...lineFormat, delimiter }));
    linesByDelimiter.set(delimiter, lines);
    return lines;
  }
  const dialect = guessDialect(linesFor, request.options.columns);
  const preamble = findPreamble(linesFor(dialect.delimiter), dialect);
  const { form, exponent, data } = preamble;
  const format = formatOf(lineFormat, preamble, dialect, request);
  if (form === "brackets" || form === "r-matrix") {
    const { line, text: firstRow } = data[0] as Line;
    if (request.options.columns)
      throw new TextError("INVALID_ARGUMENT", { line, column: 1 }, "columns is for a table, and this is an array");
    // R can be set to print decimal commas.
    const decimalMark = form === "r-matrix" && /\d,\d/.test(firstRow) ? "," : ".";
    return { ...arrayLayout(request), ...format, decimalMark, exponent, encoding };
  }

  const table =
    form === "records"
      ? guessRecords(dataLines(source, encoding, format), format, request)
      : guessDelimited(cutTop(preamble, dialect, format), format, request);
  if (!table) throw noNumbers(request.shape, skip, preamble.headings.at(-1)?.line, preamble.comment?.text);
  const layout = { ...format, ...table, exponent, encoding };
  try {
    return { ...layout, ...guessDecimalMark(dataRows(source, encoding, layout), layout) };
  } catch (error) {
    throw withCure(error, table.cures);
  }
}
