// The lines of text around the data: titles, headers, units, rules and footers.
import { cellsOf } from "./cells.js";
import { countNumbers, type Dialect, delimiterOf } from "./dialect.js";
import { SAMPLE } from "./grid.js";
import { kindOf, looksLikeData, parseNumber, resemblesNumber, tidy } from "./number.js";

/** R's [,1] [,2] [,3]. */
export const R_COLUMNS = /^(?:\s*\[,\d+\])+\s*$/;

/** A line drawn with dashes, as under a Markdown header. */
export const isRule = (line: string): boolean => /^[\s|+:=-]+$/.test(line) && /---|===|:-|-:|\|--?\|/.test(line);

/** A title need not have the table's delimiter. */
const filledCells = (line: string): string[] =>
  cellsOf(line.slice(0, SAMPLE), delimiterOf(line), SAMPLE).cells.map(tidy).filter(Boolean);

const tokensOf = (line: string): string[] =>
  line
    .slice(0, SAMPLE)
    .split(/[\s,;|"()[\]=]+/)
    .map(tidy);

export function isMostlyWords(line: string): boolean {
  const tokens = tokensOf(line);
  const data = tokens.filter(looksLikeData).length;
  const words = tokens.filter((token) => /\p{L}/u.test(token) && !looksLikeData(token)).length;
  return isRule(line) || (words > 0 ? data <= words : data === 0 && !tokens.includes("?") && !tokens.includes("-"));
}

/** Whether a line is a title or a header. One that could be a damaged row is not, so that it is refused rather than dropped. */
export function isHeading(line: string, { delimiter, numbers }: Dialect): boolean {
  if (R_COLUMNS.test(line)) return true;
  if (!isMostlyWords(line) || countNumbers(line, delimiter) >= numbers) return false;
  const data = tokensOf(line).filter(looksLikeData);
  const cells = filledCells(line);
  const isName = (cell: string): boolean => kindOf(cell) === "text" && !resemblesNumber(cell) && !cell.includes("=");
  if (data.length === 0 || (cells.length >= Math.min(numbers, 2) && cells.every(isName))) return true;
  const isLikeRow = cells.length === numbers && delimiterOf(line) === delimiter;
  return !isLikeRow && data.filter((token) => !Number.isNaN(parseNumber(token))).length < numbers;
}

/** Such as mm, [1/s], (°C), 10^3 kg or, for none, a dash. */
export const isUnit = (cell: string): boolean =>
  /^(?:[[(]-?[\])]|-|\[1\]|[[(]?(?:1\/|10\^-?\d+ ?)?[\p{L}°%][^=]*)$/u.test(cell) &&
  (cell === "-" || kindOf(cell) !== "missing");

/** Whether a line under a header gives its units. */
export function isUnits(line: string, header: string): boolean {
  const cells = filledCells(line);
  const isNamed = filledCells(header).length > Math.min(1, cells.length - 1);
  return isNamed && cells.every(isUnit) && cells.some((cell) => cell !== "[1]");
}
