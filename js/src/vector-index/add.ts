// Adding to an index. lattice/index.go takes the same steps, and so writes the same bytes.
import type { Numbers } from "../arrays.js";
import { LatticeError } from "../errors.js";
import { UPDATE_RESULT } from "../wasm/exports.js";
import { CHUNK, prepare, withIndex } from "./module.js";
import { HELD, type Mean, mostVectors, recordBytes, type Store } from "./store.js";

/** The most records that show whether the mean has moved. */
const MAX_SAMPLE = 1024;

/** Returns array or a copy with room for length elements. Growing by half keeps many small additions linear. */
function withCapacity<Kind extends Uint8Array | Float32Array>(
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
  const held = withCapacity(store.held, Float32Array, (size + count) * width, HELD * width);
  withIndex(settings, (instance) => {
    const prepared = instance.memory.allocFloats(CHUNK);
    const chunk = width * Math.floor(CHUNK / width);
    for (let first = 0; first < count * width; first += chunk) {
      const length = Math.min(chunk, count * width - first);
      prepare(instance, prepared, "vectors", vectors, first, length);
      held.set(instance.memory.floats(prepared, length), size * width + first);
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
function updateMean(store: Store): Store {
  const { settings, size, means, records } = store;
  const width = settings.dimensions;
  const each = recordBytes(settings);
  const count = Math.min(size / 2, MAX_SAMPLE);
  return withIndex(settings, ({ exports, memory, settings }) => {
    const result = memory.allocStruct(UPDATE_RESULT);
    const mean = memory.allocFloats(width);
    const sample = memory.allocBytes(count * each);
    memory.floats(mean, width).set((means.at(-1) as Mean).values);
    for (let i = 0; i < count; i++) {
      const from = (size / 2) * (1 + i / count) * each;
      memory.bytes(sample, count * each).set(records.subarray(from, from + each), i * each);
    }
    memory.withScratch((scratch, scratchBytes) =>
      exports.updateMean(memory.report, scratch, scratchBytes, result, settings, mean, sample, count),
    );
    if (!memory.readStruct(result, UPDATE_RESULT).moved) return store;
    return { ...store, means: [...means, { start: size, values: new Float32Array(memory.floats(mean, width)) }] };
  });
}

/** Codes the vectors from `from` to `to` with the last mean, into records that have the room. */
function code(store: Store, vectors: Numbers, from: number, to: number): Store {
  const { settings, size, means, records, held } = store;
  const width = settings.dimensions;
  const each = recordBytes(settings);
  const chunk = Math.min(Math.floor(CHUNK / width), to - from);
  withIndex(settings, (instance) => {
    const { exports, memory } = instance;
    const mean = memory.allocFloats(width);
    const prepared = memory.allocFloats(chunk * width);
    const encoded = memory.allocBytes(chunk * each);
    memory.floats(mean, width).set((means.at(-1) as Mean).values);
    for (let first = from; first < to; first += chunk) {
      const count = Math.min(chunk, to - first);
      if (vectors === held) memory.copyIn(prepared, held, first * width, count * width);
      else prepare(instance, prepared, "vectors", vectors, first * width, count * width);
      memory.withScratch((scratch, scratchBytes) =>
        exports.encodeRecords(memory.report, scratch, scratchBytes, instance.settings, encoded, prepared, mean, count),
      );
      records.set(memory.bytes(encoded, count * each), (size + first - from) * each);
    }
  });
  return { ...store, size: size + to - from };
}

/** Returns a store that has count more vectors. */
export function added(old: Store, vectors: Numbers, count: number): Store {
  const total = old.size + count;
  const most = mostVectors(old.settings);
  const each = recordBytes(old.settings);
  if (total > most) throw new LatticeError("TOO_LARGE", `this index can hold ${most} vectors, not ${total}`);
  let store = old.size < HELD ? hold(old, vectors, Math.min(count, HELD - old.size)) : old;
  if (total < HELD) return store;
  store = { ...store, records: withCapacity(store.records, Uint8Array, total * each, most * each) };
  if (old.size < HELD) {
    store = code({ ...store, size: 0, means: [firstMean(store)] }, store.held, 0, HELD);
    store = { ...store, held: new Float32Array() };
  }
  while (store.size < total) {
    // The mean may change at each power of two.
    const next = 2 ** (32 - Math.clz32(store.size));
    if (store.size > HELD && next === 2 * store.size) store = updateMean(store);
    store = code(store, vectors, store.size - old.size, Math.min(next, total) - old.size);
  }
  return store;
}
