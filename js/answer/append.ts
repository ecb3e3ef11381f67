// The user's own table, with more columns.
import { type Decoded, LatticeError } from "coxeter-lattice";
import { Log } from "../text/log.js";
import type { Batch } from "../text/rows/row.js";
import { cellsNeeded } from "../text/words.js";
import { BinNumbers, MAX_BINS } from "./bins.js";
import { CsvWriter, PIECE_LENGTH } from "./csv.js";
import { decodeBatch } from "./input.js";
import type { Addition, Output, Task } from "./job.js";
import { byteOrderMark, numbered, pointNames, uniqueAmong } from "./names.js";
import { Survey } from "./survey.js";

/** A long header, or one stray cell far to the right, could pad a small file to gigabytes. */
const MAX_PADDING_CELLS = 2 ** 24;

/** New columns, with their numbers vector after vector. */
interface Columns {
  values: ArrayLike<number>;
  count: number;
}

function namesOf(addition: Addition, { input, decoder: { shape } }: Task): string[] {
  switch (addition) {
    case "point":
      return pointNames(input.layout, shape.width);
    case "coefficients":
      return numbered("coefficient", shape.n);
    case "distance":
      return ["squared_distance"];
    case "bin":
      return ["bin"];
  }
}

/** Decodes a batch. Without `bins`, it only checks that it can. */
function newColumns({ input, decoder }: Task, batch: Batch, additions: Addition[], bins?: BinNumbers): Columns[] {
  const { n, width } = decoder.shape;
  // A point alone needs no coefficients, and so is not held to their limit.
  if (additions.every((addition) => addition === "point"))
    return [{ values: decodeBatch(input, batch, width, (vectors) => decoder.nearest(vectors)), count: width }];
  const decoded: Decoded = decodeBatch(input, batch, width, (vectors) => decoder.decode(vectors));
  const { points, coefficients, squaredDistances } = decoded;
  const numbers: number[] = [];
  if (bins && additions.includes("bin"))
    for (let v = 0; v < squaredDistances.length; v++) numbers.push(bins.numberOf(coefficients, v));
  const all: Record<Addition, Columns> = {
    point: { values: points, count: width },
    coefficients: { values: coefficients, count: n },
    distance: { values: squaredDistances, count: 1 },
    bin: { values: numbers, count: 1 },
  };
  return additions.map((addition) => all[addition]);
}

/** Returns how many columns of the user's own the answer has. */
function ownLength({ input: { layout }, log }: Task, { labelColumns, rowCount, cellCount }: Survey): number {
  const length = Math.max(log.names.length, cellsNeeded(layout.coordinates), (labelColumns.at(-1) ?? -1) + 1);
  const empty = length - layout.coordinates.length - labelColumns.length;
  if (empty * rowCount - cellCount > MAX_PADDING_CELLS)
    throw new LatticeError("TOO_LARGE", `${empty} columns are empty, and the limit is 2^24 such cells; remove them`);
  return length;
}

function headerLine(task: Task, csv: CsvWriter, length: number, added: string[]): string {
  const { names } = task.log;
  const written = task.input.layout.header?.written ?? [];
  const unique = uniqueAmong(names);
  const own = Array.from({ length }, (_, i) => {
    const name = names[i];
    return name === undefined ? unique(`column_${i + 1}`) : csv.ownCell(name, written[i] ?? name);
  });
  return [...own, ...added.map((name) => csv.text(unique(name)))].join(csv.delimiter);
}

export function appended(task: Task, additions: Addition[]): Output {
  const { input, decoder, guard, host, log } = task;
  const { layout } = input;
  const { n, width } = decoder.shape;
  const survey = new Survey(input, decoder.shape, guard, host, log).run("keep", (batch) =>
    newColumns(task, batch, additions),
  );
  const bins = new BinNumbers(n);
  // Only so many rows can have too many bins, and that refusal too must come before the answer.
  if (survey.vectorCount > MAX_BINS && additions.includes("bin"))
    for (const batch of input.batches("keep", new Log())) newColumns(task, batch, additions, bins);

  const csv = CsvWriter.like(layout, guard);
  const length = ownLength(task, survey);
  const added = additions.flatMap((addition) => namesOf(addition, task));
  const emptyCells = csv.delimiter.repeat(added.length);
  const isArray = layout.form === "brackets" || layout.form === "r-matrix";

  function* pieces(): Generator<string> {
    let text = `${byteOrderMark(layout, survey.isAscii)}${headerLine(task, csv, length, added)}\n`;
    for (const batch of input.batches("keep", new Log())) {
      const columns = newColumns(task, batch, additions, bins);
      let v = 0;
      for (const row of batch.rows) {
        text += isArray
          ? csv.numbers(batch.vectors, v * width, width).slice(1)
          : csv.ownRow(row, length, survey.hasFormula);
        if (row.hasVector) {
          for (const { values, count } of columns) text += csv.numbers(values, v * count, count);
          v++;
        } else {
          text += emptyCells;
        }
        text += "\n";
        if (text.length < PIECE_LENGTH) continue;
        yield text;
        text = "";
      }
    }
    if (text) yield text;
  }
  return { type: csv.type, pieces: pieces(), labelColumns: survey.labelColumns };
}
