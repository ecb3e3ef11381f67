// The reader's second stage for CSV and its kin: lines to a grid of cells. The first line of data sets the delimiter.
import { cellsOf, type Delimiter, delimiterOf, joinWords } from "./cells.js";
import { type Grid, MAX_OTHER_CELLS, type Row, sampleOf } from "./grid.js";
import { isRule, R_COLUMNS } from "./heading.js";
import { COMMENT_MARK, type Line } from "./lines.js";
import type { Preamble } from "./preamble.js";

export function delimitedGrid(
  lines: Iterable<Line>,
  { headings, comment }: Preamble,
  first: Line,
  width: number,
  hasChosenColumns: boolean,
): Grid {
  const delimiter = delimiterOf(first.text, width);
  const split = ({ text, line, kind }: Line, by: Delimiter = delimiter): Row => {
    const { cells, unclosed } = cellsOf(text, R_COLUMNS.test(text) ? " " : by, width + MAX_OTHER_CELLS);
    return { line, text, cells, unclosed, isComment: kind === "comment" };
  };
  const headingRows = headings.map((heading) => split(heading));

  // Words between spaces are one label, unless a heading has a name for each or the user counts columns.
  const headingLengths = new Set(headingRows.map(({ cells }) => cells.length));
  const joinsWords = ({ line, cells: { length } }: Row): boolean =>
    delimiter === " " && !hasChosenColumns && length > width && (line < first.line || !headingLengths.has(length));
  const rows = {
    *[Symbol.iterator](): Generator<Row> {
      for (const one of lines) {
        if (one.kind === "separators") continue;
        const row = split(one);
        if (joinsWords(row)) row.cells = joinWords(row.cells);
        yield row;
      }
    },
  };

  const namesIn = (one: Line): Row => {
    const text = one.text.replace(COMMENT_MARK, "");
    // numpy.savetxt writes the header as it was given, whatever the delimiter.
    return split(
      { ...one, text },
      ([",", delimiter] as const).findLast((mark) => mark !== " " && text.includes(mark)) ?? " ",
    );
  };
  const sample = sampleOf(rows, first.line);
  const isMarkdownHeader =
    delimiter === "|" && headings.every(({ text }) => !text.includes("|")) && isRule(sample[1]?.text ?? "");
  return {
    delimiter,
    headings: headingRows,
    markedHeader: isMarkdownHeader ? sample[0] : undefined,
    comment: comment && namesIn(comment),
    sample: isMarkdownHeader ? sample.slice(2) : sample,
    rows,
  };
}
