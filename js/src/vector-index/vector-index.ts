import { asBytes, type Numbers, type StoredBytes } from "../arrays.js";
import { describe, invalidArgument, LatticeError, refusalToCopy } from "../errors.js";
import { MAX_INDEX_BITS, MAX_INDEX_DIMENSIONS, MAX_INDEX_ID } from "../limits.js";
import { checkInteger, checkOptions } from "../options.js";
import type { Vectors } from "../rows.js";
import { Status } from "../wasm/exports.js";
import { create, open, write } from "./file.js";
import { has, idsOf, listOf, type Matches, rank, rankFiltered, refuseAsync } from "./search.js";
import type { Storage } from "./storage.js";
import { check, insert, manyVectors, oneVector } from "./vectors.js";

/** What a `VectorIndex` scores by. For `euclidean` that is the squared distance, and lower is better. */
export type Metric = "cosine" | "dot" | "euclidean";

/** Options for a {@link VectorIndex}. */
export interface VectorIndexOptions {
  /** Bits a coordinate. The default is 2. Below 16 dimensions the index keeps float32s instead, and is exact. */
  bits?: 1 | 2 | 3 | 4 | undefined;
  /** The default is `"cosine"`. */
  metric?: Metric | undefined;
}

/** Options for `VectorIndex.search`. */
export interface SearchOptions {
  /**
   * Only these ids are found, which is much quicker than a filter that few pass. Unknown and repeated ids are harmless.
   * `undefined` is refused, since a failed look-up of a user's ids must not find everyone's.
   */
  ids?: Numbers | ReadonlySet<number>;
  /** Only ids for which it gives a truthy value are found. It is called at most once for an id, and may not be async. */
  filter?: ((id: number) => unknown) | undefined;
  /** The worst score to return: the least for the cosine and the dot product, and the greatest for the squared distance. */
  threshold?: number | undefined;
}

/** In the order of their codes. */
const METRICS: readonly Metric[] = ["cosine", "dot", "euclidean"];

const checkId = (id: number): void => checkInteger(id, "id", 0, MAX_INDEX_ID);

/** Takes what `fromBytes` has opened to the constructor, whose parameters are public. */
let opened: Storage | undefined;

/**
 * Searches compressed vectors, by a flat scan. There is no training step, and nothing to free.
 * Every method throws a {@link LatticeError} for bad input, and then leaves the index as it was.
 *
 * @example
 * const index = new VectorIndex(768);
 * index.add(embeddings); // an array of vectors, which get the ids 0, 1, 2, …
 * index.set(42, embedding);
 * const { ids, scores } = index.search(query, 10);
 */
export class VectorIndex {
  readonly #storage: Storage;
  /** Throws, since JSON would lose the vectors. Use {@link toBytes}. */
  readonly toJSON: () => never = refusalToCopy("store or send its toBytes()");

  /** @param dimensions The numbers in one vector, from 1 to 16,384. */
  constructor(dimensions: number, options: VectorIndexOptions = {}) {
    checkInteger(dimensions, "dimensions", 1, MAX_INDEX_DIMENSIONS);
    checkOptions(options, ["bits", "metric"]);
    const { bits = 2, metric = "cosine" } = options;
    checkInteger(bits, "bits", 1, MAX_INDEX_BITS);
    if (!METRICS.includes(metric))
      throw invalidArgument(`metric must be "cosine", "dot" or "euclidean", not ${describe(metric)}`);
    this.#storage = opened ?? create(dimensions, bits, METRICS.indexOf(metric));
  }

  /** Opens what `toBytes` gave, in this or an earlier release, or in Go. It keeps no reference to the bytes. */
  static fromBytes(bytes: StoredBytes): VectorIndex {
    opened = open(asBytes(bytes));
    const index = new VectorIndex(1);
    opened = undefined;
    return index;
  }

  /** The number of vectors. */
  get size(): number {
    return this.#storage.state.size;
  }

  /** The numbers in one vector. */
  get dimensions(): number {
    return this.#storage.state.dimensions;
  }

  /** The bits that each coordinate is stored in. */
  get bits(): 1 | 2 | 3 | 4 {
    return this.#storage.state.bits as 1 | 2 | 3 | 4;
  }

  get metric(): Metric {
    return METRICS[this.#storage.state.metric] as Metric;
  }

  /**
   * Appends an array of vectors, one vector, or vectors end to end in a `Float32Array` or a `Float64Array`. Their ids follow
   * the highest that the index has ever used, and are returned. An index may hold up to 1 GiB of codes.
   */
  add(vectors: Vectors): Uint32Array<ArrayBuffer> {
    const parts = manyVectors(vectors, this.dimensions);
    const count = parts.reduce((sum, { values }) => sum + values.length, 0) / this.dimensions;
    const { nextId } = this.#storage.state;
    if (nextId + count - 1 > MAX_INDEX_ID)
      throw new LatticeError("TOO_LARGE", `the ids would pass ${MAX_INDEX_ID}; choose them with set`);
    insert(this.#storage, parts, nextId, count);
    const ids = new Uint32Array(count);
    for (let i = 0; i < count; i++) ids[i] = nextId + i;
    return ids;
  }

  /** Gives the index a vector with this id, in place of any that it has. An id is an integer from 0 to 2^32 − 1. */
  set(id: number, vector: Numbers): this {
    checkId(id);
    const part = oneVector(vector, "vector", this.dimensions);
    insert(this.#storage, [part], id, this.has(id) ? 0 : 1);
    return this;
  }

  /** Returns the vector with this id as well as its code tells, if there is one. For the cosine it has length 1. */
  get(id: number): Float32Array<ArrayBuffer> | undefined {
    checkId(id);
    return this.#storage.use(({ exports, memory }, image) => {
      const vector = memory.allocFloats(this.dimensions);
      const status = memory.call(exports.getVector, image, vector, id);
      return status === Status.none ? new Float32Array(memory.floats(vector, this.dimensions)) : undefined;
    });
  }

  has(id: number): boolean {
    checkId(id);
    return has(this.#storage, id);
  }

  /** Removes the vector with this id, and returns whether there was one. */
  delete(id: number): boolean {
    checkId(id);
    return this.#storage.edit(({ exports }, image) => exports.deleteVector(image, id) === 1);
  }

  /** Returns the ids that the index has now, ascending. The index may be edited during the iteration. */
  keys(): IterableIterator<number> {
    return idsOf(this.#storage).values();
  }

  /** Returns the k best matches, or all if there are fewer. Of equal scores, the lower id comes first. */
  search(query: Numbers, k: number, options: SearchOptions = {}): Matches {
    const part = oneVector(query, "query", this.dimensions);
    if (!Number.isInteger(k) || k < 0) throw invalidArgument(`k must be an integer, 0 or more, not ${describe(k)}`);
    checkOptions(options, ["ids", "filter", "threshold"]);
    const { filter, threshold } = options;
    const ids = "ids" in options ? listOf(options.ids) : undefined;
    if (threshold !== undefined && (typeof threshold !== "number" || Number.isNaN(threshold)))
      throw invalidArgument(`threshold must be a number, not ${describe(threshold)}`);
    check(this.#storage, [part]);
    const search = { storage: this.#storage, query: part.values, threshold: threshold ?? Number.NaN, ids };
    if (filter === undefined) return rank(search, k);
    if (typeof filter !== "function") throw invalidArgument(`filter must be a function, not ${describe(filter)}`);
    if (Object.prototype.toString.call(filter) === "[object AsyncFunction]") refuseAsync();
    if (k === 0) return rank(search, k);
    // The filter may change the user's query and ids, so they are copied.
    return rankFiltered({ ...search, query: new Float64Array(part.values), ids: ids && Array.from(ids) }, k, filter);
  }

  /** Returns the index as one file, with a version and a checksum. */
  toBytes(): Uint8Array<ArrayBuffer> {
    return write(this.#storage);
  }
}
