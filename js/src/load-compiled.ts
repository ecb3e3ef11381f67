// Takes the place of load-embedded.ts on edge runtimes, which may not compile bytes. A bundler cannot
// drop an imported module, so there every job runs in an instance of the whole one.
import compiled from "./coxeter.wasm";

const load = (): WebAssembly.Module => compiled;

export { load as loadDecoder, load as loadNeighbors, load as loadCodec, load as loadEstimate, load as loadIndex };
