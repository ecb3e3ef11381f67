// Where a filter's results go: any array of numbers, flat or as rows. Integers are rounded and clamped.
import { checkInput, checkOutput, checkOutputLength, isRows, type NumericArray, typedArrayName } from "../arrays.js";
import { LatticeError } from "../errors.js";

export type FlatOutput = number[] | NumericArray;

/** Adding this to a number, and then subtracting it, rounds a half to the even integer, as a Uint8ClampedArray does. */
const ROUNDING_BIAS = 6755399441055744;

function checkFlat(out: FlatOutput, length: number, name: string): void {
  checkInput(out, name);
  if (Array.isArray(out)) checkOutput(out, length, name);
  else checkOutputLength(out, length, name);
}

export function checkOut(out: FlatOutput | FlatOutput[], count: number, channels: number): void {
  if (!isRows(out)) {
    checkFlat(out as FlatOutput, count * channels, "out");
    return;
  }
  if (out.length !== count) throw new LatticeError("INVALID_LENGTH", `out must have ${count} rows, not ${out.length}`);
  for (let v = 0; v < count; v++) checkFlat(out[v] as FlatOutput, channels, `out[${v}]`);
}

function storeIntegers(out: NumericArray, to: number, results: Float32Array, isSigned: boolean): void {
  const values = 256 ** out.BYTES_PER_ELEMENT;
  const least = isSigned ? -values / 2 : 0;
  const greatest = least + values - 1;
  for (let i = 0; i < results.length; i++) {
    const clamped = Math.max(least, Math.min(results[i] as number, greatest));
    out[to + i] = clamped + ROUNDING_BIAS - ROUNDING_BIAS;
  }
}

/** Writes the results to `out[to]` on. */
export function store(out: NumericArray, to: number, results: Float32Array): void {
  const kind = typedArrayName(out) ?? "";
  if (kind.startsWith("Float") || kind === "Uint8ClampedArray") out.set(results, to);
  else storeIntegers(out, to, results, kind.startsWith("Int"));
}

/** Writes the results to a plain array, or to rows. */
export function storeInArray(out: number[] | FlatOutput[], results: Float32Array): void {
  const rows = isRows(out) ? (out as FlatOutput[]) : [out as number[]];
  let at = 0;
  for (const row of rows) {
    const { length } = row;
    if (Array.isArray(row)) for (let i = 0; i < length; i++) row[i] = results[at + i] as number;
    else store(row, 0, results.subarray(at, at + length));
    at += length;
  }
}
