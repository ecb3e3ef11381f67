import { LatticeError } from "./errors.js";
import { codecText, decoderText, estimateText, indexText, KEY, neighborsText, READER } from "./module-texts.js";

function unavailable(cause: unknown, bytes: Uint8Array<ArrayBuffer>): LatticeError {
  let cure: string;
  if (typeof WebAssembly !== "object") {
    cure = "this runtime has no WebAssembly; turn it on (Lockdown Mode and --jitless turn it off)";
  } else if (cause instanceof RangeError && /main thread/.test(cause.message)) {
    cure = "this browser cannot compile so much on the main thread; use Chrome 115 or later, or a Web Worker";
  } else if (WebAssembly.validate(bytes)) {
    cure =
      "compiling WebAssembly is blocked here; add 'wasm-unsafe-eval' to script-src in the Content Security Policy, " +
      'or on an edge runtime, bundle with the "workerd" or "edge-light" export condition';
  } else {
    cure = "this runtime has no WebAssembly SIMD; update the browser or runtime, or turn SIMD on";
  }
  return new LatticeError("WASM_UNAVAILABLE", cure, { cause });
}

function read(reader: WebAssembly.Module, text: string): Uint8Array<ArrayBuffer> {
  const wasm = new WebAssembly.Instance(reader).exports as { memory: WebAssembly.Memory; read(end: number): number };
  const bytes = new Uint8Array(wasm.memory.buffer);
  // An AudioWorklet has no TextEncoder.
  if (typeof TextEncoder === "function") new TextEncoder().encodeInto(text, bytes);
  else for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes.subarray(0, wasm.read(text.length));
}

function compile(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    throw unavailable(cause, bytes);
  }
}

const load = (pieces: string[]): WebAssembly.Module =>
  compile(read(compile(new Uint8Array(READER)), KEY + pieces.join("")));

export const loadDecoder = (): WebAssembly.Module => load(decoderText);
export const loadNeighbors = (): WebAssembly.Module => load(neighborsText);
export const loadCodec = (): WebAssembly.Module => load(codecText);
export const loadEstimate = (): WebAssembly.Module => load(estimateText);
export const loadIndex = (): WebAssembly.Module => load(indexText);
