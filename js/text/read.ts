// Reads rows from files as people save and paste them. The Worker, the command and the site share it.
//
// layout/ looks at the first lines, and guesses the record in layout.ts. Then rows/ reads a table by that record, or
// arrays/ a printed array, a batch at a time. They guess nothing, and keep no batch that they have yielded.
//
// Each line is read, refused, or counted as skipped. Where a file can be read in two ways, a notice names the lines and
// says how to choose the other way.
import { BracketReader } from "./arrays/bracketed.js";
import { RMatrixReader } from "./arrays/r-matrix.js";
import { Vectors } from "./arrays/vectors.js";
import { textOf } from "./decode.js";
import { withCure } from "./error.js";
import type { Layout } from "./layout.js";
import { type Line, linesOf } from "./lines.js";
import type { Log } from "./log.js";
import { commentMayBeRow } from "./rows/doubts.js";
import type { Batch } from "./rows/row.js";
import { type Gaps, TableReader } from "./rows/table.js";
import type { Source } from "./source.js";
import type { RowShape } from "./width.js";
import { isRule } from "./words.js";

export const NOT_ASCII = /[\x80-\uffff]/;

function noteEncoding({ text, line }: Line, { encoding: { name, doubt } }: Layout, { notices }: Log): void {
  if (doubt && NOT_ASCII.test(text)) notices.add(line, doubt);
  else if (name !== "utf-8" && text.includes("\ufffd"))
    notices.add(line, `not valid in ${name}, so a label may be garbled; check the charset`);
}

/** Yields the lines of the data, and logs the titles, the header and the comments. */
function* dataLines(source: Source, layout: Layout, log: Log): Generator<Line> {
  for (const one of linesOf(textOf(source, layout.encoding.name), layout)) {
    const { line, kind, text } = one;
    noteEncoding(one, layout, log);
    if (line >= layout.firstLine && kind !== "comment") yield one;
    else if (line === layout.header?.line || (kind === "content" && isRule(text))) log.skip(line);
    else if (kind !== "separators") log.lose(line);
    if (kind === "comment" && line !== layout.header?.line && commentMayBeRow(one, layout))
      log.notices.add(line, "skipped as a comment, but it could be a row; if so, set comments to false");
  }
}

/** Yields a text's rows, or throws a `TextError` at a cell that is wrong. */
export function* readBatches(source: Source, layout: Layout, shape: RowShape, gaps: Gaps, log: Log): Generator<Batch> {
  log.names = [...(layout.header?.names ?? [])];
  log.skipped += layout.skip;
  if (layout.skip > 0) log.firstLostLine = 1;
  const lines = dataLines(source, layout, log);
  const vectors = (): Vectors => new Vectors(layout, shape, log.notices);
  try {
    if (layout.form === "brackets") yield* new BracketReader(vectors()).read(lines);
    else if (layout.form === "r-matrix") yield* new RMatrixReader(vectors()).read(lines);
    else yield* new TableReader(layout, shape, gaps, log).read(lines);
  } catch (error) {
    throw withCure(error, layout.cures);
  }
}
