// Cuts pieces of text into lines, and tells the blank ones and the comments from the rest.
import { type Delimiter, endsInQuotes } from "./cells.js";
import { countBreaks } from "./decode.js";
import { TextError } from "./error.js";

export interface Line {
  text: string;
  /** Counted from 1. */
  line: number;
  /** A line of separators alone is an empty row in a table, but punctuation in an array. */
  kind: "content" | "comment" | "separators";
}

export interface LineFormat {
  /** How many lines to pass over at the top. */
  skip: number;
  comments: boolean;
  /** Whether Unicode's own separators end lines. Otherwise they are part of a label. */
  hasUnicodeBreaks: boolean;
  /** With a delimiter, a break inside a cell's quotes ends no line. */
  delimiter: Delimiter | undefined;
}

const BLANK = /^(?:[^\S\t]|\u200b)*$|^```[a-z]*\s*$/;
const SEPARATORS = /^[\s,;|"\u200b]*$/;
/** Excel's errors, such as #N/A and #DIV/0!, are data. */
export const COMMENT_MARK = /^\s*(?:%|\/\/|#(?![A-Z/0]{2,9}[!?]|N\/A))/;
/** A line that starts so is plainly content. */
const PLAIN_START = /^"?[-\w]/;

const BREAK = /[\r\n]/g;
const ANY_BREAK = /[\r\n\u0085\u2028\u2029]/g;
const QUOTE = /"/g;
const NOT_SPACE = /[^ ]/g;

/** Half of the longest string that Node can hold. */
const MAX_LINE_LENGTH = 2 ** 28;
/** A cell in quotes may run on this far after the end of its first line. */
const MAX_RUN_ON = 2 ** 22;

/** The text that has not been cut into lines yet. Places count from its start. It reads more only when it must. */
class Unread {
  readonly #pieces: Iterator<string>;
  #text = "";
  #start = 0;

  constructor(pieces: Iterable<string>) {
    this.#pieces = pieces[Symbol.iterator]();
  }

  get #length(): number {
    return this.#text.length - this.#start;
  }

  /** Returns whether there was more. It adds half as much again, so that a long line is not copied for each piece. */
  #readMore(): boolean {
    const before = this.#length;
    const parts = [this.#text.slice(this.#start)];
    for (let added = 0; added <= before / 2; ) {
      const { done, value } = this.#pieces.next();
      if (done) break;
      parts.push(value);
      added += value.length;
    }
    if (parts.length === 1) return false;
    this.#text = parts.join("");
    this.#start = 0;
    return this.#length > before;
  }

  /** Returns the place of the next such character. Without one, it is the end of the text, or some place past `limit`. */
  find(character: RegExp, from: number, limit: number): number {
    for (let at = from; ; ) {
      character.lastIndex = this.#start + at;
      if (character.test(this.#text)) return character.lastIndex - 1 - this.#start;
      at = this.#length;
      if (at > limit || !this.#readMore()) return at;
    }
  }

  /** Returns nothing at the end of the text. */
  at(place: number): string | undefined {
    if (place >= this.#length) this.#readMore();
    return place < this.#length ? this.#text[this.#start + place] : undefined;
  }

  slice(from: number, to: number): string {
    return this.#text.slice(this.#start + from, this.#start + to);
  }

  drop(count: number): void {
    this.#start += Math.min(count, this.#length);
  }
}

/** Returns the place just after the quote that closes an open cell, or nothing if no quote does. */
function endOfOpenCell(unread: Unread, from: number, delimiter: Delimiter): number | undefined {
  const limit = from + MAX_RUN_ON;
  let quote = unread.find(QUOTE, from, limit);
  while (quote <= limit && unread.at(quote + 1) === '"') quote = unread.find(QUOTE, quote + 2, limit);
  if (quote > limit || unread.at(quote) !== '"') return undefined;
  const next = unread.at(delimiter === " " ? quote + 1 : unread.find(NOT_SPACE, quote + 1, limit));
  return next === undefined || next === delimiter || next === "\r" || next === "\n" ? quote + 1 : undefined;
}

/** Returns where a row ends, given the end of its first line. */
function endOfRow(unread: Unread, lineEnd: number, delimiter: Delimiter): number {
  let start = 0;
  let end = lineEnd;
  while (end <= MAX_LINE_LENGTH && endsInQuotes(unread.slice(start, end), delimiter)) {
    const closed = endOfOpenCell(unread, end, delimiter);
    if (closed === undefined) break;
    start = closed;
    end = unread.find(BREAK, closed, MAX_LINE_LENGTH);
  }
  return end;
}

function kindOfLine(text: string, comments: boolean): Line["kind"] | "blank" {
  if (PLAIN_START.test(text)) return "content";
  if (comments && COMMENT_MARK.test(text)) return "comment";
  if (BLANK.test(text)) return "blank";
  return SEPARATORS.test(text) ? "separators" : "content";
}

/** Yields the lines that are neither blank nor passed over by `skip`. */
export function* linesOf(pieces: Iterable<string>, format: LineFormat): Generator<Line> {
  const { skip, comments, delimiter } = format;
  const lineBreak = format.hasUnicodeBreaks ? ANY_BREAK : BREAK;
  const unread = new Unread(pieces);
  if (unread.at(0) === "\ufeff") unread.drop(1);
  for (let next = 1; unread.at(0) !== undefined; next++) {
    const line = next;
    let end = unread.find(lineBreak, 0, MAX_LINE_LENGTH);
    let text = unread.slice(0, end);
    // A quote in a comment opens nothing, but a first line that looks like a comment may be the header.
    if (delimiter && text.includes('"') && (line === skip + 1 || kindOfLine(text, comments) !== "comment")) {
      end = endOfRow(unread, end, delimiter);
      if (end > text.length) {
        text = unread.slice(0, end);
        next += countBreaks(text);
      }
    }
    if (end > MAX_LINE_LENGTH) throw new TextError("TOO_LARGE", { line, column: 1 }, "a line may have 2^28 characters");
    const ending = unread.at(end);
    // A final Ctrl-Z is how DOS ended a file.
    if (ending === undefined && text.endsWith("\x1a")) text = text.slice(0, -1);
    unread.drop(ending === "\r" && unread.at(end + 1) === "\n" ? end + 2 : end + 1);
    const kind = kindOfLine(text, comments);
    if (line > skip && kind !== "blank") yield { text, line, kind };
  }
}
