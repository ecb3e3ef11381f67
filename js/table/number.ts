// One cell as a number. Number() alone would take "", "0x1f" and "Infinity", and refuse a Unicode minus.

export type Mark = "." | ",";

const PLAIN = {
  ".": /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i,
  ",": /^[+-]?(?:\d+(?:,\d*)?|,\d+)(?:e[+-]?\d+)?$/i,
};
/** With separators of thousands. India's 1,00,000 has groups of two. */
const GROUPED = {
  ".": /^[+-]?[1-9]\d{0,2}(?:(?:,\d\d){1,6},\d{3}|([,'’\s])\d{3}(?:\1\d{3}){0,9})(?:\.\d+)?$/,
  ",": /^[+-]?[1-9]\d{0,2}([.'’\s])\d{3}(?:\1\d{3}){0,9}(?:,\d+)?$/,
};
/** 1,234 or 1.234, in which the mark could be a decimal mark or separate thousands. */
export const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

const INVISIBLE = /[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]/g;
const DASHES = /[\u2010-\u2013\u2212]/g;
const MISSING = /^(?:[-—?.*]{0,2}|[+-]?nan|null|none|<?na>?|#?n\/a|n\.[ad]\.?|#[a-z/0]+[!?]|\\N|missing)$/i;
/** What starts as a number does, unless it is a unit such as 1/s or 10^3 kg. */
const MEANT_AS_NUMBER = /^[(+-]?\p{Sc}?\s?(?:[.,]?(?!1\/\p{L}|10\^)\p{Nd}|inf(?:inity)?$|∞)/iu;

/** Removes what an editor or a web page adds around a number or a name. After a space, quotes are part of a cell. */
export const tidy = (cell: string): string =>
  cell
    .replace(INVISIBLE, "")
    .replace(DASHES, "-")
    .trim()
    .replace(/^"(.*)"$/, "$1");

/** Up to this many digits, an integer and its power of ten are exact, so their quotient is rightly rounded. */
const MAX_EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: MAX_EXACT_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));
const [ZERO, MINUS] = [48, 45];

/** Returns NaN for all but the commonest form of number. Number() alone took a quarter of a summary's time. */
function shortDecimal(cell: string, mark: Mark): number {
  const { length } = cell;
  const start = cell.charCodeAt(0) === MINUS ? 1 : 0;
  let whole = 0;
  let markAt = length - 1;
  if (length === start || length - start > MAX_EXACT_DIGITS) return Number.NaN;
  for (let i = start; i < length; i++) {
    const digit = cell.charCodeAt(i) - ZERO;
    if (digit >= 0 && digit <= 9) whole = 10 * whole + digit;
    else if (cell[i] === mark && markAt === length - 1 && i > start) markAt = i;
    else return Number.NaN;
  }
  return (start ? -whole : whole) / (POWERS_OF_TEN[length - 1 - markAt] as number);
}

/** Returns NaN for anything but digits, with at most a sign, this decimal mark and an exponent. */
export function plainNumber(cell: string, mark: Mark): number {
  const short = shortDecimal(cell, mark);
  if (!Number.isNaN(short) || !PLAIN[mark].test(cell)) return short;
  return Number(mark === "." ? cell : cell.replace(",", "."));
}

/** Returns a cell's value under a decimal mark, or NaN. The other mark may separate thousands. */
export function numberOf(cell: string, mark: Mark): number {
  const plain = plainNumber(cell, mark);
  if (!Number.isNaN(plain)) return plain;
  const text = tidy(cell);
  if (!GROUPED[mark].test(text)) return plainNumber(text, mark);
  return plainNumber(text.replace(mark === "." ? /[^\d.+-]/g : /[^\d,+-]/g, ""), mark);
}

const fits = (cell: string, mark: Mark): boolean => !Number.isNaN(numberOf(cell, mark));

/** Whether a cell is a number under either mark. */
export const isNumber = (cell: string): boolean => /\d/.test(cell) && (fits(cell, ".") || fits(cell, ","));

/** Whether a cell is a number under this mark alone, as 0.5 and 1.234,5 are. */
export const proves = (cell: string, mark: Mark): boolean => fits(cell, mark) && !fits(cell, mark === "." ? "," : ".");

export const isMissing = (cell: string): boolean => MISSING.test(tidy(cell));

export const isWord = (cell: string): boolean => !isNumber(cell) && !isMissing(cell);

export const isMeantAsNumber = (cell: string): boolean => MEANT_AS_NUMBER.test(tidy(cell));

/** Returns the numbers of a cell that holds a whole vector as JSON. */
export function vectorOf(cell: string): number[] | undefined {
  if (!/^\s*\[[\d\s,.e+-]+\]\s*$/i.test(cell)) return undefined;
  try {
    return JSON.parse(cell);
  } catch {
    return undefined;
  }
}

export const numbersIn = (cells: string[]): number =>
  cells.reduce((sum, cell) => sum + (isNumber(cell) ? 1 : (vectorOf(cell)?.length ?? 0)), 0);
