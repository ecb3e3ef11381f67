// Replaces load-embedded.ts on edge runtimes, which may not compile WebAssembly from bytes. A bundler
// cannot drop part of an imported module, so there every feature instantiates the whole one.
import compiled from "./coxeter.wasm";

const load = (): WebAssembly.Module => compiled;

export { load as loadDecoder, load as loadNeighbors, load as loadQuantize, load as loadEstimate, load as loadIndex };
