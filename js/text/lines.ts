// Cuts a text into lines, and tells the blank ones and the comments from the rest.
import type { TableOptions } from "./options.js";

export interface Line {
  text: string;
  /** Counted from 1. */
  line: number;
  /** A line of separators alone is an empty row in a table, but punctuation in an array. */
  kind: "content" | "comment" | "separators";
}

const BLANK = /^[\s\u200b]*$|^```[a-z]*\s*$/;
const SEPARATORS = /^[\s,;|"\u200b]*$/;
/** Excel's errors, such as #N/A and #DIV/0!, are data. */
export const COMMENT_MARK = /^\s*(?:%|\/\/|#(?![A-Z/0]{2,9}[!?]|N\/A))/;

const BREAK = /\r\n|[\n\r\u0085\u2028\u2029]/g;
const ENDS_IN_QUOTES = /(?:^|[,;\t]) *"[^"]*(?:""[^"]*)*$/;
/** A cell in quotes may open this far before the end of its line, and run on this far after it. */
const MAX_OPENING = 4000;
const MAX_RUN_ON = 100_000;
const CLOSES = /^[^"]*(?:""[^"]*)*"(?= *(?:[,;\t\r\n]|$))/;

const isOpen = (text: string): boolean =>
  text.includes('"') && text.split('"').length % 2 === 0 && ENDS_IN_QUOTES.test(text.slice(-MAX_OPENING));

/** Yields the lines of a text. A break inside a cell's quotes, as in a long remark, ends no line. */
export function* linesOf(whole: string): Generator<Omit<Line, "kind">> {
  // A final Ctrl-Z is how DOS ended a file.
  const text = whole.slice(whole.startsWith("\ufeff") ? 1 : 0, whole.endsWith("\x1a") ? -1 : undefined);
  const breaks = new RegExp(BREAK);
  let start = 0;
  let line = 1;
  let first = 1;
  let checkFrom = 0;
  let runsOnTo = 0;
  for (let found = breaks.exec(text); found; found = breaks.exec(text)) {
    const { index } = found;
    line++;
    if (index < runsOnTo) continue;
    const closing = isOpen(text.slice(checkFrom, index)) && CLOSES.exec(text.slice(index, index + MAX_RUN_ON));
    if (closing) {
      checkFrom = runsOnTo = index + closing[0].length;
      continue;
    }
    yield { text: text.slice(start, index), line: first };
    checkFrom = start = breaks.lastIndex;
    first = line;
  }
  yield { text: text.slice(start), line: first };
}

/** Returns the lines that are neither blank nor passed over by `skip`. They can be iterated many times. */
export function contentLines(whole: string, { skip = 0, comments = true }: TableOptions): Iterable<Line> {
  return {
    *[Symbol.iterator](): Generator<Line> {
      for (const { text, line } of linesOf(whole)) {
        if (line <= skip || BLANK.test(text)) continue;
        if (comments && COMMENT_MARK.test(text)) yield { text, line, kind: "comment" };
        else yield { text, line, kind: SEPARATORS.test(text) ? "separators" : "content" };
      }
    },
  };
}
