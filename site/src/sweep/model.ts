// The paper's sweep, with every intermediate step kept so that it can be drawn. The answer
// that the page prints still comes from the package.
import { range, sum } from "../numbers.js";

export interface Fraction {
  index: number;
  /** The λ at which this coordinate rounds up: ½ less its fractional part. */
  at: number;
  bucket: number;
}

/** Candidate k has the first k fractions rounded up, and is the rounding for λ in [from, to). */
export interface Candidate {
  from: number;
  to: number;
  integers: number[];
  point: number[];
  squaredDistance: number;
  allowed: boolean;
  /** Whether Algorithm 2 looks at it. */
  measured: boolean;
}

export interface Sweep {
  y: number[];
  m: number;
  /** In the order in which they round up. */
  fractions: Fraction[];
  /** N + 1 of them: the last is the first again, with 1 added to every integer. */
  candidates: Candidate[];
  winner: Candidate;
  /** Runs of fractions whose order Algorithm 2 never learns. */
  unsorted: Fraction[][];
}

const centred = (values: number[]): number[] => values.map((value) => value - sum(values) / values.length);

function sweepOf(y: number[], m: number): Sweep {
  const size = y.length;
  const fractions = y
    .map((value, index) => ({ index, at: Math.round(100 * (0.5 - value + Math.round(value))) / 100 }))
    .map((fraction) => ({ ...fraction, bucket: Math.floor((fraction.at * size) / m) }))
    .sort((a, b) => a.at - b.at);
  const allows = (k: number): boolean => (sum(y.map(Math.round)) + k) % m === 0;
  const inBucketWith = (k: number): number[] =>
    range(1, size).filter((j) => allows(j) && fractions[j - 1]?.bucket === fractions[k - 1]?.bucket);

  const candidates = range(0, size).map((k): Candidate => {
    const integers = y.map(
      (value, i) => Math.round(value) + Number(fractions.slice(0, k).some(({ index }) => index === i)),
    );
    const point = centred(integers);
    const allowedInBucket = inBucketWith(k);
    return {
      from: fractions[k - 1]?.at ?? 0,
      to: fractions[k]?.at ?? 1,
      integers,
      point,
      squaredDistance: sum(y.map((value, i) => (value - (point[i] ?? 0)) ** 2)),
      allowed: allows(k),
      measured: k === allowedInBucket[0] || k === allowedInBucket.at(-1),
    };
  });

  const unsorted: Fraction[][] = [];
  for (const [k, fraction] of fractions.entries()) {
    if (candidates[k]?.measured || fraction.bucket !== fractions[k - 1]?.bucket) unsorted.push([]);
    unsorted.at(-1)?.push(fraction);
  }
  const winner = candidates
    .filter(({ measured }) => measured)
    .reduce((a, b) => (b.squaredDistance < a.squaredDistance ? b : a));
  return { y, m, fractions, candidates, winner, unsorted };
}

/** Returns the sweep of a random vector with distinct fractions and a clear winner. If `crowded`, the fractions fall in few buckets. */
export function sampleSweep(size: number, m: number, crowded: boolean, random: () => number): Sweep {
  for (;;) {
    const span = crowded ? Math.max(22, 2 * size) : 95;
    const first = 3 + Math.floor(random() * (96 - span));
    const hundredths = new Set<number>();
    while (hundredths.size < size) hundredths.add(first + Math.floor(random() * span));
    const sweep = sweepOf(
      [...hundredths].map((at) => (100 * Math.floor(random() * 5 - 2) + 50 - at) / 100),
      m,
    );
    const close = sweep.candidates
      .slice(1)
      .filter((c) => c.allowed && c.squaredDistance < sweep.winner.squaredDistance + 0.005);
    // Different numbers must not look alike at two decimals. Long or crowded vectors do not show these labels.
    const shown = [...sweep.y.map(Math.abs), ...sweep.candidates.slice(1).map((c) => Math.sqrt(c.squaredDistance))];
    if (size <= 12 && !crowded && new Set(shown.map((value) => value.toFixed(2))).size < shown.length) continue;
    // If the last candidate wins, plain rounding was right, and the example teaches nothing.
    if (close.length === 1 && (crowded || sweep.winner.to < 1)) return sweep;
  }
}
