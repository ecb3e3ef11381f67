// Seeded inputs for the benchmarks, the tests and the site.
import { Lattice } from "coxeter-lattice";

export type Random = () => number;

/** Uniform numbers in [0, 1) with 53 random bits, from a Weyl sequence and a multiply-xorshift hash. */
export function seeded(seed: number): Random {
  let state = seed;
  const word = (): number => {
    state = (state + 0x9e3779b9) | 0;
    const a = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    const b = Math.imul(a ^ (a >>> 13), 0xc2b2ae35);
    return (b ^ (b >>> 16)) >>> 0;
  };
  return () => (word() + (word() >>> 11) / 2 ** 21) / 2 ** 32;
}

export function gaussian(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

export function fill(length: number, value: (i: number) => number): Float64Array<ArrayBuffer> {
  return new Float64Array(length).map((_, i) => value(i));
}

export function uniform(length: number, radius = 100, seed = 1): Float64Array<ArrayBuffer> {
  const random = seeded(seed);
  return fill(length, () => (2 * random() - 1) * radius);
}

/** Points of A_{size-1/m} plus Gaussian noise. */
export function nearPoints(length: number, size: number, m: number, sigma: number): Float64Array<ArrayBuffer> {
  const random = seeded(2);
  return new Lattice(size - 1, m).nearestBatch(uniform(length)).map((x) => x + sigma * gaussian(random));
}

function shuffled(values: Float64Array, random: Random): Float64Array {
  const keys = values.map(random);
  return Float64Array.from(
    [...values.keys()].sort((a, b) => (keys[a] ?? 0) - (keys[b] ?? 0)),
    (i) => values[i] ?? 0,
  );
}

/** Single vectors that could make a selection or a histogram slow. */
export const PATTERNS: Record<string, (size: number, random: Random) => Float64Array> = {
  random: (size) => uniform(size),
  "equal fractions": (size) => fill(size, (i) => (i % 7) + 0.25),
  "evenly spaced": (size) => fill(size, (i) => i / size),
  "evenly spaced, shuffled": (size, random) =>
    shuffled(
      fill(size, (i) => i / size),
      random,
    ),
  "one tight cluster": (size, random) => fill(size, (i) => (i % 7) + 1e-6 * random()),
  "100 tight clusters": (size, random) => fill(size, (i) => (i % 100) / 100 + 1e-7 * random()),
  "tight clusters of 10": (size, random) =>
    shuffled(
      fill(size, (i) => (i - (i % 10)) / size + 1e-8 * random()),
      random,
    ),
  "clusters within clusters": (size, random) =>
    fill(size, () =>
      [1, 2 ** -8, 2 ** -16, 2 ** -24].reduce((y, width) => y + (width * Math.floor(8 * random())) / 8, 0),
    ),
  sorted: (size) => uniform(size, 0.5).sort(),
  "organ pipe": (size) => fill(size, (i) => (2 * Math.min(i, size - i)) / size),
};

/** Gaussian vectors in which `outliers` coordinates are 30 standard deviations instead. */
export function gaussianVectors(count: number, length: number, outliers: number): Float64Array[] {
  const random = seeded(5);
  return Array.from({ length: count }, () => {
    const vector = fill(length, () => gaussian(random));
    for (let i = 0; i < outliers; i++) vector[Math.floor(random() * length)] = random() < 0.5 ? -30 : 30;
    return vector;
  });
}

/** Returns vectors as plain arrays of unboxed numbers, as literals and `JSON.parse` give them. Spreading a typed array would box each. */
export const plainRows = (flat: Float64Array | Float32Array, width: number): number[][] =>
  Array.from({ length: flat.length / width }, (_, v) =>
    Array.from({ length: width }, (_, i) => flat[v * width + i] as number),
  );
