// Checks a lattice and its options once, and holds them in the form that the exports take.

import { describe, describeLimit, invalidArgument, LatticeError } from "../errors.js";
import { MAX_GLUE_COORDINATES } from "../limits.js";
import { checkMagnitude, isKeyOf } from "../options.js";
import type { Floats, Opaque } from "../wasm/addresses.js";
import { AlgorithmCode, CoordinatesCode } from "../wasm/exports.js";
import { checkLattice } from "./names.js";

/**
 * How the nearest point is found. All give the same answer, and `auto` is the fastest.
 * `an-…` need m = n+1, `anstar-…` need m = 1, and `glue` needs (n+1)²/m ≤ 2^32.
 */
export type Algorithm =
  "auto" | "loglinear" | "linear" | "an-loglinear" | "an-linear" | "anstar-loglinear" | "anstar-linear" | "glue";

/** Whether a vector has n+1 numbers, as in the paper (`embedded`), or n (`intrinsic` and `helmert`). */
export type Coordinates = "embedded" | "intrinsic" | "helmert";

export interface DecoderConfig {
  readonly n: number;
  readonly m: number;
  readonly scale: number;
  readonly inverseScale: number;
  /** The numbers in one vector. */
  readonly width: number;
  readonly algo: Algorithm;
  readonly algorithmCode: AlgorithmCode;
  readonly coordinatesCode: CoordinatesCode;
  /** That function has no options, so its errors give other advice. */
  readonly isFromNearestPoint: boolean;
  /** The form for a scalar kernel: 0 if there is none, and UNKNOWN_FORM until the module has been asked. */
  form: number;
  /** The decoder that this config last used. */
  cached: CachedDecoder | undefined;
}

/** A decoder in the module's memory. The addresses are valid only while `generation` is that memory's. */
export interface CachedDecoder {
  readonly generation: number;
  readonly decoder: Opaque;
  /** Space for one vector, which saves a single call from allocating. */
  readonly vector: Floats;
  view: Float64Array;
}

export const UNKNOWN_FORM = -1;

const ALGORITHM_CODES: Record<Algorithm, AlgorithmCode> = {
  auto: AlgorithmCode.auto,
  loglinear: AlgorithmCode.logLinear,
  linear: AlgorithmCode.linear,
  "an-loglinear": AlgorithmCode.anLogLinear,
  "an-linear": AlgorithmCode.anLinear,
  "anstar-loglinear": AlgorithmCode.anStarLogLinear,
  "anstar-linear": AlgorithmCode.anStarLinear,
  glue: AlgorithmCode.glue,
};

const COORDINATES_CODES: Record<Coordinates, CoordinatesCode> = {
  embedded: CoordinatesCode.embedded,
  intrinsic: CoordinatesCode.intrinsic,
  helmert: CoordinatesCode.helmert,
};

function fits(algo: string, size: number, m: number): boolean {
  if (algo.startsWith("an-")) return m === size;
  if (algo.startsWith("anstar-")) return m === 1;
  return algo !== "glue" || (size * size) / m <= MAX_GLUE_COORDINATES;
}

function algorithmCodeFor(algo: Algorithm, n: number, m: number): AlgorithmCode {
  const isKnown = isKeyOf(ALGORITHM_CODES, algo);
  if (isKnown && fits(algo, n + 1, m)) return ALGORITHM_CODES[algo];
  let problem = isKnown ? "does not fit this lattice" : "is unknown";
  if (algo === "glue") problem = `is quadratic, and needs (n+1)²/m ≤ ${describeLimit(MAX_GLUE_COORDINATES)}`;
  const fitting = Object.keys(ALGORITHM_CODES).filter((other) => fits(other, n + 1, m));
  const message = `algorithm ${describe(algo)} ${problem}; for A_{${n}/${m}} use ${fitting.join(", ")}`;
  throw new LatticeError("INVALID_ALGORITHM", message);
}

export function makeConfig(
  n: number,
  m: number,
  algo: Algorithm,
  coordinates: Coordinates,
  scale: number,
  isFromNearestPoint = false,
): DecoderConfig {
  checkLattice(n, m);
  const algorithmCode = algorithmCodeFor(algo, n, m);
  if (!isKeyOf(COORDINATES_CODES, coordinates)) {
    throw invalidArgument(`coordinates must be "embedded", "intrinsic" or "helmert", not ${describe(coordinates)}`);
  }
  checkMagnitude(scale, "scale");
  return {
    n,
    m,
    scale,
    inverseScale: 1 / scale,
    width: coordinates === "embedded" ? n + 1 : n,
    algo,
    algorithmCode,
    coordinatesCode: COORDINATES_CODES[coordinates],
    isFromNearestPoint,
    form: algo === "auto" && n <= 3 ? UNKNOWN_FORM : 0,
    cached: undefined,
  };
}
