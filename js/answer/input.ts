// A user's file, text or .npy, as one kind of table.
import { LatticeError } from "coxeter-lattice";
import { TextError } from "../text/error.js";
import { Notices } from "../text/notices.js";
import { isNpy, readNpy } from "../text/npy.js";
import type { TableOptions } from "../text/options.js";
import { PLAIN_READING, readFile, type Table } from "../text/read.js";
import type { RowShape } from "../text/width.js";

export interface Input extends Table {
  /** That of a .npy file, whose lines are the numbers of its rows. */
  shape?: number[];
  /** Whether the file starts with a byte-order mark, by which a spreadsheet knows its encoding. */
  isMarked: boolean;
}

export function readInput(bytes: Uint8Array, lattice: RowShape, maxNumbers: number, options: TableOptions): Input {
  if (!isNpy(bytes)) {
    const isMarked = /^(?:239,187|255,254|254,255)$/.test(bytes.subarray(0, 2).join());
    return { ...readFile(bytes, lattice, maxNumbers, options), isMarked };
  }
  const { shape, values } = readNpy(bytes, lattice, maxNumbers);
  const lines = Array.from({ length: values.length / lattice.width }, (_, row) => row + 1);
  return {
    ...PLAIN_READING,
    shape,
    values,
    lines,
    grid: undefined,
    mark: ".",
    notices: new Notices(),
    isMarked: false,
  };
}

/** Runs a job on the input's values. If the library refuses one, the error points at its cell. */
export function withPlaces<Result>(input: Input, job: (values: Float64Array) => Result): Result {
  const { values, lines, columns, shape } = input;
  try {
    return job(values);
  } catch (error) {
    if (!(error instanceof LatticeError) || error.index === undefined) throw error;
    const { code, index } = error;
    const width = values.length / lines.length;
    const line = lines[Math.floor(index / width)] ?? 0;
    const column = columns[index % width] ?? columns[0] ?? (index % width) + 1;
    const cause = error.message.replace(/^y\[\d+\]/, "the cell");
    if (shape) throw new LatticeError(code, `row ${line}, column ${column}: ${cause}`, { index });
    throw new TextError(code, { line, column }, cause);
  }
}
