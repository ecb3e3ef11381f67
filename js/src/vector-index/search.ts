import type { Numbers } from "../arrays.js";
import { CHUNK, prepare, withIndex } from "./module.js";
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
  return withIndex(settings, (instance) => {
    const prepared = instance.memory.allocFloats(settings.dimensions);
    prepare(instance, prepared, "query", query, 0, settings.dimensions);
    return instance.memory.floats(prepared, settings.dimensions).slice();
  });
}

function scoreHeld({ settings, size, held }: Store, query: Float64Array, scores: Float64Array): void {
  const width = settings.dimensions;
  const chunk = Math.floor(CHUNK / width);
  withIndex(settings, ({ exports, memory, settings }) => {
    const vector = memory.allocFloats(width);
    const vectors = memory.allocFloats(CHUNK);
    const chunkScores = memory.allocFloats(chunk);
    memory.copyIn(vector, query, 0, width);
    for (let first = 0; first < size; first += chunk) {
      const count = Math.min(chunk, size - first);
      memory.copyIn(vectors, held, first * width, count * width);
      exports.scoreVectors(settings, chunkScores, vectors, vector, count);
      memory.copyOut(chunkScores, scores, first, count);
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
  const width = settings.dimensions;
  const each = recordBytes(settings);
  const chunk = Math.floor(CHUNK_BYTES / (each + 8));
  withIndex(settings, ({ exports, memory, settings }) => {
    const vector = memory.allocFloats(width);
    const meanValues = memory.allocFloats(width);
    const chunkScores = memory.allocFloats(chunk);
    const chunkRecords = memory.allocBytes(chunk * each);
    memory.copyIn(vector, query, 0, width);
    memory.copyIn(meanValues, mean.values, 0, width);
    memory.withScratch((scratch, scratchBytes) =>
      exports.prepareQuery(memory.report, scratch, scratchBytes, settings, vector, meanValues),
    );
    const prepared = memory.claimScratch();
    for (let first = 0; first < scores.length; first += chunk) {
      const count = Math.min(chunk, scores.length - first);
      memory
        .bytes(chunkRecords, count * each)
        .set(records.subarray((from + first) * each, (from + first + count) * each));
      exports.scoreRecords(prepared, chunkScores, chunkRecords, count);
      memory.copyOut(chunkScores, scores, first, count);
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
  const query = preparedQuery(store, given);
  const best = new Best(k, filter);
  const scores = new Float64Array(Math.min(size, SLAB));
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
