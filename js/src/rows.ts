// Many vectors come either end to end in one flat array, or as an array of rows. The exports take them flat.
import { checkInput, checkOutput, invalidValue, isPlainArray, type Numbers, type Output } from "./arrays.js";
import { LatticeError } from "./errors.js";

/** Vectors as rows, such as `[[x, y], …]`, or end to end in one flat array, which is faster. */
export type Vectors = Numbers | readonly Numbers[];

/** The caller's vectors, with their numbers end to end. */
export interface Batch {
  readonly name: string;
  readonly given: Vectors;
  readonly numbers: Numbers;
  readonly width: number;
  readonly count: number;
}

export const isRows = (vectors: unknown): vectors is readonly Numbers[] =>
  Array.isArray(vectors) && (Array.isArray(vectors[0]) || ArrayBuffer.isView(vectors[0]));

/** Gives the error for a row of this length, or with no row, for a flat array that ends within a vector. */
type WrongLength = (length: number, row?: number) => LatticeError;

/** Returns the rows end to end. Any value that is no number becomes NaN, which the exports refuse. */
function flatten(rows: readonly Numbers[], name: string, width: number, wrongLength: WrongLength): Float64Array {
  const check = (row: Numbers, index: number): void => {
    if (!(row instanceof Float64Array || row instanceof Float32Array)) checkInput(row, `${name}[${index}]`);
    if (row.length !== width) throw wrongLength(row.length, index);
  };
  // A wrong width could make the array huge, so one row is checked first.
  check(rows[0] as Numbers, 0);
  const count = rows.length;
  const numbers = new Float64Array(count * width);
  let at = 0;
  for (let v = 0; v < count; v++) {
    const row = rows[v] as Numbers;
    if (!Array.isArray(row) || row.length !== width) check(row, v);
    for (let i = 0; i < width; i++) {
      const value = row[i];
      numbers[at++] = typeof value === "number" ? value : Number.NaN;
    }
  }
  return numbers;
}

/** Checks that the caller has given whole vectors of `width` numbers. */
export function batchOf(given: Vectors, name: string, width: number, wrongLength: WrongLength): Batch {
  checkInput(given, name);
  const numbers = isRows(given) ? flatten(given, name, width, wrongLength) : given;
  const { length } = numbers;
  if (length % width !== 0) throw wrongLength(length);
  return { name, given, numbers, width, count: length / width };
}

/** The usual `WrongLength`. */
export const lengthError =
  (name: string, width: number): WrongLength =>
  (length, row) => {
    const rule = row === undefined ? `${name} must have a multiple of` : `${name}[${row}] must have`;
    return new LatticeError("INVALID_LENGTH", `${rule} ${width} numbers, not ${length}`);
  };

/** The error for the number at `index` of the batch's flat numbers. */
export function invalidNumber({ name, given, numbers, width }: Batch, index: number, expected: string): LatticeError {
  if (numbers === given) return invalidValue(numbers, index, name, expected);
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
