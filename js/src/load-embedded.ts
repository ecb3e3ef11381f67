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

/** The runtime's own decoders, where it has them. */
interface Decoders {
  Uint8Array: { fromBase64?(text: string): Uint8Array<ArrayBuffer> };
  Buffer?: { from(text: string, encoding: "base64"): Uint8Array<ArrayBuffer> };
}

function fromBase64(encoded: string): Uint8Array<ArrayBuffer> {
  // The loop below would be half of the first call's time.
  const host = globalThis as unknown as Decoders;
  const decoded = host.Uint8Array.fromBase64?.(encoded) ?? host.Buffer?.from(encoded, "base64");
  if (decoded) return decoded;
  const text = atob(encoded);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export function loadModule(): WebAssembly.Module {
  const bytes = fromBase64(EMBEDDED_MODULE);
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    throw unavailable(cause, bytes);
  }
}
