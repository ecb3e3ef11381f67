// Reading and decoding the visitor's vectors, off the main thread.
import { type Decoded, Lattice } from "coxeter-lattice";
import { isNpy, readNpy, writeNpy } from "../../../js/text/npy.js";
import type { TableOptions } from "../../../js/text/options.js";
import { PLAIN_READING, readFile, withPlaces } from "../../../js/text/read.js";
import type { Reading } from "../../../js/text/table.js";
import { withLabels } from "../../../js/text/write.js";
import { range, vectorOf } from "../numbers.js";
import type { Settings } from "./settings.js";

export interface Results extends Decoded, Reading {
  /** Each vector's line, or for a .npy file its number. */
  lines: Uint32Array;
  notice: string | undefined;
  /** The array's shape, if it came from a .npy file. */
  shape?: number[];
}

const MAX_NUMBERS = 2 ** 24;

export async function decodeFile(
  source: Blob,
  { n, m, ...latticeOptions }: Settings,
  options: TableOptions,
): Promise<Results> {
  const lattice = new Lattice(n, m, latticeOptions);
  const bytes = new Uint8Array(await source.arrayBuffer());
  if (isNpy(bytes)) {
    const { shape, values } = readNpy(bytes, lattice, MAX_NUMBERS);
    const lines = new Uint32Array(values.length / lattice.width).map((_, v) => v + 1);
    return { ...lattice.decode(values), ...PLAIN_READING, lines, notice: undefined, shape };
  }
  const table = readFile(bytes, lattice, MAX_NUMBERS, options);
  const { values: _values, lines, ...reading } = table;
  return { ...withPlaces(table, (ys) => lattice.decode(ys)), ...reading, lines: Uint32Array.from(lines) };
}

/** Returns the answer in the form that the vectors came in. */
export function writeFile({ lines, points, coefficients, squaredDistances, labels, shape }: Results): Blob {
  if (shape) return new Blob([writeNpy({ shape, values: points })]);
  const names = (letter: string, values: Float64Array): string =>
    range(1, values.length / lines.length)
      .map((i) => letter + i)
      .join();
  const head = withLabels(
    labels,
    ({ name, column }) => name || `column ${column}`,
    `${names("x", points)},${names("w", coefficients)},squaredDistance`,
  );
  const rows = Array.from(lines, (line, v) => {
    const numbers = [points, coefficients, squaredDistances].map((values) => vectorOf(values, v, lines.length));
    return `${line},${withLabels(labels, ({ cells }) => cells[v], numbers.join())}`;
  });
  // A spreadsheet reads UTF-8 only after a byte-order mark, which numbers alone do not need.
  const body = `line,${head}${rows.join("")}`;
  return new Blob([/\P{ASCII}/u.test(body) ? "\ufeff" : "", body], { type: "text/csv" });
}
