// The arrays that the package takes and returns, and their checks.
import { describe, describeLimit, invalidArgument, LatticeError } from "./errors.js";
import { MAX_BINNED_VECTORS } from "./limits.js";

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

/** The name of a typed array's class. Unlike instanceof, it works across realms. */
export function typedArrayName(value: unknown): string | undefined {
  return ArrayBuffer.isView(value) ? (value as NumericArray)[Symbol.toStringTag] : undefined;
}

export function isPlainArray(values: Numbers): values is readonly number[] {
  return Array.isArray(values);
}

/** The rare kinds have a function of their own, which keeps this one small enough to be inlined. */
export function checkInput(values: unknown, name: string): void {
  if (!Array.isArray(values) && !(values instanceof Float64Array)) checkTypedInput(values, name);
}

function checkTypedInput(values: unknown, name: string): void {
  const className = typedArrayName(values);
  if (!className || className === "DataView" || className.startsWith("Big")) {
    const given = className ? `a ${className}` : describe(values);
    throw invalidArgument(`${name} must be an array or a typed array of numbers, not ${given}`);
  }
}

/** Returns the length of an array that must have from `min` to `max` elements. */
export function checkLength(values: Numbers, name: string, min: number, max: number): number {
  checkInput(values, name);
  const { length } = values;
  if (length < min) throw new LatticeError("INVALID_LENGTH", `${name} must have length ${min} or more, not ${length}`);
  if (length > max) throw new LatticeError("TOO_LARGE", `${name} must have length ${max} or less, not ${length}`);
  return length;
}

/** The exports refuse NaN, and so any value that is no number. */
export const numberOrNaN = (value: unknown): number => (typeof value === "number" ? value : Number.NaN);

/** Returns the numbers in an array that runs no getter when it is read. */
export function asTyped(given: Numbers): NumericArray {
  if (!isPlainArray(given)) return given;
  const values = new Float64Array(given.length);
  for (let i = 0; i < values.length; i++) values[i] = numberOrNaN(given[i]);
  return values;
}

/** Bytes as files and databases give them. Cloudflare's D1 gives a plain array. */
export type StoredBytes = Uint8Array | ArrayBuffer | readonly number[];

export function asBytes(bytes: StoredBytes): Uint8Array {
  if (typedArrayName(bytes) === "Uint8Array") return bytes as Uint8Array;
  if (Object.prototype.toString.call(bytes) === "[object ArrayBuffer]") return new Uint8Array(bytes);
  if (!Array.isArray(bytes)) {
    const given = typedArrayName(bytes) ?? describe(bytes);
    throw invalidArgument(`bytes must be a Uint8Array, an ArrayBuffer or an array of bytes, not ${given}`);
  }
  const index = bytes.findIndex((byte: unknown) => typeof byte !== "number" || byte !== (byte & 255));
  if (index >= 0) throw invalidValue(bytes, index, "bytes", "an integer from 0 to 255");
  return new Uint8Array(bytes);
}

/** Whether it is a `Float64Array` or a `Float32Array`. */
export const isFloats = (values: unknown): boolean =>
  values instanceof Float64Array || /^Float(32|64)/.test(typedArrayName(values) ?? "");

export function checkOutput(out: Output, length: number, name = "out"): void {
  const isWritable = Array.isArray(out) ? !Object.isFrozen(out) : isFloats(out);
  if (!isWritable) throw invalidArgument(`${name} must be a writable array, a Float64Array or a Float32Array`);
  checkOutputLength(out, length, name);
}

export function checkOutputLength(out: Numbers, length: number, name = "out"): void {
  if (out.length !== length)
    throw new LatticeError("INVALID_LENGTH", `${name} must have length ${length}, not ${out.length}`);
}

export function resultFor(input: Numbers, length: number): Output {
  return isPlainArray(input) ? new Array<number>(length) : new Float64Array(length);
}

/** Whether two typed arrays share any memory. */
export function overlap(a: Numbers, b: Numbers): boolean {
  if (isPlainArray(a) || isPlainArray(b) || a.buffer !== b.buffer) return false;
  return a.byteOffset < b.byteOffset + b.byteLength && b.byteOffset < a.byteOffset + a.byteLength;
}

export const finiteUpTo = (limit: number): string => `a finite number, at most ${describeLimit(limit)}`;

export const isObject = (value: unknown): boolean =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);

function adviceFor(value: unknown): string {
  if (value instanceof Date) return "; for a Date, use getTime()";
  return isObject(value) ? "; objects are not vectors, so map each to an array of its numbers" : "";
}

/** The error for `values[index]`, which breaks the rule that it must be `expected`. */
export function invalidValue(values: Numbers, index: number, name: string, expected: string): LatticeError {
  const value: unknown = values[index];
  const message = `${name}[${index}] is ${describe(value)}; it must be ${expected}${adviceFor(value)}`;
  return new LatticeError("INVALID_VALUE", message, { index });
}

export const isGap = (value: unknown): boolean => value === null || value === undefined;

/** The first element that is not missing tells rows from numbers. The search is bounded, since a sparse array can be huge. */
export function firstPresent(vectors: ArrayLike<unknown>): number {
  const last = Math.min(vectors.length, MAX_BINNED_VECTORS) - 1;
  let index = 0;
  while (index < last && isGap(vectors[index])) index++;
  return index;
}

export function isRows(vectors: unknown): vectors is readonly Numbers[] {
  const first: unknown = Array.isArray(vectors) && vectors[firstPresent(vectors)];
  return Array.isArray(first) || ArrayBuffer.isView(first);
}
