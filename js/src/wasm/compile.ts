// Compiles the modules that are embedded in the package as text. js/embed.ts describes the encoding.
import { LatticeError } from "../errors.js";

function unavailable(cause: unknown, bytes: Uint8Array<ArrayBuffer>): LatticeError {
  let message: string;
  if (typeof WebAssembly !== "object") {
    message = "this runtime has no WebAssembly; turn it on (Lockdown Mode and --jitless turn it off)";
  } else if (cause instanceof RangeError && /main thread/.test(cause.message)) {
    message = "this browser cannot compile so much on the main thread; use Chrome 115 or later, or a Web Worker";
  } else if (WebAssembly.validate(bytes)) {
    message =
      "compiling WebAssembly is blocked here; add 'wasm-unsafe-eval' to script-src in the Content Security Policy, " +
      'or on an edge runtime, bundle with the "workerd" or "edge-light" export condition';
  } else {
    message = "this runtime has no WebAssembly SIMD; update the browser or runtime, or turn SIMD on";
  }
  return new LatticeError("WASM_UNAVAILABLE", message, { cause });
}

function decodeText(decoder: WebAssembly.Module, text: string): Uint8Array<ArrayBuffer> {
  const exports = new WebAssembly.Instance(decoder).exports as {
    memory: WebAssembly.Memory;
    decode(end: number): number;
  };
  const bytes = new Uint8Array(exports.memory.buffer);
  // An AudioWorklet has no TextEncoder.
  if (typeof TextEncoder === "function") new TextEncoder().encodeInto(text, bytes);
  else for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes.subarray(0, exports.decode(text.length));
}

function compile(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    throw unavailable(cause, bytes);
  }
}

/** @param decoder The bytes of a small module that turns the text back into bytes. */
export const compileText = (decoder: number[], pieces: string[]): WebAssembly.Module =>
  compile(decodeText(compile(new Uint8Array(decoder)), pieces.join("")));
