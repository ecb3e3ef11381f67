// The checks of a decoder's input, and the errors for what the exports refuse.

import { checkInput, finiteUpTo, invalidValue, type Numbers } from "../arrays.js";
import { invalidArgument, LatticeError } from "../errors.js";
import { MAX_COORDINATE } from "../limits.js";
import { type Batch, batchOf, invalidNumber, isRows, type Vectors } from "../rows.js";
import { Status } from "../wasm/exports.js";
import type { DecoderConfig } from "./config.js";

/** The usual way to write n numbers. In the plane, intrinsic coordinates would tilt the hexagons. */
const usualCoordinates = (n: number): string => (n === 2 ? "helmert" : "intrinsic");

/** Advice for vectors that would fit the lattice in other coordinates. */
function otherCoordinates({ n, width, isFromNearestPoint }: DecoderConfig): string {
  if (width === n)
    return `leave out any number that is no coordinate, or for vectors of ${n + 1}, use coordinates: "embedded"`;
  const option = `coordinates: "${usualCoordinates(n)}"`;
  return `for vectors of ${n}, use ${isFromNearestPoint ? `a Lattice with ${option}` : option}`;
}

function wrongLength(config: DecoderConfig, rule: string, length: number, isFlatBatch: boolean): LatticeError {
  const { n, m, width } = config;
  const otherWidth = width === n ? n + 1 : n;
  const fitsOther = isFlatBatch ? length % otherWidth === 0 : length === otherWidth;
  const hint = fitsOther ? `; ${otherCoordinates(config)}` : "";
  return new LatticeError("INVALID_LENGTH", `for A_{${n}/${m}} ${rule} ${width} numbers, not ${length}${hint}`);
}

export function checkVector(config: DecoderConfig, y: Numbers): void {
  checkInput(y, "y");
  if (y.length !== config.width) throw wrongLength(config, "y must have", y.length, false);
}

export const checkBatch = (config: DecoderConfig, ys: Vectors): Batch =>
  batchOf(ys, "y", config.width, (length, row) => {
    if (row === undefined) return wrongLength(config, "a batch must have a multiple of", length, true);
    return wrongLength(config, `y[${row}] must have`, length, false);
  });

/** For a lattice that was only named. "E8" suggests groups of 8, so a flat array must not be cut into nines unasked. */
export function checkNotFlat({ n, width }: DecoderConfig, ys: unknown): void {
  checkInput(ys, "y");
  const { length } = ys as Vectors;
  if (length <= width || length % width !== 0 || isRows(ys)) return;
  const choice = `"embedded" for vectors of ${width}, or "${usualCoordinates(n)}" for vectors of ${n}`;
  throw invalidArgument(`a flat array does not show where its vectors end; set coordinates to ${choice}`);
}

export const coordinateRule = (): string => `${finiteUpTo(MAX_COORDINATE)} in size after scaling`;

export const invalidCoordinate = (y: Numbers, index: number): LatticeError =>
  invalidValue(y, index, "y", coordinateRule());

/** The error for a chunk that starts at vector `first`. An export names a bad number by its place, and an overflow by its vector's. */
export function refusalOf(status: Status, batch: Batch, first: number, faultIndex: number): LatticeError {
  if (status === Status.value) return invalidNumber(batch, first * batch.width + faultIndex, coordinateRule());
  return coefficientOverflow(first + faultIndex);
}

export const coefficientOverflow = (vector: number): LatticeError =>
  new LatticeError("TOO_LARGE", `vector ${vector} has a coefficient of 2^53 or more; nearest() still finds its point`);
