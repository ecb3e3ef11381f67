// The ways in which the top of a table can be read twice. Each gets a notice, and none changes the reading.
import { cellsAt, filledLength } from "../cells.js";
import type { Notices } from "../notices.js";
import {
  countsFrom,
  hasDecimals,
  isCounter,
  isTextColumn,
  isWhole,
  kindOf,
  lacksValue,
  parseNumber,
  tidy,
} from "../number.js";
import type { Row } from "../rows/row.js";
import { isBracketed } from "../vector-cell.js";
import { isUnit, SAMPLE } from "../words.js";
import { columnOf } from "./sample.js";

const valuesOf = (cells: string[]): number[] => cells.map((cell) => parseNumber(tidy(cell).replace(",", ".")));
const stepsOf = (values: number[]): number[] => values.slice(1).map((value, i) => value - (values[i] ?? 0));
const areYears = (values: number[]): boolean => values.every((v) => Number.isInteger(v) && v >= 1800 && v <= 2200);

function isEvenlySpaced(values: number[]): boolean {
  const [first = 0, ...rest] = stepsOf(values);
  return first !== 0 && rest.length > 0 && rest.every((step) => Math.abs(step - first) < 1e-9 * Math.abs(first));
}

/** Whether a first row stands out from the rest as years, wavelengths or column numbers would. */
export function mayBeHeader(first: string[], rest: string[][]): boolean {
  if (first.length < 2) return false;
  if (countsFrom(0, first)) return true;
  if (rest.length === 0) return false;
  const values = valuesOf(first);
  const others = rest.map(valuesOf);
  const rises = stepsOf(values).every((step) => step > 0);
  const least = values.reduce((a, b) => Math.min(a, b));
  if (rises && first.every(isWhole) && rest.every((cells) => cells.some(hasDecimals))) return true;
  if (isEvenlySpaced(values) && !others.some(isEvenlySpaced)) return true;
  if (areYears(values) && !others.some(areYears)) return true;
  return rises && others.every((row) => row.every((value) => 10 * Math.abs(value) < least));
}

/** Whether a header that is one cell short could as well lack its last name as its first. */
export function mayLackLastName(header: Row, rows: Row[]): boolean {
  const firsts = columnOf(rows, 0);
  // pandas and R indent such a header when they print it.
  if (isCounter(firsts) || /^ /.test(header.text)) return false;
  return (
    !isTextColumn(firsts) ||
    (filledLength(header.cells) > 2 && isTextColumn(columnOf(rows, filledLength(header.cells) - 1)))
  );
}

/** Whether a header has a number with decimals beside a word, as a row with a label has. */
export const headerMayBeRow = ({ cells }: Row): boolean =>
  cells.some(hasDecimals) && cells.some((cell) => kindOf(cell) === "text");

/** Whether a title could be a row that lacks its numbers. If rows have labels, it may have some of them. */
export function titleMayBeRow({ cells }: Row, coordinates: number[], hasLabels: boolean): boolean {
  const own = cellsAt(cells, coordinates.slice(0, SAMPLE));
  if (!hasLabels) return own.every(lacksValue);
  const hasNumber = own.some((cell) => kindOf(cell) === "number" && !isUnit(tidy(cell)));
  return hasNumber || (own.every(lacksValue) && cells.length > coordinates.length);
}

/** Notes the other columns that could have been guessed as coordinates. */
export function noteOtherCoordinates(rows: Row[], coordinates: number[], vectors: number[], notices: Notices): void {
  const [first] = rows;
  const [column = 0] = coordinates;
  if (!first) return;
  if (rows.length > 2 && isCounter(columnOf(rows, column)) && rows.some(({ cells }) => cells.some(hasDecimals)))
    notices.add(first.line, `column ${column + 1} was decoded, but could be row numbers; choose with columns`);
  const unused = vectors.find((at) => at !== column && isBracketed(first.cells[at] ?? ""));
  if (unused !== undefined)
    notices.add(first.line, `column ${unused + 1} is a label, but could be the vectors; choose with columns`);
}
