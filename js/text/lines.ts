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

/** Among tabs, a comma before a quote is part of a label. */
const ENDS_IN_QUOTES = /(?:^|\t|^(?!.*\t.*\t).*[,;]) *"[^"]*(?:""[^"]*)*$/;
/** A cell in quotes may open this far before the end of its line, and run on this far after it. */
const MAX_OPENING = 4000;
const MAX_RUN_ON = 100_000;
const CLOSES = /^[^"]*(?:""[^"]*)*"(?= *(?:[,;\t\r\n]|$))/;

const isOpen = (text: string): boolean =>
  text.includes('"') && text.split('"').length % 2 === 0 && ENDS_IN_QUOTES.test(text.slice(-MAX_OPENING));

/** Yields the lines that are neither blank nor passed over by `skip`. A break inside a cell's quotes ends no line. */
export function* linesOf(whole: string, { skip = 0, comments = true }: TableOptions): Generator<Line> {
  // A final Ctrl-Z is how DOS ended a file.
  const all = whole.slice(whole.startsWith("\ufeff") ? 1 : 0, whole.endsWith("\x1a") ? -1 : undefined);
  // Unicode's own separators are part of a label, unless the text has no other breaks.
  const rest = /[\r\n]/.test(all.trimEnd()) ? /[^\r\n]*/y : /[^\r\n\u0085\u2028\u2029]*/y;
  const endOf = (from: number): number => {
    rest.lastIndex = from;
    rest.test(all);
    return rest.lastIndex;
  };
  for (let start = 0, line = 1; start < all.length; line++) {
    let end = endOf(start);
    let text = all.slice(start, end);
    const first = line;
    const isComment = comments && COMMENT_MARK.test(text);
    for (let tail = text; !isComment && isOpen(tail); ) {
      const [runOn] = CLOSES.exec(all.slice(end, end + MAX_RUN_ON)) ?? [];
      if (!runOn) break;
      line += runOn.split(/\r\n?|\n/).length - 1;
      const closed = end + runOn.length;
      end = endOf(closed);
      tail = all.slice(closed, end);
      text = all.slice(start, end);
    }
    start = end + (all.startsWith("\r\n", end) ? 2 : 1);
    if (first <= skip) continue;
    if (isComment) yield { text, line: first, kind: "comment" };
    else if (!BLANK.test(text)) yield { text, line: first, kind: SEPARATORS.test(text) ? "separators" : "content" };
  }
}
