// Turns the lines of CSV and its kin into a grid.
import { cellsOf, type Delimiter, joinWords } from "./cells.js";
import { type Grid, type Row, sampleOf } from "./grid.js";
import { isHeading, isRule, R_COLUMNS } from "./heading.js";
import { COMMENT_MARK, type Line } from "./lines.js";
import type { Preamble } from "./preamble.js";

export function delimitedGrid(
  lines: Iterable<Line>,
  preamble: Preamble,
  maxCells: number,
  hasChosenColumns: boolean,
): Grid {
  const { dialect, comment, data } = preamble;
  const { delimiter } = dialect;
  const firstLine = data[0]?.line ?? 1;
  const split = ({ text, line }: Line, by: Delimiter = delimiter): Row => {
    const { cells, unclosed } = cellsOf(text, R_COLUMNS.test(text) ? " " : by, maxCells);
    return { line, text, cells, unclosed };
  };
  const headings = preamble.headings.map((heading) => split(heading));

  // Words between spaces are one label, unless a heading has a name for each or the user counts columns.
  const headingLengths = new Set(headings.map(({ cells }) => cells.length));
  const joinsWords = ({ line, cells }: Row): boolean =>
    delimiter === " " && !hasChosenColumns && (line < firstLine || !headingLengths.has(cells.length));
  function* rowsOf(some: Iterable<Line>): Generator<Row> {
    for (const one of some) {
      if (one.kind === "comment") yield { line: one.line, text: one.text, cells: [], isComment: true };
      if (one.kind !== "content") continue;
      const row = split(one);
      yield joinsWords(row) ? { ...row, cells: joinWords(row.cells) } : row;
    }
  }

  const headersIn = (one: Line): Row[] => {
    // numpy.savetxt writes the header as it was given, whatever the delimiter.
    const by = ([",", delimiter] as const).findLast((mark) => mark !== " " && one.text.includes(mark)) ?? " ";
    // A mark with no space after it is part of the first name, or all of it.
    const bare = one.text.replace(new RegExp(`${COMMENT_MARK.source} +`), "");
    return [bare, one.text].map((text) => ({ ...split({ ...one, text }, by), isComment: true }));
  };
  const sample = sampleOf(rowsOf(data), firstLine);
  const isMarkdownHeader =
    delimiter === "|" && headings.every(({ text }) => !text.includes("|")) && isRule(sample[1]?.text ?? "");
  return {
    delimiter,
    headings,
    markedHeader: isMarkdownHeader ? sample[0] : undefined,
    commentHeaders: comment ? headersIn(comment) : [],
    sample: isMarkdownHeader ? sample.slice(2) : sample,
    rows: { [Symbol.iterator]: () => rowsOf(lines) },
    isText: ({ text }) => isHeading(text, dialect),
  };
}
