import { LatticeError } from "./errors.js";
import { causeOf, Fault, indexOf } from "./faults.js";
import { loadModule } from "./load-embedded.js";

/** The exports of wasm/. Addresses are in bytes. */
interface Exports {
  memory: WebAssembly.Memory;
  heap: WebAssembly.Global;
  configure(state: number, room: number, n: number, m: number, algo: number, intrinsic: number, scale: number): number;
  check(state: number, ys: number, length: number): number;
  nearest(state: number, ys: number, length: number): number;
  decode(
    state: number,
    ys: number,
    xs: number,
    ws: number,
    ds: number,
    count: number,
    width: number,
    n: number,
  ): number;
  points(state: number, ws: number, xs: number, count: number, width: number, n: number): number;
  properties(dst: number, n: number, m: number, scale: number): void;
  roundToSum(scratch: number, room: number, values: number, length: number, total: number): number;
  circularMean(scratch: number, room: number, mean: number, values: number, length: number, period: number): number;
  estimatePeriod(
    scratch: number,
    room: number,
    line: number,
    times: number,
    length: number,
    least: number,
    most: number,
  ): number;
  quantize(
    scratch: number,
    room: number,
    data: number,
    values: number,
    capacity: number,
    length: number,
    n: number,
    m: number,
    bits: number,
  ): number;
  inspect(start: number, length: number, size: number): number;
  dequantize(scratch: number, room: number, values: number, capacity: number, data: number, size: number): number;
}

/** The one instance of the module, and its memory. */
export interface Runtime {
  readonly wasm: Exports;
  /** The first address that is ours to use. */
  readonly heap: number;
  /** All of memory. It is replaced whenever memory grows. */
  floats: Float64Array;
  /** Whose decoder lies at heap, and the address just past it. */
  owner: object | undefined;
  free: number;
}

const PAGE = 65536;
const MOST_MEMORY_KEPT = 64 * 2 ** 20;

let compiled: WebAssembly.Module | undefined;
let current: Runtime | undefined;

/** Returns the runtime, which starts on first use. */
export function runtime(): Runtime {
  return current ?? start();
}

function start(): Runtime {
  compiled ??= loadModule();
  const wasm = new WebAssembly.Instance(compiled).exports as unknown as Exports;
  const heap: number = wasm.heap.value;
  current = { wasm, heap, floats: new Float64Array(wasm.memory.buffer), owner: undefined, free: heap };
  return current;
}

/** Makes memory reach at least to the address end. */
export function reserve(rt: Runtime, end: number): void {
  const missing = end - rt.floats.length * 8;
  if (missing <= 0) return;
  try {
    rt.wasm.memory.grow(Math.ceil(missing / PAGE));
  } catch (cause) {
    throw new LatticeError("TOO_LARGE", `this call needs ${Math.ceil(end / 2 ** 20)} MiB, more than is to be had`, {
      cause,
    });
  }
  rt.floats = new Float64Array(rt.wasm.memory.buffer);
}

/** Runs an export that takes its scratch from the room bytes at `at`, with more room if it asks. */
export function withScratch(rt: Runtime, at: number, call: (room: number) => number): number {
  const status = call(rt.floats.length * 8 - at);
  if (causeOf(status) !== Fault.memory) return status;
  reserve(rt, at + indexOf(status));
  return call(rt.floats.length * 8 - at);
}

/** Runs a job that keeps no state, with the address of `bytes` bytes for its arrays and then that of its scratch. */
export function withMemory<Result>(
  bytes: number,
  job: (rt: Runtime, arrays: number, scratch: number) => Result,
): Result {
  const rt = runtime();
  const before = rt.floats.byteLength;
  try {
    const scratch = rt.free + Math.ceil(bytes / 16) * 16;
    reserve(rt, scratch);
    return job(rt, rt.free, scratch);
  } catch (error) {
    throw recover(error);
  } finally {
    // Memory never shrinks, so the way to give back what this job took is to let the instance go.
    if (rt.floats.byteLength > Math.max(before, MOST_MEMORY_KEPT)) current = undefined;
  }
}

/** Returns what to throw for an error caught around the module, whose stack it may have left unsound. */
export function recover(error: unknown): unknown {
  if (error instanceof LatticeError) return error;
  current = undefined;
  if (!(error instanceof WebAssembly.RuntimeError)) return error;
  return new LatticeError("INTERNAL", `the WebAssembly module stopped (${error.message}); please report this`, {
    cause: error,
  });
}
