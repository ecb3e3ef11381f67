// Code generated from lattice/exports by its gen/main.go. DO NOT EDIT.
// js/embed.ts writes the code of these modules when the package is built.
import type * as Exports from "./exports.js";
import type { WasmModule } from "./module.js";

export const bilateralModule: WasmModule<Exports.BilateralExports>;
export const binModule: WasmModule<Exports.BinExports>;
export const decoderModule: WasmModule<Exports.DecoderExports>;
export const estimateModule: WasmModule<Exports.EstimateExports>;
export const filterModule: WasmModule<Exports.FilterExports>;
export const hexbinModule: WasmModule<Exports.HexbinExports>;
export const indexModule: WasmModule<Exports.IndexExports>;
export const neighborsModule: WasmModule<Exports.NeighborsExports>;
export const pointModule: WasmModule<Exports.PointExports>;
export const quantizeModule: WasmModule<Exports.QuantizeExports>;
export const scalarModule: WasmModule<Exports.ScalarExports>;
export const voronoiModule: WasmModule<Exports.VoronoiExports>;
