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
const BYTES_PER_DIMENSION = 32;

const entriesOf = /* @__PURE__ */ new WeakMap<Memory, { config: DecoderConfig; cached: CachedDecoder }[]>();

/** Builds a config's decoder in the scratch memory. */
export type Builder<Exports> = (instance: Instance<Exports>, config: DecoderConfig) => Status;

/** Returns a config's decoder. Call it before allocating anything else, since it may free or keep memory. */
export function cachedDecoder<Exports>(
  instance: Instance<Exports>,
  config: DecoderConfig,
  build: Builder<Exports>,
): CachedDecoder {
  if (config.cached?.generation !== instance.memory.generation) config.cached = findOrBuild(instance, config, build);
  return config.cached;
}

const buildEngine: Builder<DecoderExports> = ({ exports, memory }, { n, m, algorithmCode, coordinatesCode, scale }) =>
  memory.call(exports.newDecoder, n, m, algorithmCode, coordinatesCode, scale);

export const decoderFor = (instance: Instance<DecoderExports>, config: DecoderConfig): CachedDecoder =>
  cachedDecoder(instance, config, buildEngine);

const needSameDecoder = (a: DecoderConfig, b: DecoderConfig): boolean =>
  a.n === b.n && a.m === b.m && a.algo === b.algo && a.coordinatesCode === b.coordinatesCode && a.scale === b.scale;

function findOrBuild<Exports>(
  instance: Instance<Exports>,
  config: DecoderConfig,
  build: Builder<Exports>,
): CachedDecoder {
  const { memory } = instance;
  let entries = entriesOf.get(memory) ?? [];
  const found = entries.find((entry) => needSameDecoder(entry.config, config));
  if (found) return found.cached;

  const { n, m, width } = config;
  if (entries.length === MAX_DECODERS || memory.keptBytes + n * BYTES_PER_DIMENSION > MAX_BYTES) {
    memory.freeAll();
    entries = [];
  }
  entriesOf.set(memory, entries);
  const status = build(instance, config);
  if (status !== Status.none) throw new LatticeError("INTERNAL", `the module refused A_{${n}/${m}}`);
  const decoder = memory.claimScratch();
  const vector = memory.allocFloats(width);
  const cached = { generation: memory.generation, decoder, vector, view: memory.floats(vector, width) };
  memory.keep();
  entries.push({ config, cached });
  return cached;
}
