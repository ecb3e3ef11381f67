// How a text is to be read. layout/ guesses this record once, and rows/ and arrays/ then only follow it.
import type { LineFormat } from "./lines.js";
import type { Mark } from "./number.js";

/** A row may have this many cells besides its coordinates. Spreadsheets pad rows up to their number of columns. */
export const MAX_OTHER_CELLS = 16384;

export interface Encoding {
  /** As TextDecoder names it. */
  name: string;
  /** Whether a spreadsheet would know it, by a byte-order mark or as the system's own, where it would not know plain UTF-8. */
  needsMark: boolean;
  /** The notice for each line that is not ASCII, if the encoding is in doubt. */
  doubt: string | undefined;
}

/** What it takes to cut a text into rows of cells. */
export interface Format extends LineFormat {
  form: "table" | "records" | "brackets" | "r-matrix";
  /** The lines above this are titles, the header or comments. */
  firstLine: number;
  /** A row that has more cells than this is refused without being cut up whole. */
  maxCells: number;
  /** Between spaces, the words at each end of a row are one label, unless the row has one of these lengths. */
  joinsWordsExceptAt: number[] | undefined;
}

export interface Header {
  /** The keys of JSON records have none. */
  line: number | undefined;
  /** The name of each column, and that name as it was written. */
  names: string[];
  written: string[];
}

export interface NumberFormat {
  decimalMark: Mark;
  /** Whether no number shows the mark, so that 1.200 could be 1200. */
  isMarkInDoubt: boolean;
  /** The power of ten by which every number is multiplied. MATLAB prints one above a matrix. */
  exponent: number;
}

/** Columns are counted from 0. An array has no header and no labels. */
export interface Layout extends Format, NumberFormat {
  encoding: Encoding;
  header: Header | undefined;
  /** The header's number of cells, or without one the rows'. */
  columnCount: number;
  /** The same, with any empty cells that the rows usually end in, or without any that only the header ends in. */
  usualLength: number;
  /** The column of each coordinate, or the one column that holds whole vectors. */
  coordinates: number[];
  holdsVectors: boolean;
  /** The columns whose values a summary needs, in the order asked. */
  valueColumns: number[];
  hasLabels: boolean;
  /** Whether the first column numbers or names the rows. */
  isIndexed: boolean;
  /** What may cure a refusal in the first lines, each up to which line. */
  cures: { lastLine: number; advice: string }[];
}
