// The package against the plain JavaScript baseline, on one shape.
import { nearestPoint } from "coxeter-lattice";
import { runner } from "./contenders.js";
import { nearPoints, plainRows, uniform } from "./inputs.js";
import { checkAgreement, timeInterleaved } from "./timing.js";

export interface Shape {
  size: number;
  m: number;
  /** Lattice points plus noise of this σ, rather than uniform vectors. */
  sigma?: number;
  /** One `nearestPoint` call a vector, plain array in and out, rather than a batch. */
  single?: boolean;
  /** The least ratio that is promised. */
  target: number;
}

export const SHAPES: Shape[] = [
  { size: 9, m: 3, target: 8 },
  { size: 8, m: 4, target: 8 },
  { size: 12, m: 4, target: 6 },
  { size: 24, m: 4, target: 5 },
  { size: 100, m: 4, target: 3 },
  { size: 100, m: 25, target: 3 },
  ...[1, 4, 250, 1000].map((m) => ({ size: 1000, m, target: 4 })),
  { size: 100000, m: 4, target: 4 },
  { size: 1000, m: 4, sigma: 0.05, target: 3 },
  { size: 3, m: 3, single: true, target: 1.5 },
  { size: 9, m: 3, single: true, target: 1.5 },
  { size: 100, m: 4, single: true, target: 1.5 },
];

/** The sizes on both sides of each point at which auto changes its method or its sorting network. */
export const CLIFF_SIZES = [2, 3, 4, 6, 10, 14, 18, 34, 66, 130, 321, 322, 512, 2050, 20_000, 1_000_000];

/** Returns three values of m: 1, N, and the greatest divisor of N up to √N. */
export function spreadOfM(size: number): number[] {
  let middle = Math.floor(Math.sqrt(size));
  while (size % middle !== 0) middle--;
  return [...new Set([1, middle, size])];
}

export function label({ size, m, sigma, single }: Shape): string {
  const noise = sigma === undefined ? "" : `, σ = ${sigma}`;
  return `(${size}, ${m})${noise}${single ? ", one call" : ""}`;
}

/** Nanoseconds a vector. */
export interface Times {
  baseline: number;
  ours: number;
}

export function measure(shape: Shape, totalMs: number): Times {
  const { size, m, sigma } = shape;
  const count = Math.ceil(200_000 / size);
  const ys = sigma === undefined ? uniform(count * size) : nearPoints(count * size, size, m, sigma);
  const expected = new Float64Array(ys.length);
  const out = new Float64Array(ys.length);
  const vectors = shape.single ? plainRows(ys, size) : [];
  let latest: number[] = [];
  const oneByOne = (): void => {
    for (const y of vectors) latest = nearestPoint(y, size - 1, m);
  };

  const ours = shape.single ? oneByOne : runner("auto", size, m, ys, out);
  const [slow = 0, fast = 0] = timeInterleaved([runner("baseline", size, m, ys, expected), ours], totalMs);
  checkAgreement(expected, shape.single ? vectors.flatMap((y) => nearestPoint(y, size - 1, m)) : out, label(shape));
  if (shape.single) checkAgreement(expected.subarray(-size), latest, label(shape));
  return { baseline: (slow * 1e6) / count, ours: (fast * 1e6) / count };
}
