// The decoder's WebAssembly module, and the decoders that are kept in its memory so that
// calls can alternate between lattices without building them again.
import { LatticeError } from "../errors.js";
import type { Opaque } from "../wasm/addresses.js";
import { type DecoderExports, Status } from "../wasm/exports.js";
import { loadDecoder } from "../wasm/load-embedded.js";
import type { Memory } from "../wasm/memory.js";
import { type Instance, WasmModule } from "../wasm/module.js";
import type { DecoderConfig } from "./config.js";

/** Its instance is kept however large it grows, since the next call is likely to want the same large decoder. */
export const decoderModule = /* @__PURE__ */ new WasmModule<DecoderExports>(loadDecoder, Infinity);

/** The cache is emptied when it would pass either limit. */
export const MAX_DECODERS = 16;
const MAX_BYTES = 2 ** 20;
/** Roughly what a decoder takes. */
const BYTES_PER_DIMENSION = 24;

/** For each memory, copies of the configs whose decoders it holds. */
const cached = /* @__PURE__ */ new WeakMap<Memory, DecoderConfig[]>();

/** Returns the address of a config's decoder. Call it before allocating anything else, since it may free or keep memory. */
export function decoderFor(instance: Instance<DecoderExports>, config: DecoderConfig): Opaque {
  if (config.cacheGeneration !== instance.memory.generation) {
    config.cachedDecoder = findOrBuild(instance, config);
    config.cacheGeneration = instance.memory.generation;
  }
  return config.cachedDecoder;
}

const needSameDecoder = (a: DecoderConfig, b: DecoderConfig): boolean =>
  a.n === b.n && a.m === b.m && a.algo === b.algo && a.coordinatesCode === b.coordinatesCode && a.scale === b.scale;

function findOrBuild({ exports, memory }: Instance<DecoderExports>, config: DecoderConfig): Opaque {
  let entries = cached.get(memory) ?? [];
  const found = entries.find((entry) => needSameDecoder(entry, config));
  if (found) return found.cachedDecoder;

  const { n, m, algorithmCode, coordinatesCode, scale } = config;
  if (entries.length === MAX_DECODERS || memory.keptBytes + n * BYTES_PER_DIMENSION > MAX_BYTES) {
    memory.freeAll();
    entries = [];
  }
  cached.set(memory, entries);
  const status = memory.withScratch((scratch, scratchBytes) =>
    exports.newDecoder(memory.report, scratch, scratchBytes, n, m, algorithmCode, coordinatesCode, scale),
  );
  if (status !== Status.none) throw new LatticeError("INTERNAL", `the module refused A_{${n}/${m}}`);
  const cachedDecoder = memory.claimScratch();
  memory.keep();
  entries.push({ ...config, cachedDecoder });
  return cachedDecoder;
}
