// The decoders that are kept in the module's memory, so that calls can alternate between lattices without building them again.
import { LatticeError } from "../errors.js";
import { type DecoderExports, Status } from "../wasm/exports.js";
import type { Memory } from "../wasm/memory.js";
import type { Instance } from "../wasm/module.js";
import type { CachedDecoder, DecoderConfig } from "./config.js";

/** The cache is emptied when it would pass either limit. */
export const MAX_DECODERS = 16;
const MAX_BYTES = 2 ** 20;
/** Roughly what a decoder takes. */
const BYTES_PER_DIMENSION = 24;

/**
 * Vectors up to this wide may meet a kernel, which needs its output apart from its input. Wider
 * ones are decoded in place, which makes better use of the processor's cache.
 */
export const MAX_NARROW_WIDTH = 9;

const entriesOf = /* @__PURE__ */ new WeakMap<Memory, { config: DecoderConfig; cached: CachedDecoder }[]>();

/** Returns a config's decoder. Call it before allocating anything else, since it may free or keep memory. */
export function decoderFor(instance: Instance<DecoderExports>, config: DecoderConfig): CachedDecoder {
  if (config.cached?.generation !== instance.memory.generation) config.cached = findOrBuild(instance, config);
  return config.cached;
}

const needSameDecoder = (a: DecoderConfig, b: DecoderConfig): boolean =>
  a.n === b.n && a.m === b.m && a.algo === b.algo && a.coordinatesCode === b.coordinatesCode && a.scale === b.scale;

function findOrBuild({ exports, memory }: Instance<DecoderExports>, config: DecoderConfig): CachedDecoder {
  let entries = entriesOf.get(memory) ?? [];
  const found = entries.find((entry) => needSameDecoder(entry.config, config));
  if (found) return found.cached;

  const { n, m, algorithmCode, coordinatesCode, scale } = config;
  if (entries.length === MAX_DECODERS || memory.keptBytes + n * BYTES_PER_DIMENSION > MAX_BYTES) {
    memory.freeAll();
    entries = [];
  }
  entriesOf.set(memory, entries);
  const status = memory.call(exports.newDecoder, n, m, algorithmCode, coordinatesCode, scale);
  if (status !== Status.none) throw new LatticeError("INTERNAL", `the module refused A_{${n}/${m}}`);
  const cached = {
    generation: memory.generation,
    decoder: memory.claimScratch(),
    vector: memory.allocFloats(MAX_NARROW_WIDTH),
    point: memory.allocFloats(MAX_NARROW_WIDTH),
  };
  memory.keep();
  entries.push({ config, cached });
  return cached;
}
