// Takes the place of load-embedded.ts on edge runtimes, which may not compile bytes.
import compiled from "./coxeter.wasm";

export function loadModule(): WebAssembly.Module {
  return compiled;
}
