import { LatticeError } from "./errors.js";

/** The module in base64, put here by js/build.ts. */
declare const EMBEDDED_MODULE: string;

function unavailable(cause: unknown, bytes: Uint8Array<ArrayBuffer>): LatticeError {
  let cure: string;
  if (typeof WebAssembly !== "object") {
    cure = "this runtime has no WebAssembly; turn it on (Lockdown Mode and --jitless turn it off)";
  } else if (WebAssembly.validate(bytes)) {
    cure =
      "compiling WebAssembly is blocked here; add 'wasm-unsafe-eval' to script-src in the Content Security Policy, " +
      'or on an edge runtime, bundle with the "workerd" or "edge-light" export condition';
  } else {
    cure = "this runtime has no WebAssembly SIMD; update the browser or runtime, or turn SIMD on";
  }
  return new LatticeError("WASM_UNAVAILABLE", cure, { cause });
}

export function loadModule(): WebAssembly.Module {
  const text = atob(EMBEDDED_MODULE);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    throw unavailable(cause, bytes);
  }
}
