// Searching an index, and calling the user's filter between the module's searches.
import type { Numbers } from "../arrays.js";
import { invalidArgument } from "../errors.js";
import type { Struct } from "../wasm/addresses.js";
import { MATCH_LIST, type MatchList } from "../wasm/exports.js";
import type { Memory } from "../wasm/memory.js";
import type { Storage } from "./storage.js";

/** What a search found, best first. */
export interface Matches {
  ids: Uint32Array<ArrayBuffer>;
  /** Unbiased estimates of the metric, which can therefore stray beyond its range. */
  scores: Float64Array<ArrayBuffer>;
}

export type Filter = (id: number) => unknown;

/** This is more than any index holds, and fits in an int32. */
const MAX_K = 2 ** 30;

function readMatches(memory: Memory, list: Struct<MatchList>): Matches {
  const { pairs, count } = memory.readStruct(list, MATCH_LIST);
  const numbers = memory.floats(pairs, 2 * count);
  const ids = new Uint32Array(count);
  const scores = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    ids[i] = numbers[2 * i] as number;
    scores[i] = numbers[2 * i + 1] as number;
  }
  return { ids, scores };
}

export const has = (storage: Storage, id: number): boolean =>
  storage.use(({ exports }, image) => exports.hasVector(image, id) === 1);

export const idsOf = (storage: Storage): Uint32Array =>
  storage.use(({ exports, memory }, image) => {
    const list = memory.allocStruct(MATCH_LIST);
    memory.call(exports.listIds, list, image);
    return readMatches(memory, list).ids;
  });

/** A search whose arguments have been checked. */
export interface Search {
  storage: Storage;
  query: Numbers;
  /** NaN if there is none. */
  threshold: number;
}

/** Returns the k best matches, among some ids or among all. */
export const rank = ({ storage, query, threshold }: Search, k: number, among?: Uint32Array): Matches =>
  storage.use(({ exports, memory }, image) => {
    const { dimensions } = storage.state;
    const list = memory.allocStruct(MATCH_LIST);
    const vector = memory.allocFloats(dimensions);
    const ids = memory.allocFloats(among?.length ?? 0);
    memory.copyIn(vector, query, 0, dimensions);
    if (among) memory.copyIn(ids, among, 0, among.length);
    memory.call(exports.searchIndex, list, image, vector, Math.min(k, MAX_K), threshold, ids, among?.length ?? -1);
    return readMatches(memory, list);
  });

export const refuseAsync = (): never => {
  throw invalidArgument("filter must not be async, since a promise would let every id through");
};

/** Calls the filter in the way that ListLength, in lattice/internal/index, describes. */
export function rankFiltered(search: Search, k: number, filter: Filter): Matches {
  const { storage } = search;
  const firstNewId = storage.state.nextId;
  const editsBefore = storage.edits;
  const verdicts = new Map<number, boolean>();
  const passes = (id: number): boolean => {
    const isCandidate = id < firstNewId && (storage.edits === editsBefore || has(storage, id));
    const verdict = isCandidate && (verdicts.get(id) ?? filter(id));
    if (typeof (verdict as PromiseLike<unknown> | undefined)?.then === "function") refuseAsync();
    return Boolean(verdict);
  };
  for (let round = 0; ; round++) {
    const length = storage.use(({ exports }, image) => exports.listLength(image, Math.min(k, MAX_K), round));
    if (length === 0) break;
    const { ids, scores } = rank(search, length);
    const isEverything = ids.length < length || length >= storage.state.size;
    let count = 0;
    for (let i = 0; i < ids.length && count < k; i++) {
      const id = ids[i] as number;
      verdicts.set(id, passes(id));
      if (!verdicts.get(id)) continue;
      ids[count] = id;
      scores[count++] = scores[i] as number;
    }
    let passed = { ids: ids.slice(0, count), scores: scores.slice(0, count) };
    // The filter may have deleted or replaced a vector that it had passed.
    if (storage.edits !== editsBefore) passed = rank(search, k, passed.ids);
    if (passed.ids.length < count) break;
    if (count === k || isEverything) return passed;
  }
  return rank(search, k, idsOf(storage).filter(passes));
}
