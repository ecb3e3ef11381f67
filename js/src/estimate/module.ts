import type { EstimateExports } from "../wasm/exports.js";
import { loadEstimate } from "../wasm/loaders.js";
import { WasmModule } from "../wasm/module.js";

export const estimateModule = /* @__PURE__ */ new WasmModule<EstimateExports>(loadEstimate);
