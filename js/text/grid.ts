// What the reader's second stage gives to the later ones: a table as rows of cells.
import type { Delimiter } from "./cells.js";
import { tidy } from "./number.js";

export interface Row {
  line: number;
  /** The whole line. It is empty for a JSON record. */
  text: string;
  cells: string[];
  isComment: boolean;
  /** Whether the last cell has a quote that does not close where it should. */
  unclosed: boolean;
}

export interface Grid {
  /** JSON records have none. */
  delimiter: Delimiter | undefined;
  /** The rows of text above the data. */
  headings: Row[];
  /** A header that the format itself marks as one: the keys of records, or the top row of a Markdown table. */
  markedHeader: Row | undefined;
  /** The last comment above the data, without its mark. */
  comment: Row | undefined;
  /** The first rows from the start of the data on, other than comments. The layout is decided from these. */
  sample: Row[];
  /** Every row from the top of the text. */
  rows: Iterable<Row>;
}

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

/** A row's length, without the empty cells that pad it. */
export const lengthOf = ({ cells }: Row): number => cells.findLastIndex((cell) => tidy(cell) !== "") + 1;

export const cellsAt = ({ cells }: Row, columns: number[]): string[] => columns.map((column) => cells[column] ?? "");

export const columnOf = (rows: Row[], column: number): string[] => rows.map(({ cells }) => cells[column] ?? "");
