import { asBytes, checkInput, type Numbers } from "../arrays.js";
import { describe, invalidArgument, LatticeError } from "../errors.js";
import { checkOptions } from "../options.js";
import { added } from "./add.js";
import { read, write } from "./file.js";
import { type Matches, search } from "./search.js";
import { emptyStore, MAX_DIMENSIONS, METRICS, type Metric, type Store } from "./store.js";

/** Options for a {@link VectorIndex}. */
export interface VectorIndexOptions {
  /** Bits a coordinate. The default is 2. */
  bits?: 1 | 2 | undefined;
  /** The default is `"cosine"`. */
  metric?: Metric | undefined;
}

/** Options for `VectorIndex.search`. */
export interface SearchOptions {
  /** Only ids for which it gives a truthy value are found. It is called only for ids that could be among the best. */
  filter?: ((id: number) => unknown) | undefined;
}

/**
 * Searches compressed vectors, by a flat scan. There is no training step, and nothing to free.
 * Every method throws a {@link LatticeError} for bad input, and then leaves the index as it was.
 *
 * @example
 * const index = new VectorIndex(768);
 * index.add(embeddings); // end to end in one array
 * const { ids, scores } = index.search(query, 10);
 */
export class VectorIndex {
  #store: Store;
  #isAdding = false;

  /** @param dimensions The numbers in one vector, from 1 to 16,384. */
  constructor(dimensions: number, options: VectorIndexOptions = {}) {
    if (!Number.isInteger(dimensions) || dimensions < 1 || dimensions > MAX_DIMENSIONS)
      throw invalidArgument(`dimensions must be an integer from 1 to ${MAX_DIMENSIONS}, not ${describe(dimensions)}`);
    checkOptions(options, ["bits", "metric"]);
    const { bits = 2, metric = "cosine" } = options;
    if (bits !== 1 && bits !== 2) throw invalidArgument(`bits must be 1 or 2, not ${describe(bits)}`);
    if (!METRICS.includes(metric))
      throw invalidArgument(`metric must be "cosine", "dot" or "euclidean", not ${describe(metric)}`);
    this.#store = emptyStore({ dimensions, bits, metric });
  }

  /** Opens what `toBytes` gave, in this or an earlier release, or in Go. It keeps no reference to the bytes. */
  static fromBytes(bytes: Uint8Array | ArrayBuffer): VectorIndex {
    const index = new VectorIndex(1);
    index.#store = read(asBytes(bytes));
    return index;
  }

  /** The number of vectors, which is also the next one's id. */
  get size(): number {
    return this.#store.size;
  }

  /** The numbers in one vector. */
  get dimensions(): number {
    return this.#store.settings.dimensions;
  }

  /** Appends one or more vectors, end to end in one flat array. An index may hold up to 1 GiB of codes. */
  add(vectors: Numbers): void {
    checkInput(vectors, "vectors");
    const { dimensions } = this;
    const count = Math.floor(vectors.length / dimensions);
    const over = vectors.length % dimensions;
    if (over > 0) {
      const cause =
        typeof vectors[0] === "object"
          ? "put vectors end to end in one flat array"
          : `vector ${count} has only ${over}`;
      throw new LatticeError(
        "INVALID_LENGTH",
        `vectors must have a multiple of ${dimensions} numbers, not ${vectors.length}; ${cause}`,
      );
    }
    // A getter in `vectors` could add too, and the two calls would then write to the same records.
    if (this.#isAdding) throw invalidArgument("an index cannot be added to while it reads other vectors");
    this.#isAdding = true;
    try {
      this.#store = added(this.#store, vectors, count);
    } finally {
      this.#isAdding = false;
    }
  }

  /** Returns the k best matches, or all if there are fewer. Of equal scores, the lower id comes first. */
  search(query: Numbers, k: number, options: SearchOptions = {}): Matches {
    checkInput(query, "query");
    if (query.length !== this.dimensions)
      throw new LatticeError("INVALID_LENGTH", `query must have ${this.dimensions} numbers, not ${query.length}`);
    if (!Number.isInteger(k) || k < 1) throw invalidArgument(`k must be a positive integer, not ${describe(k)}`);
    checkOptions(options, ["filter"]);
    const { filter } = options;
    if (filter !== undefined && typeof filter !== "function")
      throw invalidArgument(`filter must be a function, not ${describe(filter)}`);
    return search(this.#store, query, k, filter);
  }

  /** Returns the index as one file, with a version and a checksum. */
  toBytes(): Uint8Array<ArrayBuffer> {
    return write(this.#store);
  }
}
