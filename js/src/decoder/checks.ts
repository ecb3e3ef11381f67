// The checks of a decoder's input, and the errors for what the exports refuse.

import { checkInput, finiteUpTo, invalidValue, type Numbers } from "../arrays.js";
import { LatticeError } from "../errors.js";
import { MAX_COORDINATE } from "../limits.js";
import { type Batch, batchOf, invalidNumber, type Vectors } from "../rows.js";
import { Status } from "../wasm/exports.js";
import type { DecoderConfig } from "./config.js";
import { usualCoordinates } from "./names.js";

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
