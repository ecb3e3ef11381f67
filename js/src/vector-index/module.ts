// The index's WebAssembly module, and the steps that adding and searching share.
import { invalidValue, type Numbers } from "../arrays.js";
import { LatticeError } from "../errors.js";
import type { Floats, Struct } from "../wasm/addresses.js";
import { INDEX_SETTINGS, type IndexExports, type IndexSettings, MetricCode, Status } from "../wasm/exports.js";
import { loadIndex } from "../wasm/load-embedded.js";
import { type Instance, WasmModule } from "../wasm/module.js";
import type { Settings } from "./store.js";

const indexModule = /* @__PURE__ */ new WasmModule<IndexExports>(loadIndex);

/** Numbers copied at a time. The longest vector fits. */
export const CHUNK = 16384;

/** An instance with an index's settings in its memory. */
export interface IndexInstance extends Instance<IndexExports> {
  settings: Struct<IndexSettings>;
  dimensions: number;
}

export function withIndex<Result>(
  { dimensions, bits, metric }: Settings,
  work: (instance: IndexInstance) => Result,
): Result {
  return indexModule.use(({ exports, memory }) => {
    const settings = memory.allocStruct(INDEX_SETTINGS);
    memory.writeStruct(settings, INDEX_SETTINGS, { dimensions, bits, metric: MetricCode[metric] });
    return work({ exports, memory, settings, dimensions });
  });
}

/** Copies `length` numbers from `values[first]` on, and checks and converts them. `name` is for errors. */
export function prepare(
  { exports, memory, settings, dimensions }: IndexInstance,
  address: Floats,
  name: string,
  values: Numbers,
  first: number,
  length: number,
): void {
  memory.copyIn(address, values, first, length);
  const status = exports.prepareVectors(memory.report, settings, address, length);
  if (status === Status.none) return;
  const index = first + memory.faultIndex;
  if (status === Status.value) throw invalidValue(values, index, name, "a finite number, at most 1e30 in size");
  const which = name === "query" ? name : `vector ${index / dimensions}, from ${name}[${index}],`;
  throw new LatticeError("INVALID_VALUE", `${which} is all zeros, so it has no cosine`, { index });
}
