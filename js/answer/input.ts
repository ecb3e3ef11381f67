// A user's file, text or .npy, as one kind of table.
import { LatticeError } from "coxeter-lattice";
import { isNpy, type NpyArray, readNpy } from "../text/arrays/npy.js";
import { addVector } from "../text/arrays/vectors.js";
import { TextError } from "../text/error.js";
import { arrayLayout, guessLayout } from "../text/layout/guess.js";
import type { Layout } from "../text/layout.js";
import type { Log } from "../text/log.js";
import type { Notices } from "../text/notices.js";
import type { TableOptions } from "../text/options.js";
import { readBatches } from "../text/read.js";
import { type Batch, Batcher } from "../text/rows/row.js";
import type { Gaps } from "../text/rows/table.js";
import { firstPieceOf, type Source } from "../text/source.js";
import type { RowShape } from "../text/width.js";

export interface Input {
  layout: Layout;
  /** A .npy file's array. Its lines are the numbers of its rows. */
  array: NpyArray | undefined;
  /** Reads the rows again from the start. */
  batches(gaps: Gaps, log: Log): Iterable<Batch>;
}

const MAX_NPY_BYTES = 2 ** 28;

function wholeOf(source: Source): Uint8Array {
  let length = 0;
  for (const piece of source) {
    length += piece.length;
    if (length > MAX_NPY_BYTES) throw new LatticeError("TOO_LARGE", "a .npy file may have 256 MiB; split it");
  }
  const bytes = new Uint8Array(length);
  let at = 0;
  for (const piece of source) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}

function* batchesOf({ values }: NpyArray, width: number, valueColumns: number[]): Generator<Batch> {
  const batcher = new Batcher(width);
  for (let row = 0; row * width < values.length; row++) {
    for (let i = 0; i < width; i++) batcher.vectors[batcher.end + i] = values[row * width + i] as number;
    addVector(batcher, row + 1, valueColumns);
    if (batcher.isFull) yield batcher.take();
  }
  yield batcher.take();
}

export function openInput(
  source: Source,
  shape: RowShape,
  options: TableOptions,
  maxNumbers: number,
  notices: Notices,
): Input {
  const request = { shape, options, notices };
  if (isNpy(firstPieceOf(source))) {
    const array = readNpy(wholeOf(source), shape, maxNumbers);
    const layout = arrayLayout(request);
    return { layout, array, batches: () => batchesOf(array, shape.width, layout.valueColumns) };
  }
  const layout = guessLayout(source, request);
  return { layout, array: undefined, batches: (gaps, log) => readBatches(source, layout, shape, gaps, log) };
}

/**
 * Runs a job on some of the input's vectors. If the library refuses a number, the error points at its cell.
 *
 * @param lineOf Gives the line of one of those vectors.
 */
export function withPlaces<Result>(
  { layout, array }: Input,
  vectors: Float64Array,
  width: number,
  lineOf: (vector: number) => number,
  job: (vectors: Float64Array) => Result,
): Result {
  try {
    return job(vectors);
  } catch (error) {
    if (!(error instanceof LatticeError)) throw error;
    const overflowing = /^vector (\d+)/.exec(error.message);
    const index = overflowing ? width * Number(overflowing[1]) : error.index;
    if (index === undefined) throw error;
    const line = lineOf(Math.floor(index / width));
    const column = (layout.coordinates[layout.holdsVectors ? 0 : index % width] ?? 0) + 1;
    const cause = error.message
      .replace(/^y\[\d+\] is [^;]+/, `the cell is ${vectors[index]}`)
      .replace(/^vector \d+(.*);.*/, "the row$1; ask for the point alone");
    if (!array) throw new TextError(error.code, { line, column }, cause);
    throw new LatticeError(error.code, `row ${line}, column ${column}: ${cause}`, {
      index: (line - 1) * width + column - 1,
    });
  }
}

/** {@link withPlaces} for a batch. */
export const decodeBatch = <Result>(
  input: Input,
  batch: Batch,
  width: number,
  job: (vectors: Float64Array) => Result,
): Result =>
  withPlaces(
    input,
    batch.vectors,
    width,
    (vector) => batch.rows.filter(({ hasVector }) => hasVector)[vector]?.line ?? 0,
    job,
  );
