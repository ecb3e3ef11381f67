// Guesses the header and the columns of CSV and its kin, and the line on which the rows start.
import { cellsAt } from "../cells.js";
import { withCure } from "../error.js";
import { type Format, type Header, type Layout, MAX_OTHER_CELLS } from "../layout.js";
import { COMMENT_MARK } from "../lines.js";
import { isNumber, kindOf } from "../number.js";
import type { Row } from "../rows/row.js";
import { fitsAsRow, isRule } from "../words.js";
import { headerMayBeRow, mayBeHeader, mayLackLastName, titleMayBeRow } from "./doubts.js";
import { commentedHeader, type FoundHeader, findHeader, firstRowAmongHeadings, type Top } from "./header.js";
import { type Columns, guessColumns, type Request } from "./table.js";
import type { FirstRows } from "./top.js";

export type TableLayout = Columns & Pick<Layout, "header" | "firstLine" | "cures">;

/**
 * Returns how many lines come before the table proper, if the first lines of numbers are unlike the rest, and
 * otherwise 0. Formats such as word2vec's, XYZ and LAMMPS dumps start with counts.
 */
function preambleLengthOf(rows: Row[]): number {
  const counts = rows.map(({ text }) => text.split(/[\s,;|"]+/, MAX_OTHER_CELLS).filter(isNumber).length);
  const final = counts.at(-1) ?? 0;
  if ((counts[0] ?? 0) >= final) return 0;
  // A row with a bad number still has all its cells.
  if ((rows[0]?.cells.length ?? 0) >= (rows.at(-1)?.cells.length ?? 0)) return 0;
  return rows.findLast((_, i) => counts[i] !== final)?.line ?? 0;
}

function curesFor({ all, top }: FirstRows, mayLackHeader: boolean): Layout["cures"] {
  const length = preambleLengthOf(all);
  const cures = [{ lastLine: length, advice: `if the table starts after line ${length}, set skip to ${length}` }];
  if (mayLackHeader)
    cures.push({ lastLine: top.rows[0]?.line ?? 0, advice: "if this line is a header, set header to true" });
  return cures;
}

/** The mark of a comment is part of the first name, unless that names a coordinate, as in NumPy's `# x,y`. */
function headerOf({ row, isShort }: FoundHeader, isComment: boolean, coordinates: number[]): Header {
  const names = isShort ? ["", ...row.cells] : [...row.cells];
  const written = isShort ? ["", ...row.written] : [...row.written];
  if (isComment && coordinates.includes(0)) {
    names[0] = (names[0] ?? "").replace(COMMENT_MARK, "").trimStart();
    written[0] = names[0];
  }
  return { line: row.line, names, written };
}

/** With no rows, one line that has a name for each coordinate is a header. */
function loneHeader({ headings, isSpaced }: Top, { shape, options }: Request): FoundHeader | undefined {
  const row = headings.find(
    ({ cells }) => cells.length >= shape.width && !cells.slice(1).every((cell) => kindOf(cell) !== "text"),
  );
  return row && !isSpaced && options.header !== false ? { row, isShort: false, isCertain: true } : undefined;
}

function noteHeaderDoubts(
  found: FoundHeader | undefined,
  top: Top,
  rows: Row[],
  columns: Columns,
  request: Request,
): void {
  const { options, notices } = request;
  const [first, ...rest] = rows.map(({ cells }) => cellsAt(cells, columns.coordinates));
  if (!first) return;
  const hasOwnLine = found && found.row !== top.comment;
  if (!hasOwnLine && options.header === undefined && mayBeHeader(first, rest))
    notices.add(rows[0]?.line ?? 1, "decoded, but it could be a header; set header to true or false");
  if (!found) return;
  const { row, isShort } = found;
  if (isShort && mayLackLastName(row, rows))
    notices.add(row.line, "one cell short, so column 1 was taken for row names; if it is not, set header to false");
  if (columns.hasLabels && !options.header && !options.columns && headerMayBeRow(row))
    notices.add(row.line, "taken for the header, but it could be a row; set header to true or false");
  if (row === top.rows[0] && options.header && commentedHeader(top))
    notices.add(row.line, "taken for the header; if the comment above is the header, leave header unset");
}

/** Without a header, the rows start at the first line that fits as one. The lines above it are titles. */
function firstLineWithoutHeader(top: Top, columns: Columns, format: Format, { options, notices }: Request): number {
  const { coordinates, hasLabels } = columns;
  const stated = options.header === false ? firstRowAmongHeadings(top) : undefined;
  for (const row of top.headings) {
    if (row === stated || (hasLabels && fitsAsRow(row.cells, { ...columns, delimiter: format.delimiter })))
      return row.line;
    if (!isRule(row.text) && titleMayBeRow(row, coordinates, hasLabels))
      notices.add(row.line, "skipped, but it could be a row that lacks numbers; fill it in, or pass over it with skip");
  }
  return top.rows[0]?.line ?? Infinity;
}

/** Returns nothing if the text has neither rows nor a header. */
export function guessDelimited(first: FirstRows, format: Format, request: Request): TableLayout | undefined {
  const { top, markdownHeader } = first;
  const { options } = request;
  let found = markdownHeader ? { row: markdownHeader, isShort: false, isCertain: true } : findHeader(top, options);
  if (top.rows.length === 0 && !(found && options.columns)) found = loneHeader(top, request);
  if (top.rows.length === 0 && !found) return undefined;
  const rows = top.rows.filter(({ line }) => line > (found?.row.line ?? 0));
  const names = found && headerOf(found, false, []).names;

  let columns: Columns;
  try {
    columns = guessColumns(rows, names, found?.row.line ?? rows[0]?.line ?? 1, request);
  } catch (error) {
    throw withCure(error, curesFor(first, false));
  }
  // A first row with a wordy label and a slip looks like a header. As a row it is refused, and not lost.
  const where = { ...columns, delimiter: format.delimiter };
  if (found && !found.isCertain && !found.isShort && columns.hasLabels && fitsAsRow(found.row.cells, where))
    found = commentedHeader(top);
  noteHeaderDoubts(found, top, rows, columns, request);
  return {
    ...columns,
    header: found && headerOf(found, found.row === top.comment, columns.coordinates),
    firstLine: found ? found.row.line + 1 : firstLineWithoutHeader(top, columns, format, request),
    cures: curesFor(first, !found && options.header === undefined),
  };
}
