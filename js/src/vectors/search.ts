import { copyIn, type Numbers } from "../arrays.js";
import { withMemory, withScratch } from "../runtime.js";
import { CHUNK, INDEX, packed, prepare } from "./job.js";
import { type Mean, recordBytes, type Store } from "./store.js";

/** What a search found, best first. */
export interface Matches {
  /** Each vector's position among all that were added. */
  ids: Uint32Array<ArrayBuffer>;
  /** Unbiased estimates of the metric, which can therefore stray beyond its range. */
  scores: Float64Array<ArrayBuffer>;
}

export type Filter = (id: number) => unknown;

/** Bytes of records copied at a time: few enough to stay in cache. */
const CHUNK_BYTES = 2 ** 17;
/** Vectors scored between turns of the filter, which must not run while the module holds the query. */
const SLAB = 2 ** 15;

/** Returns the query as the index takes it. That is a copy, which a filter cannot change. */
function preparedQuery({ settings }: Store, query: Numbers): Float64Array {
  return withMemory(INDEX, 8 * query.length, (rt, at) => {
    prepare(rt, at, settings, "query", query, 0, query.length);
    return rt.floats.slice(at / 8, at / 8 + query.length);
  });
}

function scoreHeld({ settings, size, held }: Store, query: Float64Array, scores: Float64Array): void {
  const width = settings.dimensions;
  const chunk = Math.floor(CHUNK / width);
  withMemory(INDEX, 8 * (width + CHUNK + chunk), (rt, queryAt) => {
    const [at, scoresAt] = [queryAt + 8 * width, queryAt + 8 * (width + CHUNK)];
    rt.floats.set(query, queryAt / 8);
    for (let first = 0; first < size; first += chunk) {
      const count = Math.min(chunk, size - first);
      copyIn(rt.floats, at, held, first * width, count * width);
      rt.wasm.compare(packed(settings), scoresAt, at, queryAt, count);
      scores.set(rt.floats.subarray(scoresAt / 8, scoresAt / 8 + count), first);
    }
  });
}

function scoreRecords(
  { settings, records }: Store,
  mean: Mean,
  query: Float64Array,
  from: number,
  scores: Float64Array,
): void {
  const [width, each] = [settings.dimensions, recordBytes(settings)];
  const chunk = Math.floor(CHUNK_BYTES / (each + 8));
  withMemory(INDEX, 16 * width + CHUNK_BYTES, (rt, queryAt, state) => {
    const [meanAt, scoresAt, at] = [queryAt + 8 * width, queryAt + 16 * width, queryAt + 16 * width + 8 * chunk];
    rt.floats.set(query, queryAt / 8);
    rt.floats.set(mean.values, meanAt / 8);
    withScratch(rt, state, (room) => rt.wasm.ask(state, room, packed(settings), queryAt, meanAt));
    for (let first = 0; first < scores.length; first += chunk) {
      const count = Math.min(chunk, scores.length - first);
      rt.bytes.set(records.subarray((from + first) * each, (from + first + count) * each), at);
      rt.wasm.scan(state, scoresAt, at, count);
      scores.set(rt.floats.subarray(scoresAt / 8, scoresAt / 8 + count), first);
    }
  });
}

/** The k highest scores of rising ids. It sorts whenever it has twice as many. */
class Best {
  #found: { id: number; score: number }[] = [];
  #bar = -Infinity;

  constructor(
    readonly k: number,
    readonly filter: Filter | undefined,
  ) {}

  offer(first: number, scores: Float64Array): void {
    const { filter } = this;
    for (let i = 0; i < scores.length; i++) {
      const score = scores[i] as number;
      if (score <= this.#bar || (filter && !filter(first + i))) continue;
      if (this.#found.push({ id: first + i, score }) === 2 * this.k)
        this.#bar = this.sorted().at(-1)?.score ?? -Infinity;
    }
  }

  sorted(): { id: number; score: number }[] {
    this.#found = this.#found.sort((a, b) => b.score - a.score || a.id - b.id).slice(0, this.k);
    return this.#found;
  }
}

export function search(store: Store, given: Numbers, k: number, filter: Filter | undefined): Matches {
  const { size, means, settings } = store;
  const [query, best, scores] = [
    preparedQuery(store, given),
    new Best(k, filter),
    new Float64Array(Math.min(size, SLAB)),
  ];
  if (means.length === 0) {
    scoreHeld(store, query, scores);
    best.offer(0, scores);
  }
  for (const [i, mean] of means.entries()) {
    const end = means[i + 1]?.start ?? size;
    for (let first = mean.start; first < end; first += SLAB) {
      const slab = scores.subarray(0, Math.min(SLAB, end - first));
      scoreRecords(store, mean, query, first, slab);
      best.offer(first, slab);
    }
  }
  const found = best.sorted();
  return {
    ids: Uint32Array.from(found, ({ id }) => id),
    // The module negates a squared distance, so that higher is always better.
    scores: Float64Array.from(found, ({ score }) => (settings.metric === "euclidean" ? 0 - score : score)),
  };
}
