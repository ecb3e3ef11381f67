// Telling words from data, in a cell or in a line.
import { cellsAt, type Delimiter, filledLength } from "./cells.js";
import { kindOf, looksLikeData, resemblesNumber, tidy } from "./number.js";
import { holdsVector } from "./vector-cell.js";

/** So many characters, or cells, of a line tell what kind it is. */
export const SAMPLE = 2000;

/** R's [,1] [,2] [,3]. */
export const R_COLUMNS = /^(?:\s*\[,\d+\])+\s*$/;

/** A line drawn with dashes, as under a Markdown header. */
export const isRule = (line: string): boolean => /^[\s|+:=-]+$/.test(line) && /---|===|:-|-:|\|--?\|/.test(line);

export const tokensOf = (line: string): string[] =>
  line
    .slice(0, SAMPLE)
    .split(/[\s,;|"()[\]=]+/)
    .map(tidy);

export function isMostlyWords(line: string): boolean {
  if (isRule(line)) return true;
  const tokens = tokensOf(line);
  const data = tokens.filter(looksLikeData).length;
  const words = tokens.filter((token) => /\p{L}/u.test(token) && !looksLikeData(token)).length;
  if (words > 0) return data <= words;
  return data === 0 && !tokens.includes("?") && !tokens.includes("-");
}

const NO_UNIT = /^(?:[[(]-?[\])]|-|\[1\])$/;
const NAMED_UNIT = /^[[(]?(?:1\/|10\^-?\d+ ?)?[\p{L}°%][^=]*$/u;

/** Such as mm, [1/s], (°C), 10^3 kg or, for none, a dash. */
export const isUnit = (cell: string): boolean =>
  NO_UNIT.test(cell) || (NAMED_UNIT.test(cell) && kindOf(cell) !== "missing");

/** Whether a cell is a number, a damaged one, or a mark for a missing one. */
function isData(text: string): boolean {
  const cell = tidy(text);
  const kind = kindOf(cell);
  return (kind === "number" || kind === "missing" || resemblesNumber(cell)) && !isUnit(cell);
}

/** Where a table's coordinates are. */
export interface Coordinates {
  delimiter: Delimiter | undefined;
  coordinates: number[];
  holdsVectors: boolean;
}

/** How many cells a row must have to reach every coordinate. */
export const cellsNeeded = (coordinates: number[]): number =>
  coordinates.reduce((most, column) => Math.max(most, column + 1), 0);

/** Whether a line has a row's cells, with data among its coordinates, however much text it has. */
export function fitsAsRow(cells: string[], { delimiter, coordinates, holdsVectors }: Coordinates): boolean {
  const needed = cellsNeeded(coordinates);
  if (cells.length < needed) return false;
  const dataCount = cellsAt(cells, coordinates).filter(holdsVectors ? holdsVector : isData).length;
  // Between spaces each word of a title is a cell, so one of them may well be a number.
  if (delimiter === " ") return dataCount === coordinates.length;
  // A spreadsheet pads a title with empty cells.
  if (filledLength(cells) < needed) return 2 * dataCount >= coordinates.length;
  return dataCount > 0;
}
