// A table as rows of cells, whether it was delimited text or JSON records.
import type { Cells, Delimiter } from "./cells.js";
import { tidy } from "./number.js";

export interface Row extends Cells {
  line: number;
  /** The whole line. It is empty for a JSON record. */
  text: string;
  /** A comment has no cells. */
  isComment?: boolean;
}

export interface Grid {
  /** JSON records have none. */
  delimiter: Delimiter | undefined;
  /** The rows of text above the data. */
  headings: Row[];
  /** A header that the format itself marks as one: the keys of records, or the top row of a Markdown table. */
  markedHeader: Row | undefined;
  /** The ways to read the last comment above the data as a header. */
  commentHeaders: Row[];
  /** The first rows from the start of the data on, other than comments. The layout is decided from these. */
  sample: Row[];
  /** Every row from the top of the text. */
  rows: Iterable<Row>;
  /** Whether a row reads as a title or a footer. */
  isText(row: Row): boolean;
}

/** So many characters, or cells, of a line tell what kind it is. */
export const SAMPLE = 2000;
const SAMPLE_ROWS = 100;
const SAMPLE_CELLS = 50_000;
/** A row may have this many cells besides its coordinates. Spreadsheets pad rows up to their number of columns. */
export const MAX_OTHER_CELLS = 16384;

export function sampleOf(rows: Iterable<Row>, firstLine: number): Row[] {
  const sample: Row[] = [];
  let cells = 0;
  for (const row of rows) {
    if (row.line < firstLine || row.isComment) continue;
    cells += row.cells.length;
    if (sample.push(row) === SAMPLE_ROWS || (cells > SAMPLE_CELLS && sample.length > 1)) break;
  }
  return sample;
}

/** Of equally common values, the earliest wins. */
export function commonest(values: number[]): number | undefined {
  const counts = values.map((value) => values.filter((other) => other === value).length);
  return values[counts.indexOf(Math.max(...counts))];
}

/** A row's length, without the empty cells that pad it. */
export const lengthOf = ({ cells }: Cells): number => cells.findLastIndex((cell) => tidy(cell) !== "") + 1;

export const cellsAt = ({ cells }: Cells, columns: number[]): string[] => columns.map((column) => cells[column] ?? "");

export const columnOf = (rows: Row[], column: number): string[] => rows.map(({ cells }) => cells[column] ?? "");
