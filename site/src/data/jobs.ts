// Reading and decoding the visitor's vectors, off the main thread.
import { type Decoded, Lattice } from "coxeter-lattice";
import { decodeText } from "../../../js/text/encoding.js";
import { readVectors, withPlaces } from "../../../js/text/read.js";
import { range, vectorOf } from "../numbers.js";
import type { Settings } from "./settings.js";

export interface Results extends Decoded {
  lines: Uint32Array;
  skipped: number;
}

const MAX_NUMBERS = 2 ** 24;

export async function decodeFile(source: Blob, { n, m, algo, coordinates }: Settings): Promise<Results> {
  const lattice = new Lattice(n, m, { algo, coordinates });
  const table = readVectors(decodeText(new Uint8Array(await source.arrayBuffer())), lattice, MAX_NUMBERS);
  return {
    ...withPlaces(table, (ys) => lattice.decode(ys)),
    lines: Uint32Array.from(table.lines),
    skipped: table.skipped,
  };
}

export function writeCsv({ lines, points, coefficients, squaredDistances }: Results): Blob {
  const names = (letter: string, values: Float64Array): string =>
    range(1, values.length / lines.length)
      .map((i) => letter + i)
      .join();
  const rows = Array.from(
    lines,
    (line, v) =>
      `${line},${[points, coefficients, squaredDistances].map((values) => vectorOf(values, v, lines.length))}\n`,
  );
  return new Blob([`line,${names("x", points)},${names("w", coefficients)},squaredDistance\n`, rows.join("")], {
    type: "text/csv",
  });
}
