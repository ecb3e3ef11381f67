// The lines of text around the data: titles, headers, units, rules and footers.
import { cellsOf, type Delimiter, SAMPLE } from "./cells.js";
import { kindOf, looksLikeData, parseNumber, resemblesNumber, tidy } from "./number.js";
import { holdsVector, partsOf } from "./vector-cell.js";

/** R's [,1] [,2] [,3]. */
export const R_COLUMNS = /^(?:\s*\[,\d+\])+\s*$/;

/** A line drawn with dashes, as under a Markdown header. */
export const isRule = (line: string): boolean => /^[\s|+:=-]+$/.test(line) && /---|===|:-|-:|\|--?\|/.test(line);

/** Whether a line has a vector in brackets, in either kind of coordinates, however much text surrounds it. */
function hasVector(line: string, width: number): boolean {
  for (const [cell] of line.matchAll(/(?<=[,;\t] ?"?)\[[-+\d.eE,;\s]+\]/g))
    if (holdsVector(cell) && partsOf(cell, width).length >= width - 1) return true;
  return false;
}

function roughCells(line: string): string[] {
  const sample = line.slice(0, SAMPLE);
  const marks: Delimiter[] = /^\s*\|.*\|\s*$/s.test(sample) ? ["|"] : ["\t", ";", ",", "|"];
  const delimiter = marks.find((mark) => sample.includes(mark)) ?? " ";
  return cellsOf(sample, delimiter, SAMPLE).cells.map(tidy).filter(Boolean);
}

/**
 * Whether a line above the data is a title or a header. A line that could be a damaged row is
 * neither, so that it is refused rather than dropped.
 */
export function isHeading(line: string, width: number): boolean {
  if (R_COLUMNS.test(line) || isRule(line)) return true;
  if (hasVector(line, width)) return false;
  const tokens = line
    .slice(0, SAMPLE)
    .split(/[\s,;|"()[\]=]+/)
    .map(tidy);
  const data = tokens.filter(looksLikeData);
  const words = tokens.filter((token) => /\p{L}/u.test(token) && !looksLikeData(token));
  if (data.length === 0) return words.length > 0 || !tokens.some((token) => token === "?" || token === "-");
  if (data.length > words.length) return false;

  const cells = roughCells(line);
  const isName = (cell: string): boolean => kindOf(cell) === "text" && !resemblesNumber(cell) && !cell.includes("=");
  if (cells.length >= width && cells.every(isName)) return true;
  return cells.length !== width && data.filter((token) => !Number.isNaN(parseNumber(token))).length < width;
}

/** Such as mm, [1/s], (°C), 10^3 kg or, for none, a dash. */
export const isUnit = (cell: string): boolean =>
  /^(?:[[(]-?[\])]|-|\[1\]|[[(]?(?:1\/|10\^-?\d+ ?)?[\p{L}°%][^=]*)$/u.test(cell) &&
  (cell === "-" || kindOf(cell) !== "missing");

/** Whether a line under a header gives its units. */
export function isUnits(line: string, header: string): boolean {
  const cells = roughCells(line);
  return (
    cells.every(isUnit) &&
    cells.some((cell) => cell !== "[1]") &&
    roughCells(header).length > Math.min(1, cells.length - 1)
  );
}
