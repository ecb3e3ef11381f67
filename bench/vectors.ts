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

export const QUERIES = 500;
export const K = 10;
export const ALL_BITS = [1, 2, 3, 4] as const;
/** How many different queries a timing takes the mean of. */
export const TIMED_QUERIES = 10;

/** Gives COUNT + QUERIES vectors length 1, and takes the queries out, evenly spread. */
export function splitQueries(all: Float32Array, width: number): { vectors: Float32Array; queries: Float32Array[] } {
  const every = (COUNT + QUERIES) / QUERIES;
  const vectors = new Float32Array(COUNT * width);
  const queries: Float32Array[] = [];
  for (let i = 0; i < COUNT + QUERIES; i++) {
    const vector = toUnit(all.slice(i * width, (i + 1) * width), width);
    if (i % every === every - 1) queries.push(vector);
    else vectors.set(vector, (i - queries.length) * width);
  }
  return { vectors, queries };
}

/** The share of the true ids that are in the lists. */
export function recallOf(lists: Iterable<number>[], truths: number[][]): number {
  const hits = lists.flatMap((list, i) => [...list].filter((id) => truths[i]?.includes(id)));
  return hits.length / truths.flat().length;
}

/** Returns the milliseconds that each search takes. */
export const timeSearches = (
  searches: ((query: Float32Array) => unknown)[],
  queries: Float32Array[],
  totalMs: number,
): number[] =>
  timeInterleaved(
    searches.map((search) => () => queries.slice(0, TIMED_QUERIES).map(search)),
    totalMs,
  ).map((ms) => ms / TIMED_QUERIES);

/** Times the plain loop, and then the index at 1 and 2 bits, on Gaussian vectors. */
export function timeGaussian(totalMs: number): number[] {
  const { vectors, queries } = splitQueries(gaussians(COUNT + QUERIES, WIDTH, 1), WIDTH);
  const searches = ([1, 2] as const).map((bits) => {
    const index = new VectorIndex(WIDTH, { bits });
    index.add(vectors);
    return (query: Float32Array) => index.search(query, K);
  });
  return timeSearches([(query) => plainSearch(vectors, query, K), ...searches], queries, totalMs);
}
