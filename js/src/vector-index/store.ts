// What an index holds. It lives in JavaScript's arrays, because the module's memory never shrinks.

/** In the order of the stored codes. */
export const METRICS = ["cosine", "dot", "euclidean"] as const;

/** What a `VectorIndex` scores by. For `euclidean` that is the squared distance, and lower is better. */
export type Metric = (typeof METRICS)[number];

export const MAX_DIMENSIONS = 16384;
/** This many vectors are kept as they are until their mean is known. */
export const HELD = 256;

export interface Settings {
  readonly dimensions: number;
  readonly bits: 1 | 2;
  readonly metric: Metric;
}

/** It is taken from the vectors from the id `start` up to the next mean's. */
export interface Mean {
  readonly start: number;
  readonly values: Float32Array;
}

/**
 * Adding makes a new store, and writes only beyond what the old one uses of an array. So a refused
 * batch leaves nothing behind, and a search is safe from a filter that adds.
 */
export interface Store {
  readonly settings: Settings;
  readonly size: number;
  /** Every vector, while there are no means. */
  readonly held: Float32Array;
  readonly means: readonly Mean[];
  readonly records: Uint8Array;
}

export const recordBytes = ({ dimensions, bits, metric }: Settings): number =>
  bits * Math.ceil(dimensions / 8) + (metric === "cosine" ? 4 : 8);

/** As many as have 1 GiB of records. */
export const mostVectors = (settings: Settings): number => Math.floor(2 ** 30 / recordBytes(settings));

export const emptyStore = (settings: Settings): Store => ({
  settings,
  size: 0,
  held: new Float32Array(),
  means: [],
  records: new Uint8Array(),
});
