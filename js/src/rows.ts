// Many vectors come either end to end in one flat array, or as an array of rows. The exports take them flat.
import {
  checkInput,
  checkOutput,
  firstPresent,
  invalidValue,
  isGap,
  isObject,
  isPlainArray,
  isRows,
  type Numbers,
  type Output,
} from "./arrays.js";
import { LatticeError } from "./errors.js";
import type { Floats } from "./wasm/addresses.js";
import type { Memory } from "./wasm/memory.js";

/** Vectors as rows, such as `[[x, y], …]`, or end to end in one flat array, which is faster. */
export type Vectors = Numbers | readonly Numbers[];

type NumbersWithGaps = Numbers | readonly (number | null | undefined)[];

/** {@link Vectors} in which a number, or a whole row, may be missing. */
export type VectorsWithGaps = NumbersWithGaps | readonly (NumbersWithGaps | null | undefined)[];

/** Gives the error for a row of this length, or with no row, for a flat array that ends within a vector. */
type WrongLength = (length: number, row?: number) => LatticeError;

/** The caller's vectors. Most rows are checked as they are read. */
export interface Batch {
  readonly name: string;
  readonly given: Vectors;
  readonly hasRows: boolean;
  readonly width: number;
  readonly count: number;
  readonly wrongLength: WrongLength;
  /** Whether NaN, null and undefined are gaps, which the export takes. */
  allowsGaps: boolean;
}

function checkRow({ name, width, wrongLength }: Batch, row: Numbers, index: number): void {
  if (!(row instanceof Float64Array || row instanceof Float32Array)) checkInput(row, `${name}[${index}]`);
  if (row.length !== width) throw wrongLength(row.length, index);
}

/** Checks that the caller has given whole vectors of `width` numbers. */
export function batchOf(given: Vectors, name: string, width: number, wrongLength: WrongLength): Batch {
  checkInput(given, name);
  const hasRows = isRows(given);
  const { length } = given;
  const batch = {
    name,
    given,
    hasRows,
    width,
    count: hasRows ? length : length / width,
    wrongLength,
    allowsGaps: false,
  };
  // A wrong width could make the results huge, so one row is checked before they are allocated.
  const first = firstPresent(given);
  if (hasRows) checkRow(batch, given[first] as Numbers, first);
  else if (isObject(given[first])) throw invalidValue(given, first, name, "a number or a row");
  else if (length % width !== 0) throw wrongLength(length);
  return batch;
}

/** Returns what the exports get for a value that is no number: NaN, or where that would be a gap, an infinity to refuse. */
const standInFor = (value: unknown, { allowsGaps }: Batch): number =>
  allowsGaps && !isGap(value) ? Infinity : Number.NaN;

/** Fills `numbers` with the rows from `first` on. */
function flatten(numbers: Float64Array, batch: Batch, first: number): Float64Array {
  const { given, width } = batch;
  for (let v = first, at = 0; at < numbers.length; v++) {
    const row = given[v] as Numbers;
    if (!Array.isArray(row) || row.length !== width) {
      if (batch.allowsGaps && isGap(row)) {
        numbers.fill(Number.NaN, at, at + width);
        at += width;
        continue;
      }
      checkRow(batch, row, v);
    }
    for (let i = 0; i < width; i++) {
      const value = row[i];
      numbers[at++] = typeof value === "number" ? value : standInFor(value, batch);
    }
  }
  return numbers;
}

/** Fills `numbers` from a flat plain array. */
function copyPlain(numbers: Float64Array, batch: Batch, from: number): void {
  const { given } = batch;
  for (let i = 0; i < numbers.length; i++) {
    const value = given[from + i];
    numbers[i] = typeof value === "number" ? value : standInFor(value, batch);
  }
}

/** Returns all the vectors end to end. */
export const numbersOf = (batch: Batch): Numbers =>
  batch.hasRows ? flatten(new Float64Array(batch.count * batch.width), batch, 0) : (batch.given as Numbers);

/** Copies `count` vectors into a module. For rows this is quicker than `numbersOf`, which allocates room for all. */
export function copyVectors(memory: Memory, address: Floats, batch: Batch, first: number, count: number): void {
  const { given, width } = batch;
  if (batch.hasRows) flatten(memory.floats(address, count * width), batch, first);
  else if (batch.allowsGaps && Array.isArray(given))
    copyPlain(memory.floats(address, count * width), batch, first * width);
  else memory.copyIn(address, given as Numbers, first * width, count * width);
}

/** The usual `WrongLength`. */
export const lengthError =
  (name: string, width: number): WrongLength =>
  (length, row) => {
    const rule = row === undefined ? `${name} must have a multiple of` : `${name}[${row}] must have`;
    return new LatticeError("INVALID_LENGTH", `${rule} ${width} numbers, not ${length}`);
  };

/** Checks that `values` has a row, or equally many numbers, for each of `count` things, which `noun` names. */
export function valuesOf(values: Vectors, count: number, noun: string): Batch {
  checkInput(values, "values");
  const channels = (isRows(values) ? values[firstPresent(values)]?.length : values.length / count) || 1;
  if (!Number.isInteger(channels) || values.length !== (isRows(values) ? count : count * channels)) {
    const rule = `a row, or equally many numbers, for each of the ${count} ${noun}`;
    throw new LatticeError("INVALID_LENGTH", `values has length ${values.length}; it must have ${rule}`);
  }
  return batchOf(values, "values", channels, lengthError("values", channels));
}

/** The error for the number at `index` of the batch's flat numbers. */
export function invalidNumber({ name, given, hasRows, width }: Batch, index: number, expected: string): LatticeError {
  if (!hasRows) return invalidValue(given as Numbers, index, name, expected);
  const row = Math.floor(index / width);
  const { message } = invalidValue(given[row] as Numbers, index % width, `${name}[${row}]`, expected);
  return new LatticeError("INVALID_VALUE", message, { index });
}

/** Returns a new row for each given one: plain for a plain row, and a `Float64Array` for a typed one. */
export function rowsLike(given: readonly Numbers[], numbers: Float64Array, width: number): Output[] {
  const rows = new Array<Output>(numbers.length / width);
  for (let v = 0; v < rows.length; v++) {
    rows[v] = isPlainArray(given[v] as Numbers) ? rowAt(numbers, v, width) : numbers.slice(v * width, (v + 1) * width);
  }
  return rows;
}

export function rowAt(numbers: Float64Array, index: number, width: number): number[] {
  const row = new Array<number>(width);
  for (let i = 0; i < width; i++) row[i] = numbers[index * width + i] as number;
  return row;
}

/** Writes the numbers to the caller's rows, or if one of them is refused, to none. */
export function fillRows(out: readonly Output[], numbers: Numbers, width: number): void {
  const count = numbers.length / width;
  if (out.length !== count) throw new LatticeError("INVALID_LENGTH", `out must have ${count} rows, not ${out.length}`);
  for (let v = 0; v < count; v++) checkOutput(out[v] as Output, width, `out[${v}]`);
  for (let v = 0; v < count; v++) {
    const row = out[v] as Output;
    for (let i = 0; i < width; i++) row[i] = numbers[v * width + i] as number;
  }
}
