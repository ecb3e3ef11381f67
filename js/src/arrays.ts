import { describe, LatticeError } from "./errors.js";

/** A Float16Array, for programs whose own types have one. */
type HalfFloats = typeof globalThis extends { Float16Array: { prototype: infer Instance } } ? Instance : never;

/** A typed array of numbers, from any realm. */
export type NumericArray =
  | HalfFloats
  | Float64Array
  | Float32Array
  | Int32Array
  | Uint32Array
  | Int16Array
  | Uint16Array
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray;

/** A plain array of numbers, or a typed one. */
export type Numbers = readonly number[] | NumericArray;

/** An array that results can be written to. A `Float32Array` rounds them. */
export type Output = number[] | Float64Array | Float32Array;

/** A plain array for a plain array, and a `Float64Array` for a typed one. */
export type ResultFor<Input extends Numbers> = Input extends readonly number[] ? number[] : Float64Array<ArrayBuffer>;

/** Up to this length a loop beats the fixed cost of `set` and `subarray`. */
const SHORT = 48;

/** The name of a typed array's class. Unlike instanceof, it works across realms. */
export function kindOf(value: unknown): string | undefined {
  return ArrayBuffer.isView(value) ? (value as NumericArray)[Symbol.toStringTag] : undefined;
}

const isPlain = (values: Numbers): values is readonly number[] => Array.isArray(values);

export function checkInput(values: unknown, name: string): void {
  if (Array.isArray(values) || values instanceof Float64Array) return;
  const kind = kindOf(values);
  if (!kind || kind === "DataView" || kind.startsWith("Big")) {
    const given = kind ? `a ${kind}` : describe(values);
    throw new LatticeError("INVALID_ARGUMENT", `${name} must be an array or a typed array of numbers, not ${given}`);
  }
}

/** checkInput, for an array that must have from `least` to `most` elements. */
export function checkCount(values: Numbers, name: string, least: number, most: number): void {
  checkInput(values, name);
  const { length } = values;
  if (length < least)
    throw new LatticeError("INVALID_LENGTH", `${name} must have length ${least} or more, not ${length}`);
  if (length > most) throw new LatticeError("TOO_LARGE", `${name} must have length ${most} or less, not ${length}`);
}

export function asBytes(bytes: Uint8Array | ArrayBuffer): Uint8Array {
  if (kindOf(bytes) === "Uint8Array") return bytes as Uint8Array;
  if (Object.prototype.toString.call(bytes) === "[object ArrayBuffer]") return new Uint8Array(bytes);
  const given = kindOf(bytes) ?? describe(bytes);
  throw new LatticeError("INVALID_ARGUMENT", `bytes must be a Uint8Array or an ArrayBuffer, not ${given}`);
}

export function checkOutput(out: Output, length: number): void {
  if (
    Array.isArray(out)
      ? Object.isFrozen(out)
      : !(out instanceof Float64Array || /^Float(32|64)/.test(kindOf(out) ?? ""))
  ) {
    throw new LatticeError("INVALID_ARGUMENT", "out must be a writable array, a Float64Array or a Float32Array");
  }
  if (out.length !== length)
    throw new LatticeError("INVALID_LENGTH", `out must have length ${length}, not ${out.length}`);
}

export function resultFor(input: Numbers, length: number): Output {
  return isPlain(input) ? new Array<number>(length) : new Float64Array(length);
}

/** Whether two different arrays might share memory. */
export function overlap(a: Numbers, b: Numbers): boolean {
  if (isPlain(a) || isPlain(b) || a.buffer !== b.buffer) return false;
  return a.byteOffset < b.byteOffset + b.byteLength && b.byteOffset < a.byteOffset + a.byteLength;
}

/** The error for `values[index]`, which breaks the rule that it must be `expected`. */
export function invalidValue(values: Numbers, index: number, name: string, expected: string): LatticeError {
  const value: unknown = values[index];
  let hint = Array.isArray(value) || kindOf(value) ? "; put vectors end to end in one flat array" : "";
  if (value instanceof Date) hint = "; for a Date, use getTime()";
  return new LatticeError("INVALID_VALUE", `${name}[${index}] is ${describe(value)}; it must be ${expected}${hint}`, {
    index,
  });
}

/** Copies length numbers from `values[from]` to an address in memory. What is no number becomes NaN, which the module refuses. */
export function copyIn(memory: Float64Array, address: number, values: Numbers, from: number, length: number): void {
  const at = address >>> 3;
  if (isPlain(values)) {
    for (let i = 0; i < length; i++) {
      const value = values[from + i];
      memory[at + i] = typeof value === "number" ? value : Number.NaN;
    }
  } else if (length === values.length) {
    memory.set(values, at);
  } else {
    memory.set(values.subarray(from, from + length), at);
  }
}

/** Copies length numbers from an address in memory to `out[to]`. */
export function copyOut(memory: Float64Array, address: number, out: Output, to: number, length: number): void {
  const at = address >>> 3;
  // Two loops, so that each sees one kind of array.
  if (Array.isArray(out)) {
    for (let i = 0; i < length; i++) out[to + i] = memory[at + i] as number;
  } else if (length <= SHORT) {
    for (let i = 0; i < length; i++) out[to + i] = memory[at + i] as number;
  } else {
    out.set(memory.subarray(at, at + length), to);
  }
}
