// Finds a table's header, and which of its columns are numbers, from a sample of its rows. No lattice is involved.
import { columnOf, commonest, type Grid, lengthOf, MAX_OTHER_CELLS, type Row } from "./grid.js";
import { headersOf } from "./header.js";
import { isTextColumn } from "./labels.js";
import type { Notices } from "./notices.js";
import { isNumber, kindOf, tidy } from "./number.js";
import { holdsVector, isBracketed } from "./vector-cell.js";

export interface Layout {
  /** The header, and then any further rows that could name the columns. Each cell is in the place of its column. */
  headers: Row[];
  /** Whether the header was a cell short, and so was moved right by a column. */
  isShort: boolean;
  /** Whether the first column numbers or names the rows. */
  indexed: boolean;
  /** The other columns that hold numbers, and those that hold whole vectors, counted from 0. */
  numeric: number[];
  vectors: number[];
  /** How many cells a row usually has. */
  usualLength: number;
  /** The rows that the layout was decided from. */
  sample: Row[];
}

const isVectorColumn = (cells: string[]): boolean =>
  2 * cells.filter((cell) => holdsVector(cell) || isBracketed(cell)).length > cells.length && cells.some(holdsVector);

export function layoutOf(grid: Grid, statedHeader: boolean | undefined, notices: Notices): Layout {
  // A footer, or other text among the rows, says nothing of their layout.
  const data = grid.sample.filter((row, i) => i === 0 || !grid.isText(row));
  const { candidates, isShort, rows } = headersOf(grid, data, statedHeader, notices);
  const headers = candidates.map((row) => (isShort ? { ...row, cells: ["", ...row.cells] } : row));
  const names = headers[0]?.cells;
  const isFilled = (cells: string[]): boolean => cells.some((cell) => tidy(cell) !== "");
  const indexed =
    names !== undefined && /^(?:Unnamed: \d+)?$/.test(tidy(names[0] ?? "")) && isFilled(columnOf(rows, 0));
  const lengths = rows.map(({ cells }) => cells.length);
  // Of equally common lengths, the header's wins.
  const usualLength = commonest(lengths.sort((a, b) => Number(b === names?.length) - Number(a === names?.length))) ?? 0;

  const numeric: number[] = [];
  const vectors: number[] = [];
  const length = Math.min(usualLength, Math.max(0, ...rows.map(lengthOf)));
  for (let column = Number(indexed); column < length; column++) {
    const cells = columnOf(rows, column);
    // A blank column is a margin, unless it follows numbers or there is only one row to tell by.
    const isMargin = !isFilled(cells) && rows.length > 1 && numeric.length === 0;
    if (isVectorColumn(cells)) vectors.push(column);
    else if (!isTextColumn(cells) && !isMargin) numeric.push(column);
  }
  const hasNumber = (column: number): boolean => columnOf(rows, column).some((cell) => kindOf(cell) === "number");
  numeric.length = numeric.findLastIndex(hasNumber) + 1;
  return { headers, isShort, indexed, numeric, vectors, usualLength, sample: rows };
}

/**
 * Returns how many lines come before the table proper, if the first lines of numbers are unlike the rest, and
 * otherwise 0. Formats such as word2vec's, XYZ and LAMMPS dumps start with counts.
 */
export function preambleLengthOf({ sample }: Grid): number {
  const counts = sample.map(({ text }) => text.split(/[\s,;|"]+/, MAX_OTHER_CELLS).filter(isNumber).length);
  const final = counts.at(-1) ?? 0;
  // A row with a bad number still has all its cells.
  if ((counts[0] ?? 0) >= final || (sample[0]?.cells.length ?? 0) >= (sample.at(-1)?.cells.length ?? 0)) return 0;
  return sample.findLast((_, i) => counts[i] !== final)?.line ?? 0;
}
