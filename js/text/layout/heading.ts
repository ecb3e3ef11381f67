// The lines of text above the data: titles, headers and units.
import { cellsOf } from "../cells.js";
import { kindOf, looksLikeData, parseNumber, resemblesNumber, tidy } from "../number.js";
import { isMostlyWords, isUnit, R_COLUMNS, SAMPLE, tokensOf } from "../words.js";
import { countNumbers, type Dialect, delimiterOf } from "./dialect.js";

/** A title need not have the table's delimiter. */
const filledCells = (line: string): string[] =>
  cellsOf(line.slice(0, SAMPLE), delimiterOf(line), SAMPLE).cells.map(tidy).filter(Boolean);

/** Whether a tidy cell could name a column. */
export const isName = (cell: string): boolean =>
  kindOf(cell) === "text" && !resemblesNumber(cell) && !cell.includes("=");

/** Whether a line is a title or a header. One that could be a damaged row is not, so that it is refused rather than dropped. */
export function isHeading(line: string, { delimiter, numbers }: Dialect): boolean {
  if (R_COLUMNS.test(line)) return true;
  if (!isMostlyWords(line) || countNumbers(line, delimiter) >= numbers) return false;
  const data = tokensOf(line).filter(looksLikeData);
  const cells = filledCells(line);
  if (data.length === 0 || (cells.length >= Math.min(numbers, 2) && cells.every(isName))) return true;
  const isLikeRow = cells.length === numbers && delimiterOf(line) === delimiter;
  return !isLikeRow && data.filter((token) => !Number.isNaN(parseNumber(token))).length < numbers;
}

/** Whether a line under a header gives its units. */
export function isUnits(line: string, header: string): boolean {
  const cells = filledCells(line);
  const isNamed = filledCells(header).length > Math.min(1, cells.length - 1);
  return isNamed && cells.every(isUnit) && cells.some((cell) => cell !== "[1]");
}
