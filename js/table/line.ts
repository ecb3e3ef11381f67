// What every kind of file is cut into.

export interface Line {
  /** Counted from 1. A quoted cell can make it go on over later lines. */
  number: number;
  /** As it was written, without its line break. It is empty for JSON and .npy. */
  text: string;
  cells: string[];
}

/** Cuts text into lines as it comes. */
export interface Splitter {
  push(text: string): void;
  end(): void;
  /** The number of the line in which the text so far ends. */
  readonly lastLine: number;
}

/** A line is held whole, and so is JSON that is one value. */
export const MAX_HELD_LENGTH = 2 ** 28;

export const COMMENT_MARK = /^\s*(?:#+|%+|\/\/)\s*/;
/** Excel's #N/A and #DIV/0! are cells. */
const SPREADSHEET_ERROR = /^\s*#(?:N\/A|[A-Z/0]+[!?])/;

export const isMarked = ({ text }: Line): boolean => COMMENT_MARK.test(text) && !SPREADSHEET_ERROR.test(text);

export const isBlank = (cell: string): boolean => cell.trim() === "";

export const isEmpty = ({ cells }: Line): boolean => cells.every(isBlank);

export function countOf(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}
