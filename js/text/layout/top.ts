// Cuts the first lines of a delimited text into cells.
import { cellsOf, type Delimiter } from "../cells.js";
import type { Format } from "../layout.js";
import { COMMENT_MARK, type Line } from "../lines.js";
import { rowOf } from "../rows/delimited.js";
import type { Row } from "../rows/row.js";
import { isRule, R_COLUMNS } from "../words.js";
import type { Dialect } from "./dialect.js";
import type { Top } from "./header.js";
import { isHeading } from "./heading.js";
import type { Preamble } from "./preamble.js";
import { firstRows } from "./sample.js";

export const headingOf = (line: Line, format: Format): Row =>
  rowOf(line, {
    ...format,
    delimiter: R_COLUMNS.test(line.text) ? " " : format.delimiter,
    joinsWordsExceptAt: undefined,
  });

/** Reads a comment as a header. Its mark stays with the first name. */
function commentAsHeader(comment: Line, format: Format): Row {
  const { text } = comment;
  // numpy.savetxt writes the header as it was given, whatever the delimiter.
  const candidates: Delimiter[] = [format.delimiter ?? ",", ","];
  const delimiter = candidates.find((one) => one !== " " && text.includes(one)) ?? " ";
  if (delimiter === format.delimiter && delimiter !== " ") return headingOf(comment, format);
  const [mark = ""] = new RegExp(`${COMMENT_MARK.source} *`).exec(text) ?? [];
  const [first = "", ...rest] = cellsOf(text.slice(mark.length), delimiter, format.maxCells).cells;
  const cells = [mark + first, ...rest];
  return { ...headingOf(comment, format), cells, written: cells };
}

function* rowsOf(lines: Line[], format: Format): Generator<Row> {
  for (const line of lines) yield rowOf(line, format);
}

export interface FirstRows {
  top: Top;
  /** The first rows of the data, with any lines of text among them. */
  all: Row[];
  /** The top row of a Markdown table, which the rule beneath it marks as the header. */
  markdownHeader: Row | undefined;
}

export function cutTop(preamble: Preamble, dialect: Dialect, format: Format): FirstRows {
  const headings = preamble.headings.map((line) => headingOf(line, format));
  const all = firstRows(rowsOf(preamble.data, format));
  const isMarkdown = format.delimiter === "|" && headings.every(({ text }) => !text.includes("|"));
  const markdownHeader = isMarkdown && isRule(all[1]?.text ?? "") ? all[0] : undefined;
  const data = markdownHeader ? all.slice(2) : all;
  // A footer, or other text among the rows, says nothing of their layout. In an even table, any row with a number does.
  const isRow = ({ text }: Row): boolean => (dialect.isEven && /\d/.test(text)) || !isHeading(text, dialect);
  const rows = data.filter((row, i) => i === 0 || isRow(row));
  const comment = preamble.comment && commentAsHeader(preamble.comment, format);
  return { top: { isSpaced: format.delimiter === " ", headings, comment, rows }, all: data, markdownHeader };
}
