// Adding to an index. lattice/index.go takes the same steps, and so writes the same bytes.
import { copyIn, type Numbers } from "../arrays.js";
import { LatticeError } from "../errors.js";
import { indexOf } from "../faults.js";
import { withMemory, withScratch } from "../runtime.js";
import { CHUNK, INDEX, packed, prepare } from "./job.js";
import { HELD, type Mean, mostVectors, recordBytes, type Store } from "./store.js";

/** The most records that show whether the mean has moved. */
const FOLLOWED = 1024;

/** Returns array or a copy with room for length elements. Growing by half keeps many small additions linear. */
function withRoom<Kind extends Uint8Array | Float32Array>(
  array: Kind,
  make: new (length: number) => Kind,
  length: number,
  most: number,
): Kind {
  if (length <= array.length) return array;
  try {
    const larger = new make(Math.min(most, Math.max(length, Math.ceil(1.5 * array.length))));
    larger.set(array);
    return larger;
  } catch (cause) {
    throw new LatticeError("TOO_LARGE", "there is no memory for so large an index", { cause });
  }
}

function hold(store: Store, vectors: Numbers, count: number): Store {
  const { settings, size } = store;
  const width = settings.dimensions;
  const held = withRoom(store.held, Float32Array, (size + count) * width, HELD * width);
  withMemory(INDEX, 8 * CHUNK, (rt, at) => {
    const chunk = width * Math.floor(CHUNK / width);
    for (let first = 0; first < count * width; first += chunk) {
      const length = Math.min(chunk, count * width - first);
      prepare(rt, at, settings, "vectors", vectors, first, length);
      held.set(rt.floats.subarray(at / 8, at / 8 + length), size * width + first);
    }
  });
  return { ...store, held, size: size + count };
}

function firstMean({ held, settings: { dimensions } }: Store): Mean {
  const sums = new Float64Array(dimensions);
  for (let i = 0; i < HELD * dimensions; i++)
    sums[i % dimensions] = (sums[i % dimensions] as number) + (held[i] as number);
  return { start: 0, values: Float32Array.from(sums, (sum) => sum / HELD) };
}

/** Starts a new mean if the later half of the vectors have moved from the last. */
function follow(store: Store): Store {
  const { settings, size, means, records } = store;
  const [width, each, count] = [settings.dimensions, recordBytes(settings), Math.min(size / 2, FOLLOWED)];
  return withMemory(INDEX, 8 * width + count * each, (rt, meanAt, scratch) => {
    const at = meanAt + 8 * width;
    rt.floats.set((means.at(-1) as Mean).values, meanAt / 8);
    for (let i = 0; i < count; i++) {
      const from = (size / 2) * (1 + i / count) * each;
      rt.bytes.set(records.subarray(from, from + each), at + i * each);
    }
    const status = withScratch(rt, scratch, (room) =>
      rt.wasm.follow(scratch, room, packed(settings), meanAt, at, count * each),
    );
    if (indexOf(status) === 0) return store;
    return {
      ...store,
      means: [...means, { start: size, values: new Float32Array(rt.floats.subarray(meanAt / 8, at / 8)) }],
    };
  });
}

/** Codes the vectors from `from` to `to` with the last mean, into records that have the room. */
function code(store: Store, vectors: Numbers, from: number, to: number): Store {
  const { settings, size, means, records, held } = store;
  const [width, each] = [settings.dimensions, recordBytes(settings)];
  const chunk = Math.min(Math.floor(CHUNK / width), to - from);
  withMemory(INDEX, 8 * width * (chunk + 1) + chunk * each, (rt, meanAt, scratch) => {
    const [at, recordsAt] = [meanAt + 8 * width, meanAt + 8 * width * (chunk + 1)];
    rt.floats.set((means.at(-1) as Mean).values, meanAt / 8);
    for (let first = from; first < to; first += chunk) {
      const count = Math.min(chunk, to - first);
      if (vectors === held) copyIn(rt.floats, at, held, first * width, count * width);
      else prepare(rt, at, settings, "vectors", vectors, first * width, count * width);
      withScratch(rt, scratch, (room) => rt.wasm.encode(scratch, room, packed(settings), recordsAt, at, meanAt, count));
      records.set(rt.bytes.subarray(recordsAt, recordsAt + count * each), (size + first - from) * each);
    }
  });
  return { ...store, size: size + to - from };
}

/** Returns a store that has count more vectors. */
export function added(old: Store, vectors: Numbers, count: number): Store {
  const [total, most, each] = [old.size + count, mostVectors(old.settings), recordBytes(old.settings)];
  if (total > most) throw new LatticeError("TOO_LARGE", `this index can hold ${most} vectors, not ${total}`);
  let store = old.size < HELD ? hold(old, vectors, Math.min(count, HELD - old.size)) : old;
  if (total < HELD) return store;
  store = { ...store, records: withRoom(store.records, Uint8Array, total * each, most * each) };
  if (old.size < HELD) {
    store = code({ ...store, size: 0, means: [firstMean(store)] }, store.held, 0, HELD);
    store = { ...store, held: new Float32Array() };
  }
  while (store.size < total) {
    // The mean may change at each power of two.
    const next = 2 ** (32 - Math.clz32(store.size));
    if (store.size > HELD && next === 2 * store.size) store = follow(store);
    store = code(store, vectors, store.size - old.size, Math.min(next, total) - old.size);
  }
  return store;
}
