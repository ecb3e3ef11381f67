// The ways in which a table can be read twice. Each gets a notice, and none changes the reading.
import { isVectorColumn } from "./columns.js";
import { cellsAt, columnOf, lengthOf, type Row } from "./grid.js";
import { isCounter } from "./header.js";
import { isRule, isUnit } from "./heading.js";
import { tallyOf } from "./labels.js";
import type { Layout } from "./layout.js";
import type { Notices } from "./notices.js";
import { countsFrom, hasDecimals, isWhole, kindOf, parseNumber, tidy } from "./number.js";
import type { TableOptions } from "./options.js";
import { holdsVector, isBracketed } from "./vector-cell.js";

const valuesOf = (cells: string[]): number[] => cells.map((cell) => parseNumber(tidy(cell).replace(",", ".")));
const stepsOf = (values: number[]): number[] => values.slice(1).map((value, i) => value - (values[i] ?? 0));
const areYears = (values: number[]): boolean => values.every((v) => Number.isInteger(v) && v >= 1800 && v <= 2200);

function isEvenlySpaced(values: number[]): boolean {
  const [first = 0, ...rest] = stepsOf(values);
  return first !== 0 && rest.length > 0 && rest.every((step) => Math.abs(step - first) < 1e-9 * Math.abs(first));
}

/** Whether a first row stands out from the rest as years, wavelengths or column numbers would. */
function mayBeHeader(first: string[], rest: string[][]): boolean {
  if (first.length < 2) return false;
  if (countsFrom(0, first)) return true;
  if (rest.length === 0) return false;
  const values = valuesOf(first);
  const others = rest.map(valuesOf);
  const rises = stepsOf(values).every((step) => step > 0);
  const least = values.reduce((a, b) => Math.min(a, b));
  return (
    (rises && first.every(isWhole) && rest.every((cells) => cells.some(hasDecimals))) ||
    (isEvenlySpaced(values) && !others.some(isEvenlySpaced)) ||
    (areYears(values) && !others.some(areYears)) ||
    (rises && others.every((row) => row.every((value) => 10 * Math.abs(value) < least)))
  );
}

/** Whether a header that is one cell short could as well lack its last name as its first. */
function mayLackLastName(header: Row, rows: Row[]): boolean {
  const firsts = columnOf(rows, 0);
  // pandas and R indent such a header when they print it.
  if (isCounter(firsts) || /^ /.test(header.text)) return false;
  return !tallyOf(firsts).isText || (lengthOf(header) > 1 && tallyOf(columnOf(rows, lengthOf(header))).isText);
}

export function noteLayoutDoubts(
  { header, isShort, coordinates, coordinateSet, isChosen, hasLabels, usualLength, sample: rows }: Layout,
  options: TableOptions,
  notices: Notices,
): void {
  const [first, ...rest] = rows;
  const [column = 0] = coordinates;
  if (!first) return;
  const others = rest.map((row) => cellsAt(row, coordinates));
  if ((!header || header.isComment) && options.header === undefined && mayBeHeader(cellsAt(first, coordinates), others))
    notices.add(first.line, "decoded, but it could be a header; set header to true or false");
  if (header && isShort && mayLackLastName(header, rows))
    notices.add(header.line, "one cell short, so column 1 was taken for row names; if it is not, set header to false");
  if (
    header &&
    hasLabels &&
    !options.header &&
    header.cells.some(hasDecimals) &&
    header.cells.some((cell) => kindOf(cell) === "text")
  )
    notices.add(header.line, "taken for the header, but it could be a row; set header to true or false");
  if (isChosen) return;

  if (rows.length > 2 && isCounter(columnOf(rows, column)) && rows.some(({ cells }) => cells.some(hasDecimals)))
    notices.add(first.line, `column ${column + 1} was decoded, but could be row numbers; choose with columns`);
  const unused = first.cells
    .slice(0, usualLength)
    .findIndex((cell, at) => !coordinateSet.has(at) && isBracketed(cell) && isVectorColumn(rows, at));
  if (unused >= 0)
    notices.add(first.line, `column ${unused + 1} is a label, but could be the vectors; choose with columns`);
}

const NO_VALUE = /^(?:[-–—?.*]*|n\.?[ad]\.?|missing|unknown|tbd)$/i;
const lacksValue = (cell: string): boolean => NO_VALUE.test(tidy(cell)) || kindOf(cell) === "missing";

/** Returns the cells that a row has in the coordinates' columns. A short row costs only its own length. */
const coordinateCells = ({ cells }: Row, { coordinateSet }: Layout): string[] =>
  cells.filter((_, column) => coordinateSet.has(column));

/** Whether a comment would be a row, if its mark were the start of a label. */
export function commentMayBeRow(row: Row, layout: Layout): boolean {
  const { coordinates, coordinateSet, header, firstLine } = layout;
  if (coordinateSet.has(0)) return false;
  // People put a space after the mark of a remark, and none in a label such as #1.
  if (row.line > (header?.line ?? firstLine) && /^\s*(?:[#%]|\/\/)[^\s#%/=*-]/.test(row.text)) return true;
  const cells = coordinateCells(row, layout);
  const isData = (cell: string): boolean => kindOf(cell) === "number" || holdsVector(cell);
  const numbers = cells.filter(isData).length;
  if (numbers === 0) return cells.every(lacksValue) && row.cells.length > coordinates.length;
  return 2 * numbers >= coordinates.length || cells.every((cell) => isData(cell) || lacksValue(cell));
}

/** Whether a line that was skipped above the data could be a row that lacks its numbers. `above` is the line before. */
export function headingMayBeRow(row: Row, above: Row | undefined, layout: Layout): boolean {
  const { header, coordinates, hasLabels } = layout;
  const headerLine = header && !header.isComment ? header.line : undefined;
  if (isRule(row.text) || row.line < (headerLine ?? 0)) return false;
  const cells = coordinateCells(row, layout);
  const hasNumber = cells.some((cell) => kindOf(cell) === "number" && !isUnit(tidy(cell)));
  const isBlank = cells.every(lacksValue);
  if (headerLine === undefined)
    return hasLabels ? hasNumber || (isBlank && row.cells.length > coordinates.length) : isBlank;
  if (row.line === headerLine) return isBlank;
  // Under a row of units, dashes alone are more units.
  const followsUnits = above !== undefined && above.line > headerLine && !isRule(above.text);
  return hasNumber || (isBlank && !(followsUnits && row.cells.every((cell) => /^-?$/.test(tidy(cell)))));
}

const TOTAL = /^\W*(?:(?:grand |sub-?)?totals?|sum|summe|gesamt|mean|average|median)\W*$/i;

export const isLabelOfTotal = (cell: string): boolean => cell.length < 20 && TOTAL.test(cell);

/** Whether the last of three or more vectors is the sum of the others. */
export function endsWithSum(values: Float64Array, width: number): boolean {
  const last = values.length - width;
  if (last < 2 * width || values.subarray(last).every((value) => value === 0)) return false;
  return values.subarray(last).every((total, i) => {
    let sum = 0;
    for (let at = i; at < last; at += width) sum += values[at] ?? 0;
    return Math.abs(sum - total) <= 1e-9 * Math.abs(total);
  });
}
