import { LatticeError, type LatticeErrorCode } from "coxeter-lattice";

/** A place in a file, counted from 1. The column is a cell's place in its row, as in a spreadsheet. */
export interface Place {
  line: number;
  column?: number | undefined;
  /** A .npy file, or one JSON value, has no lines to speak of, so `line` counts its rows. */
  isRow?: boolean | undefined;
  /** In a .npy file, the number's place among all of them, from 0. */
  index?: number | undefined;
}

export type Setting = "charset" | "delimiter" | "decimal" | "header" | "skip" | "comments" | "columns" | "summary";

/** The setting that decides, and the words that follow "set SETTING". A reason that ends in a comma or an "or" leads into it. */
export type Cure = [setting: Setting, how: string];

function wordsFor(place: Place | undefined, reason: string, cure: [name: string, how: string] | undefined): string {
  const column = place?.column === undefined ? "" : `, column ${place.column}`;
  const where = place ? `${place.isRow ? "row" : "line"} ${place.line}${column}: ` : "";
  return where + reason + (cure ? `${/(?:,| or)$/.test(reason) ? "" : ";"} set ${cure.join(" ")}` : "");
}

/** The refusal of a table: where, why, and what would help. */
export class TableError extends LatticeError {
  constructor(
    code: LatticeErrorCode,
    readonly place: Place | undefined,
    readonly reason: string,
    readonly cure?: Cure,
  ) {
    super(code, wordsFor(place, reason, cure), place?.index === undefined ? {} : { index: place.index });
  }

  /** Returns the message, for an interface that has its own name for each setting. */
  wordedWith(names: Record<Setting, string>): string {
    return wordsFor(this.place, this.reason, this.cure && [names[this.cure[0]], this.cure[1]]);
  }
}

/** Quotes the start of a user's text for a message. */
export const quote = (text: string): string => JSON.stringify(text.length > 30 ? `${text.slice(0, 30)}…` : text);

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

const MAX_LISTED = 12;

export const listed = (items: string[]): string =>
  items.slice(0, MAX_LISTED).join(", ") + (items.length > MAX_LISTED ? ", …" : "");

export const badArgument = (cause: string): LatticeError => new LatticeError("INVALID_ARGUMENT", cause);

export const tooLarge = (cause: string): LatticeError => new LatticeError("TOO_LARGE", cause);
