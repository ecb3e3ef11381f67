// Code generated from lattice/exports by its gen/main.go. DO NOT EDIT.
// Each function compiles one module. js/embed.ts writes their code when the package is built.
export function loadBin(): WebAssembly.Module;
export function loadDecoder(): WebAssembly.Module;
export function loadEstimate(): WebAssembly.Module;
export function loadFilter(): WebAssembly.Module;
export function loadIndex(): WebAssembly.Module;
export function loadNeighbors(): WebAssembly.Module;
export function loadQuantize(): WebAssembly.Module;
export function loadVoronoi(): WebAssembly.Module;
