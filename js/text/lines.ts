export interface Line {
  text: string;
  /** Counted from 1. */
  line: number;
}

const BREAK = /\r\n|[\n\r\u0085\u2028\u2029]/g;
const ENDS_IN_QUOTES = /(?:^|[,;\t]) *"[^"]*(?:""[^"]*)*$/;
/** A cell in quotes may run this far past the end of its line. */
const MAX_RUN_ON = 4000;
const CLOSES = /^[^"]*(?:""[^"]*)*"(?= *(?:[,;\t\r\n]|$))/;

const isOpen = (text: string): boolean =>
  text.includes('"') && text.split('"').length % 2 === 0 && ENDS_IN_QUOTES.test(text.slice(-MAX_RUN_ON));

/** Yields the lines of a text. A break inside a cell's quotes, as in a long remark, ends no line. */
export function* linesOf(whole: string): Generator<Line> {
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
