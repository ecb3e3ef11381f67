// One cell. Number() alone would take "", "0x1f" and "Infinity", and refuse a Unicode minus.

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const INVISIBLE = /[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]/g;
const DASHES = /[\u2010-\u2013\u2212\ufe63\uff0d]/g;
const QUOTED = /^["'“”‘’](.*)["'“”‘’]$/;

/** Removes what an editor or a web page adds around a number. */
export function tidy(cell: string): string {
  if (PLAIN.test(cell)) return cell;
  return cell.replace(INVISIBLE, "").replace(DASHES, "-").trim().replace(QUOTED, "$1").trim();
}

/** Returns the value of a tidy cell that has a decimal point or none, or NaN. */
export function parseNumber(cell: string): number {
  if (PLAIN.test(cell)) return Number(cell);
  const fromFortran = cell.replace(/d/i, "e");
  return PLAIN.test(fromFortran) ? Number(fromFortran) : Number.NaN;
}

/** Whether a tidy cell was meant as data: a number, a damaged one, or a mark for a missing one. */
export const looksLikeData = (cell: string): boolean =>
  /^[^\p{L}\p{Nd}]*\p{Nd}|^[+-]?(?:nan|inf|infinity|null|none|na|n\/a|∞|#[a-z/0]+[!?]|#n\/a)$/iu.test(cell);
