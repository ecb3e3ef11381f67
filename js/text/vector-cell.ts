// A whole vector in one cell, as in "[5.4, 5.3, 4.3]". pandas, pgvector and JSON records store embeddings so.
import { isNumber, isValid, tidy } from "./number.js";

const BRACKETED = /^\s*(?:[\w.]+\()?[[({]([^[\]{}]*)[\])}](?:(?:, dtype=\w+)?\))?\s*$/;
/** Enough of a cell's parts to tell whether it is a vector. */
const PARTS_SAMPLED = 20;

export const isBracketed = (cell: string): boolean => BRACKETED.test(cell);

/** Returns the numbers of such a cell as text, or the first `most` of them. */
export function partsOf(cell: string, most: number): string[] {
  const inner = (BRACKETED.exec(cell)?.[1] ?? cell).trim();
  return inner === "" ? [] : inner.split([";", "|", ","].find((mark) => inner.includes(mark)) ?? /\s+/, most);
}

export function holdsVector(cell: string): boolean {
  if (isValid(cell)) return false;
  const parts = partsOf(cell, PARTS_SAMPLED);
  return parts.length > 1 && 2 * parts.filter((part) => isNumber(tidy(part))).length > parts.length;
}
