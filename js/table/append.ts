// The user's own table, with more columns.
import type { Batch } from "./batch.js";
import { BinNumbers } from "./bins.js";
import { type CsvWriter, numbered, pointNames, uniqueAmong } from "./csv.js";
import type { Decoder } from "./decoder.js";
import { cellsOf } from "./delimited.js";
import type { Addition } from "./settings.js";

/** New columns, with their numbers vector after vector. */
interface Columns {
  values: ArrayLike<number>;
  count: number;
  isPoint?: true;
}

export class Appender {
  readonly #bins: BinNumbers;
  readonly #emptyCells: string;

  /** Writes the header. */
  constructor(
    readonly decoder: Decoder,
    readonly additions: Addition[],
    readonly csv: CsvWriter,
    readonly write: (text: string) => void,
  ) {
    const { n, width } = decoder.shape;
    const { header, cellCount } = csv.layout;
    const names: Record<Addition, () => string[]> = {
      point: () => pointNames(csv.layout, width),
      coefficients: () => numbered("coefficient", n),
      distance: () => ["squared_distance"],
      bin: () => ["bin"],
    };
    const { cells = numbered("column", cellCount), number = 0, text = "" } = header ?? {};
    const added = uniqueAmong(
      cells,
      additions.flatMap((addition) => names[addition]()),
    );
    // A header that was a comment, or a cell short, is written anew.
    const written = cellsOf(text, csv.delimiter);
    const isAsWritten = written.length === cellCount && written[0] === cells[0];
    const own = csv.ownLine({ cells, number, text: isAsWritten ? text : "" }, false);
    write(`${[own, ...added.map((name) => csv.text(name))].join(csv.delimiter)}\n`);
    this.#emptyCells = csv.delimiter.repeat(added.length);
    this.#bins = new BinNumbers(n);
  }

  #newColumns(batch: Batch): Columns[] {
    const { decoder, additions } = this;
    const { n, width } = decoder.shape;
    // A point alone needs no coefficients, and so is not held to their limit.
    if (additions.every((addition) => addition === "point"))
      return [{ values: batch.decoded((vectors) => decoder.nearest(vectors)), count: width, isPoint: true }];
    const { points, coefficients, squaredDistances } = batch.decoded((vectors) => decoder.decode(vectors));
    const all: Record<Addition, Columns> = {
      point: { values: points, count: width, isPoint: true },
      coefficients: { values: coefficients, count: n },
      distance: { values: squaredDistances, count: 1 },
      bin: { values: additions.includes("bin") ? this.#bins.numbersOf(coefficients) : [], count: 1 },
    };
    return additions.map((addition) => all[addition]);
  }

  take(batch: Batch): void {
    const { csv } = this;
    const { lines, hasVector } = batch;
    const columns = this.#newColumns(batch);
    let text = "";
    let v = 0;
    for (const [i, line] of lines.entries()) {
      text += csv.ownLine(line, hasVector[i] as boolean);
      if (hasVector[i]) {
        for (const { values, count, isPoint } of columns)
          text += isPoint ? csv.point(values, v * count, count) : csv.numbers(values, v * count, count);
        v++;
      } else {
        text += this.#emptyCells;
      }
      text += "\n";
    }
    this.write(text);
  }
}
