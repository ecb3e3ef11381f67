// VectorIndex against a plain loop. Node and Chromium both run this.
import { VectorIndex } from "coxeter-lattice";
import { gaussian, seeded } from "./inputs.js";
import { timeInterleaved } from "./timing.js";

export function toUnit(vectors: Float32Array, width: number): Float32Array {
  for (let at = 0; at < vectors.length; at += width) {
    const vector = vectors.subarray(at, at + width);
    const length = Math.sqrt(vector.reduce((sum, v) => sum + v * v, 0));
    vector.set(vector.map((v) => v / length));
  }
  return vectors;
}

export function gaussians(count: number, width: number, seed: number): Float32Array {
  const random = seeded(seed);
  return new Float32Array(count * width).map(() => gaussian(random));
}

/** The ids of the k greatest products with the query, by the loop that anyone would write. */
export function plainSearch(vectors: Float32Array, query: Float32Array, k: number): number[] {
  const width = query.length;
  const best: { id: number; score: number }[] = [];
  let threshold = -Infinity;
  for (let id = 0; id * width < vectors.length; id++) {
    const at = id * width;
    let score = 0;
    for (let i = 0; i < width; i++) score += (vectors[at + i] as number) * (query[i] as number);
    if (score <= threshold) continue;
    best.push({ id, score });
    best.sort((a, b) => b.score - a.score).splice(k);
    threshold = best[k - 1]?.score ?? threshold;
  }
  return best.map(({ id }) => id);
}

export const COUNT = 20_000;
export const WIDTH = 768;

export interface SearchTimes {
  /** Milliseconds a search: the plain loop's, at 1 bit, at 2 bits, and then each further opponent's. */
  searches: number[];
  /** Microseconds to add a vector, at 1 and 2 bits. */
  adds: number[];
}

export function timeSearches(
  totalMs: number,
  opponentsFor: (vectors: Float32Array, query: Float32Array) => (() => void)[] = () => [],
): SearchTimes {
  const vectors = toUnit(gaussians(COUNT, WIDTH, 1), WIDTH);
  const query = toUnit(gaussians(1, WIDTH, 2), WIDTH);
  const adds: number[] = [];
  const searches = ([1, 2] as const).map((bits) => {
    const index = new VectorIndex(WIDTH, { bits });
    const start = performance.now();
    index.add(vectors);
    adds.push(((performance.now() - start) * 1000) / COUNT);
    return () => index.search(query, 10);
  });
  return {
    adds,
    searches: timeInterleaved(
      [() => plainSearch(vectors, query, 10), ...searches, ...opponentsFor(vectors, query)],
      totalMs,
    ),
  };
}
