// The checks of a decoder's input, and the errors for what the exports refuse.

import { checkInput, finiteUpTo, invalidValue, type Numbers } from "../arrays.js";
import { LatticeError } from "../errors.js";
import { MAX_COORDINATE } from "../limits.js";
import { type Batch, batchOf, invalidNumber, type Vectors } from "../rows.js";
import { Status } from "../wasm/exports.js";
import type { DecoderConfig } from "./config.js";

function wrongLength({ n, m, width }: DecoderConfig, rule: string, length: number): LatticeError {
  const isEmbedded = width > n;
  const otherWidth = isEmbedded ? n : n + 1;
  const fitsOther = length > 0 && length % otherWidth === 0;
  const hint = fitsOther
    ? `; for vectors of ${otherWidth}, use coordinates: "${isEmbedded ? "intrinsic" : "embedded"}"`
    : "";
  return new LatticeError("INVALID_LENGTH", `for A_{${n}/${m}} ${rule} ${width} numbers, not ${length}${hint}`);
}

export function checkVector(config: DecoderConfig, y: Numbers): void {
  checkInput(y, "y");
  if (y.length !== config.width) throw wrongLength(config, "y must have", y.length);
}

export const checkBatch = (config: DecoderConfig, ys: Vectors): Batch =>
  batchOf(ys, "y", config.width, (length, row) =>
    wrongLength(config, row === undefined ? "a batch must have a multiple of" : `y[${row}] must have`, length),
  );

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
