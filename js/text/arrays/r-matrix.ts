// A matrix as R prints it. One that is too wide comes in blocks of columns.
import { quote, TextError } from "../error.js";
import type { Line } from "../lines.js";
import { looksLikeData } from "../number.js";
import type { Batch } from "../rows/row.js";
import { R_COLUMNS } from "../words.js";
import type { Vectors } from "./vectors.js";

/** The part of a row that one block holds. */
interface Piece {
  text: string;
  line: number;
}

const ROW = /^\s*\[(\d+),\]/;

export const opensRMatrix = (line: string): boolean => ROW.test(line);

export class RMatrixReader {
  /** Each row's pieces, by its number. */
  readonly #pieces: Piece[][] = [];
  #next = 0;
  #block = 0;

  constructor(readonly vectors: Vectors) {}

  #take({ text, line }: Line): void {
    const [start, number] = ROW.exec(text) ?? [];
    if (start === undefined) {
      const namesColumns = R_COLUMNS.test(text) || (/^\s[^[]*$/.test(text) && !text.split(/\s+/).some(looksLikeData));
      if (!namesColumns)
        throw new TextError("INVALID_VALUE", { line, column: 1 }, `${quote(text)} is no row of the matrix`);
      if (this.#next > 0) this.#block++;
      this.#next = 0;
      return;
    }
    if (this.#block === 0) this.#pieces.push([]);
    const pieces = this.#pieces[this.#next++];
    if (!pieces || (this.#block > 0 && Number(number) !== Number(ROW.exec(pieces[0]?.text ?? "")?.[1])))
      throw new TextError("INVALID_LENGTH", { line, column: 1 }, "this block's rows are not those of the first");
    pieces.push({ text, line });
  }

  /** A row is whole only after the last block, so all the lines are held. */
  *read(lines: Iterable<Line>): Generator<Batch> {
    const { vectors } = this;
    let lastLine = 1;
    for (const one of lines) {
      if (one.kind === "separators") continue;
      this.#take(one);
      lastLine = one.line;
    }
    if (this.#next === 0)
      throw new TextError("INVALID_VALUE", { line: lastLine, column: 1 }, "no rows follow these names");
    for (const pieces of this.#pieces) {
      for (const { text, line } of pieces) {
        const cells = text.replace(ROW, "").trim().split(/\s+/, vectors.layout.maxCells);
        for (const [i, cell] of cells.entries()) vectors.add(cell, line, i + 1);
      }
      vectors.endVector(pieces[0]?.line ?? 1);
      if (vectors.batcher.isFull) yield vectors.batcher.take();
    }
    yield vectors.batcher.take();
  }
}
