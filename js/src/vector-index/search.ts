// Searching an index, and calling the user's filter between the module's searches.
import { asTyped, checkInput, invalidValue, type Numbers } from "../arrays.js";
import { describe, invalidArgument } from "../errors.js";
import type { Struct } from "../wasm/addresses.js";
import { MATCH_LIST, type MatchList, Status } from "../wasm/exports.js";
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
  /** The ids that the search is confined to, if it is. */
  ids: Numbers | undefined;
}

/** Returns a user's ids as an array. `rank` checks its elements. */
export function listOf(ids: Numbers | ReadonlySet<number> | undefined): Numbers {
  if (ids === undefined)
    throw invalidArgument("ids is undefined; give [] to find nothing, or leave it out to search all");
  if (Object.prototype.toString.call(ids) === "[object Set]") return [...(ids as ReadonlySet<number>)];
  if (!Array.isArray(ids) && !ArrayBuffer.isView(ids))
    throw invalidArgument(`ids must be an array, a typed array or a Set, not ${describe(ids)}`);
  checkInput(ids, "ids");
  return ids as Numbers;
}

/** Returns the k best matches, among some ids or among all. If one of those is no integer, it returns its index. */
const tryRank = ({ storage, query, threshold, ids: among }: Search, k: number): Matches | number =>
  storage.use(({ exports, memory }, image) => {
    const { dimensions } = storage.state;
    const list = memory.allocStruct(MATCH_LIST);
    const vector = memory.allocFloats(dimensions);
    const ids = memory.allocFloats(among?.length ?? 0);
    memory.copyIn(vector, query, 0, dimensions);
    if (among) memory.copyIn(ids, among, 0, among.length);
    const most = Math.min(k, MAX_K);
    const status = memory.call(exports.searchIndex, list, image, vector, most, threshold, ids, among?.length ?? -1);
    return status === Status.none ? readMatches(memory, list) : memory.faultIndex;
  });

export function rank(search: Search, k: number): Matches {
  const { ids } = search;
  const found = tryRank({ ...search, ids: ids && asTyped(ids) }, k);
  if (typeof found === "number") throw invalidValue(ids as Numbers, found, "ids", "an integer");
  return found;
}

export const refuseAsync = (): never => {
  throw invalidArgument("filter must not be async, since a promise would let every id through");
};

/** Calls the filter in the way that ListLength, in lattice/internal/index, describes. */
export function rankFiltered(search: Search, k: number, filter: Filter): Matches {
  if (!Number.isNaN(search.threshold)) {
    // A threshold would end the rounds early, and so could change what the screen misses.
    const { ids } = rankFiltered({ ...search, threshold: Number.NaN }, k, filter);
    return rank({ ...search, ids }, k);
  }
  const { storage } = search;
  const candidates = search.ids?.length ?? MAX_K;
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
    const length = storage.use(({ exports }, image) =>
      exports.listLength(image, Math.min(k, MAX_K), round, candidates),
    );
    if (length === 0) break;
    const { ids, scores } = rank(search, length);
    const isEverything = ids.length < length || length >= Math.min(candidates, storage.state.size);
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
    if (storage.edits !== editsBefore) passed = rank({ ...search, ids: passed.ids }, k);
    if (passed.ids.length < count) break;
    if (count === k || isEverything) return passed;
  }
  const known = search.ids ? rank(search, candidates).ids : idsOf(storage);
  return rank({ ...search, ids: known.filter(passes) }, k);
}
