// The checks of a decoder's input, and the errors for what the exports refuse.

import { checkInput, finiteUpTo, invalidValue, type Numbers } from "../arrays.js";
import { LatticeError } from "../errors.js";
import { MAX_COORDINATE } from "../limits.js";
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

/** Returns the number of vectors in a batch. */
export function checkBatch(config: DecoderConfig, ys: Numbers): number {
  checkInput(ys, "y");
  const { length } = ys;
  if (length % config.width === 0) return length / config.width;
  // An array of arrays usually has the wrong length too, but that is not the cause.
  if (typeof ys[0] !== "number") throw invalidCoordinate(ys, 0);
  throw wrongLength(config, "a batch must have a multiple of", length);
}

export const invalidCoordinate = (ys: Numbers, index: number): LatticeError =>
  invalidValue(ys, index, "y", `${finiteUpTo(MAX_COORDINATE)} in size after scaling`);

export const coefficientOverflow = (vector: number): LatticeError =>
  new LatticeError("TOO_LARGE", `vector ${vector} has a coefficient of 2^53 or more; nearest() still finds its point`);
