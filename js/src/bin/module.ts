import type { BinExports } from "../wasm/exports.js";
import { loadBin } from "../wasm/loaders.js";
import { WasmModule } from "../wasm/module.js";

export const binModule = /* @__PURE__ */ new WasmModule<BinExports>(loadBin);
