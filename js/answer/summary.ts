// A row for each bin, in order of first appearance.
import { LatticeError } from "coxeter-lattice";
import { NOT_ASCII } from "../text/read.js";
import type { Batch } from "../text/rows/row.js";
import { BinNumbers } from "./bins.js";
import { CsvWriter, PIECE_LENGTH } from "./csv.js";
import { decodeBatch } from "./input.js";
import type { Output, Task } from "./job.js";
import { byteOrderMark, pointNames, uniqueAmong } from "./names.js";
import { type Statistic, Tally } from "./statistics.js";
import { Survey } from "./survey.js";

function namesOf({ input: { layout }, decoder }: Task, statistics: Statistic[]): string[] {
  const columns = layout.valueColumns.values();
  const own = statistics.map(({ kind }) => {
    if (kind === "count") return kind;
    const column = columns.next().value as number;
    return `${kind}_${layout.header?.names[column]?.trim() || `column_${column + 1}`}`;
  });
  return ["bin", ...pointNames(layout, decoder.shape.width), ...own].map(uniqueAmong([]));
}

export function summarized(task: Task, statistics: Statistic[]): Output {
  const { input, decoder, guard, host, log } = task;
  const { n, width } = decoder.shape;
  const bins = new BinNumbers(n);
  const centres: number[] = [];
  const counts: number[] = [];
  const columns = statistics.map(({ kind }) => (kind === "count" ? undefined : new Tally(kind)));
  const tallies = columns.filter((tally) => tally !== undefined);

  function take(batch: Batch): void {
    const { points, coefficients, squaredDistances } = decodeBatch(input, batch, width, (vectors) =>
      decoder.decode(vectors),
    );
    for (let v = 0; v < squaredDistances.length; v++) {
      const bin = bins.numberOf(coefficients, v);
      if (bin === counts.length) {
        counts.push(0);
        for (let i = 0; i < width; i++) centres.push(points[v * width + i] as number);
      }
      (counts[bin] as number)++;
      for (let i = 0; i < tallies.length; i++)
        (tallies[i] as Tally).add(bin, batch.values[v * tallies.length + i] as number);
    }
    if (counts.length * (1 + tallies.length) > host.maxNumbers)
      throw new LatticeError(
        "TOO_LARGE",
        `a summary may have ${host.maxNumbers} values; use larger bins, or ask for fewer`,
      );
  }
  new Survey(input, decoder.shape, false, host, log).run("keep", take);

  const csv = CsvWriter.like(input.layout, guard);
  function* pieces(): Generator<string> {
    const header = namesOf(task, statistics)
      .map((name) => csv.text(name))
      .join(csv.delimiter);
    let text = `${byteOrderMark(input.layout, !NOT_ASCII.test(header))}${header}\n`;
    for (const [bin, count] of counts.entries()) {
      text += bin + csv.numbers(centres, bin * width, width);
      for (const tally of columns) {
        const value = tally ? tally.resultOf(bin) : count;
        text += csv.delimiter + (value === undefined ? "" : csv.number(value));
      }
      text += "\n";
      if (text.length < PIECE_LENGTH) continue;
      yield text;
      text = "";
    }
    if (text) yield text;
  }
  return { type: csv.type, pieces: pieces(), labelColumns: [] };
}
