// The ways in which a table can be read twice. Each gets a notice, and none changes the reading.
import { cellsOf, type Delimiter } from "./cells.js";
import type { Choice } from "./columns.js";
import { cellsAt, columnOf, lengthOf, type Row, SAMPLE } from "./grid.js";
import { isCounter } from "./header.js";
import { isUnit } from "./heading.js";
import { isTextColumn } from "./labels.js";
import type { Layout } from "./layout.js";
import type { Notices } from "./notices.js";
import { countsFrom, hasDecimals, isWhole, kindOf, looksLikeData, parseNumber, tidy } from "./number.js";
import type { TableOptions } from "./options.js";
import { isBracketed } from "./vector-cell.js";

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
  return !isTextColumn(firsts) || (lengthOf(header) > 2 && isTextColumn(columnOf(rows, lengthOf(header) - 1)));
}

export function noteLayoutDoubts(
  { isShort, vectors, sample: rows }: Layout,
  { header, coordinates }: Choice,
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
    lengthOf(first) > coordinates.length &&
    !options.header &&
    header.cells.some(hasDecimals) &&
    header.cells.some((cell) => kindOf(cell) === "text")
  )
    notices.add(header.line, "taken for the header, but it could be a row; set header to true or false");
  if (options.columns) return;

  if (rows.length > 2 && isCounter(columnOf(rows, column)) && rows.some(({ cells }) => cells.some(hasDecimals)))
    notices.add(first.line, `column ${column + 1} was decoded, but could be row numbers; choose with columns`);
  const unused = vectors.find((at) => at !== column && isBracketed(first.cells[at] ?? ""));
  if (unused !== undefined)
    notices.add(first.line, `column ${unused + 1} is a label, but could be the vectors; choose with columns`);
}

const NO_VALUE = /^(?:[-–—?.*]*|n\.?[ad]\.?|missing|unknown|tbd)$/i;
const lacksValue = (cell: string): boolean => NO_VALUE.test(tidy(cell)) || kindOf(cell) === "missing";

/** Whether a comment would be a row, if its mark were the start of a label. */
export function commentMayBeRow({ text }: Row, delimiter: Delimiter | undefined, coordinates: number[]): boolean {
  const [column = 0] = coordinates;
  if (column === 0 || !delimiter) return false;
  // People put a space after the mark of a remark, and none in a label such as #1.
  if (/^\s*(?:[#%]|\/\/)[^\s#%/=*!-]/.test(text)) return true;
  const cell = text.includes(delimiter) ? cellsOf(text, delimiter, column).cells[column]?.trim() : undefined;
  return cell !== undefined && (looksLikeData(cell) || NO_VALUE.test(cell));
}

/** Whether a title or a header could be a row that lacks its numbers. `mayLackSome` allows it to have the others. */
export function headingMayBeRow(row: Row, coordinates: number[], mayLackSome: boolean): boolean {
  const cells = cellsAt(row, coordinates.slice(0, SAMPLE));
  if (!mayLackSome) return cells.every(lacksValue);
  const hasNumber = cells.some((cell) => kindOf(cell) === "number" && !isUnit(tidy(cell)));
  return hasNumber || (cells.every(lacksValue) && row.cells.length > coordinates.length);
}

/** Whether a row that quotes spread over several lines could as well be a row on each. */
export function mayBeTwoRows({ text, cells }: Row, delimiter: Delimiter, coordinates: number[]): boolean {
  if (!text.includes("\n")) return false;
  const second = cellsOf(text.split("\n", 2)[1] ?? "", delimiter, cells.length);
  return (
    second.cells.length === cells.length && cellsAt(second, coordinates).every((cell) => kindOf(cell) === "number")
  );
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
