// A row for each bin, in order of first appearance.
import type { Batch } from "./batch.js";
import { BinNumbers } from "./bins.js";
import { type CsvWriter, pointNames, uniqueAmong } from "./csv.js";
import type { Decoder } from "./decoder.js";
import { tooLarge } from "./error.js";
import { tidy } from "./number.js";
import { Tally } from "./statistics.js";

/** The summary is written in pieces of about this many characters, so that it is never one string. */
const PIECE_LENGTH = 2 ** 15;

export class Summarizer {
  readonly #bins: BinNumbers;
  readonly #centres: number[] = [];
  readonly #counts: number[] = [];
  /** A count needs none. */
  readonly #tallies: (Tally | undefined)[];

  constructor(
    readonly decoder: Decoder,
    readonly maxValues: number,
    readonly csv: CsvWriter,
    readonly write: (text: string) => void,
  ) {
    this.#bins = new BinNumbers(decoder.shape.n);
    this.#tallies = csv.layout.statistics.map(({ kind }) => (kind === "count" ? undefined : new Tally(kind)));
  }

  take(batch: Batch): void {
    const { width } = this.decoder.shape;
    const counts = this.#counts;
    const tallies = this.#tallies.filter((tally) => tally !== undefined);
    const { points, coefficients } = batch.decoded((vectors) => this.decoder.decode(vectors));
    const bins = this.#bins.numbersOf(coefficients);
    if (this.#bins.count * (1 + tallies.length) > this.maxValues)
      throw tooLarge(`a summary may have ${this.maxValues} values; use larger bins, or ask for fewer`);
    for (let v = 0; v < bins.length; v++) {
      const bin = bins[v] as number;
      if (bin === counts.length) {
        counts.push(0);
        for (let i = 0; i < width; i++) this.#centres.push(points[v * width + i] as number);
      }
      (counts[bin] as number)++;
      for (let i = 0; i < tallies.length; i++)
        (tallies[i] as Tally).add(bin, batch.values[v * tallies.length + i] as number);
    }
  }

  end(): void {
    const { csv } = this;
    const { width } = this.decoder.shape;
    const { statistics, header } = csv.layout;
    const items = statistics.map(({ kind, column }) =>
      column === undefined ? kind : `${kind}_${tidy(header?.cells[column] ?? "") || `column_${column + 1}`}`,
    );
    const names = uniqueAmong([], ["bin", ...pointNames(csv.layout, width), ...items]);
    let text = `${names.map((name) => csv.text(name)).join(csv.delimiter)}\n`;
    for (const [bin, count] of this.#counts.entries()) {
      text += bin + csv.point(this.#centres, bin * width, width);
      for (const tally of this.#tallies) {
        const value = tally ? tally.resultOf(bin) : count;
        text += value === undefined ? csv.delimiter : csv.numbers([value], 0, 1);
      }
      text += "\n";
      if (text.length < PIECE_LENGTH) continue;
      this.write(text);
      text = "";
    }
    this.write(text);
  }
}
