// Which columns of a table hold numbers, and which hold whole vectors. No lattice is involved.
import { filledLength, isBlank } from "../cells.js";
import { isTextColumn, kindOf, lacksValue, tidy } from "../number.js";
import type { Row } from "../rows/row.js";
import { holdsVector, isBracketed } from "../vector-cell.js";
import { columnOf, commonest } from "./sample.js";

/** Columns are counted from 0. */
export interface Kinds {
  /** Whether the first column numbers or names the rows. */
  isIndexed: boolean;
  /** The other columns that hold numbers, or could. */
  numeric: number[];
  vectors: number[];
  /** How many cells a row usually has. */
  usualLength: number;
}

function isVectorColumn(cells: string[]): boolean {
  const values = cells.filter((cell) => !lacksValue(cell));
  const vectors = values.filter((cell) => holdsVector(cell) || isBracketed(cell));
  return 2 * vectors.length > values.length && values.some(holdsVector);
}

export const hasNumber = (cells: string[]): boolean => cells.some((cell) => kindOf(cell) === "number");

/** Returns the columns that plainly hold numbers or vectors. */
export function dataColumnsOf(rows: Row[]): number[] {
  const length = commonest(rows.map(({ cells }) => cells.length)) ?? 0;
  return Array.from({ length }, (_, column) => column).filter((column) => {
    const cells = columnOf(rows, column);
    return (hasNumber(cells) && !isTextColumn(cells)) || isVectorColumn(cells);
  });
}

/** Of equally common lengths, the header's wins. */
function usualLengthOf(rows: Row[], names: string[] | undefined): number {
  const lengths = rows.map(({ cells }) => cells.length);
  const asHeader = lengths.filter((length) => length === names?.length);
  const others = lengths.filter((length) => length !== names?.length);
  return commonest([...asHeader, ...others]) ?? names?.length ?? 0;
}

export function kindsOf(rows: Row[], names: string[] | undefined): Kinds {
  const isUnnamed = names !== undefined && /^(?:Unnamed: \d+)?$/.test(tidy(names[0] ?? ""));
  const isIndexed = isUnnamed && !columnOf(rows, 0).every(isBlank);
  const usualLength = usualLengthOf(rows, names);
  const length = Math.min(usualLength, Math.max(0, ...rows.map(({ cells }) => filledLength(cells))));
  const numeric: number[] = [];
  const vectors: number[] = [];
  for (let column = isIndexed ? 1 : 0; column < length; column++) {
    const cells = columnOf(rows, column);
    // A blank column is a margin, unless it follows numbers or there is only one row to tell by.
    const isMargin = cells.every(isBlank) && rows.length > 1 && numeric.length === 0;
    if (isVectorColumn(cells)) vectors.push(column);
    else if (!isTextColumn(cells) && !isMargin) numeric.push(column);
  }
  const end = numeric.findLastIndex((column) => hasNumber(columnOf(rows, column))) + 1;
  return { isIndexed, numeric: numeric.slice(0, end), vectors, usualLength };
}
