// One cell. Number() alone would take "", "0x1f" and "Infinity", and refuse a Unicode minus.

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const INVISIBLE = /[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]/g;
const DASHES = /[\u2010-\u2013\u2212\ufe63\uff0d]/g;
const QUOTED = /^["'“”‘’](.*)["'“”‘’]$/;
/** With a leading zero it is more likely a date. */
const FRACTION = /^([+-]?(?:0|[1-9]\d*))[/⁄]([1-9]\d*)$/;
/** Fortran's 1.5D+03, and Mathematica's 1.5*^3 and 1.5`16. */
const OTHER_EXPONENT = /d|\*\^/i;
const PRECISION = /(?<=[\d.])`[\d.]*/;
const GROUPED = /^([+-]?[1-9]\d{0,2})(([,.'’\s])(?:\d{2,3}\3){0,9}\d{3})(?:(?!\3)([,.])(\d+))?$/;

export type Mark = "." | ",";

/** 1,234 or 1.234, in which the mark could be a decimal mark or separate thousands. */
export const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Removes what an editor or a web page adds around a number. */
export function tidy(cell: string): string {
  if (PLAIN.test(cell)) return cell;
  return cell.replace(INVISIBLE, "").replace(DASHES, "-").trim().replace(QUOTED, "$1").trim();
}

/** Returns the value of a tidy cell that has a decimal point or none, or NaN. */
export function parseNumber(cell: string): number {
  if (PLAIN.test(cell)) return Number(cell);
  const fraction = FRACTION.exec(cell);
  if (fraction) return Number(fraction[1]) / Number(fraction[2]);
  const plain = cell.replace(PRECISION, "").replace(OTHER_EXPONENT, "e");
  return PLAIN.test(plain) ? Number(plain) : Number.NaN;
}

/** Reads a tidy cell that plainly has separators of thousands, with the decimal mark that it implies. */
export function parseGrouped(cell: string): { value: number; mark: Mark | undefined } | undefined {
  const [, first, groups = "", separator, mark, decimals = "0"] = GROUPED.exec(cell) ?? [];
  // Only India's 1,00,000 has groups of two.
  if (first === undefined || (separator !== "," && groups.length % 4 !== 0)) return undefined;
  const implied = separator === "," ? "." : separator === "." ? "," : undefined;
  return { value: Number(`${first}${groups.replace(/\D/g, "")}.${decimals}`), mark: (mark as Mark) ?? implied };
}

export const isNumber = (cell: string): boolean => !Number.isNaN(parseNumber(cell.replace(",", ".")));

/** Whether a cell is a number in any form that is read. */
export const isValid = (cell: string): boolean => isNumber(tidy(cell)) || parseGrouped(tidy(cell)) !== undefined;

export const isWhole = (cell: string): boolean => /^\d+$/.test(tidy(cell));

export const hasDecimals = (cell: string): boolean => /[.,]\d/.test(cell) && kindOf(cell) === "number";

export const countsFrom = (start: number, cells: string[]): boolean =>
  cells.every((cell, i) => tidy(cell) === `${start + i}`);

const MISSING = /^(?:[+-]?(?:nan|inf|infinity|∞)|null|none|<?na>?|n\/a|#[a-z/0]+[!?]|#n\/a)$/i;

const INFINITE = /^[+-]?(?:inf|infinity|∞)$/i;
const NO_VALUE = /^(?:[-—?.*]*|\\N|n\.?[ad]\.?|missing|unknown|tbd)$/i;

/** Whether a cell says that it has no value. */
export function lacksValue(text: string): boolean {
  const cell = tidy(text);
  return NO_VALUE.test(cell) || (MISSING.test(cell) && !INFINITE.test(cell));
}

/** Whether a tidy cell was meant as data: a number, a damaged one, or a mark for a missing one. */
export const looksLikeData = (cell: string): boolean => /^[^\p{L}\p{Nd}]*\p{Nd}/u.test(cell) || MISSING.test(cell);

const DATE = /^(?:\d{1,4}([-/.])\d\d?\1\d{1,4}(?!\d)|\d{4}-\d\d$|0\d\/\d{2,4}$|\d\d?\/0\d$|\d\d?:\d\d)/;

export type Kind = "empty" | "missing" | "number" | "text";

/** Whether a tidy cell is a number with a character or two to spare, as are both 1.5x and 2024Q1. */
export const resemblesNumber = (cell: string): boolean =>
  looksLikeData(cell) && !DATE.test(cell) && cell.replace(/[\p{Nd}.,+\s-]/gu, "").length <= 2;

/** Whether a cell is a number with a slip: a letter that looks like a digit, or a stray character beside a decimal mark. */
function isMistyped(cell: string): boolean {
  if (/\d/.test(cell) && isNumber(cell.replace(/[OoIl]/g, "0"))) return /^[+-]?(?:\d|.[.,])/.test(cell);
  return resemblesNumber(cell) && !cell.startsWith("[") && /[.,]\d|\d[.,]/.test(cell);
}

/** What a cell says of its column. A mistyped number is still a number. A date, or a code such as 2024Q1, is text. */
export function kindOf(text: string): Kind {
  const cell = tidy(text);
  if (cell === "") return "empty";
  if (isNumber(cell) || parseGrouped(cell)) return "number";
  if (MISSING.test(cell) || /^(?:[-?.]|\\N)$/.test(cell)) return "missing";
  if (DATE.test(cell) || cell.length > 30) return "text";
  return isMistyped(cell) ? "number" : "text";
}

const WEIGHTS: Record<Kind, number> = { text: 1, number: -1, missing: 0, empty: 0 };

/** Whether a column holds more text than numbers. Words such as n.a. count only if there is no number. */
export function isTextColumn(cells: string[]): boolean {
  const hasNumber = cells.some((cell) => kindOf(cell) === "number");
  const counted = hasNumber ? cells.filter((cell) => !lacksValue(cell)) : cells;
  return counted.reduce((sum, cell) => sum + WEIGHTS[kindOf(cell)], 0) > 0;
}

/** Whether a column counts the rows, from 0 or from 1. */
export const isCounter = (cells: string[]): boolean => countsFrom(0, cells) || countsFrom(1, cells);
