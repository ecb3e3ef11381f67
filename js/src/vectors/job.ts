import { copyIn, invalidValue, type Numbers } from "../arrays.js";
import { LatticeError } from "../errors.js";
import { causeOf, Fault, indexOf } from "../faults.js";
import { loadIndex } from "../load-embedded.js";
import type { Job, Runtime } from "../runtime.js";
import { METRICS, type Settings } from "./store.js";

export interface Exports {
  prepare(settings: number, vectors: number, length: number): number;
  encode(
    scratch: number,
    room: number,
    settings: number,
    records: number,
    vectors: number,
    mean: number,
    count: number,
  ): number;
  follow(scratch: number, room: number, settings: number, mean: number, records: number, size: number): number;
  compare(settings: number, scores: number, vectors: number, query: number, count: number): void;
  ask(scratch: number, room: number, settings: number, query: number, mean: number): number;
  scan(state: number, scores: number, records: number, count: number): void;
}

export const INDEX: Job<Exports> = { load: loadIndex, current: undefined };

/** Numbers copied at a time. The longest vector fits. */
export const CHUNK = 16384;

/** Settings as the module takes them. */
export const packed = ({ dimensions, bits, metric }: Settings): number =>
  8 * dimensions + 2 * METRICS.indexOf(metric) + bits - 1;

/** Copies length numbers of the array called name, from `first` on, to an address, as the index takes them. */
export function prepare(
  rt: Runtime<Exports>,
  at: number,
  settings: Settings,
  name: string,
  values: Numbers,
  first: number,
  length: number,
): void {
  copyIn(rt.floats, at, values, first, length);
  const status = rt.wasm.prepare(packed(settings), at, length);
  const index = first + indexOf(status);
  if (causeOf(status) === Fault.value) throw invalidValue(values, index, name, "a finite number, at most 1e30 in size");
  if (causeOf(status) === Fault.zero) {
    const which = name === "query" ? name : `vector ${index / settings.dimensions}, from ${name}[${index}],`;
    throw new LatticeError("INVALID_VALUE", `${which} is all zeros, so it has no cosine`, { index });
  }
}
