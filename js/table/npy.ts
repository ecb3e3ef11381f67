// NumPy's .npy files.
import { LatticeError } from "coxeter-lattice";
import { counted, quote } from "./error.js";
import { type RowShape, wrongWidth } from "./width.js";

const MAGIC = [0x93, 0x4e, 0x55, 0x4d, 0x50, 0x59];
export const MAGIC_LENGTH = MAGIC.length;
/** As in NumPy. */
const MAX_HEADER = 10_000;
const MAX_AXES = 64;
const ALIGNMENT = 64;

export interface NpyArray {
  shape: number[];
  /** In C order. */
  values: Float64Array<ArrayBuffer>;
}

type Getter = (view: DataView, at: number, little: boolean) => number;

function float16(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  let size = exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
  if (exponent === 31) size = fraction === 0 ? Infinity : Number.NaN;
  return bits >> 15 ? -size : size;
}

const GETTERS = new Map<string, Getter>([
  ["f2", (view, at, little) => float16(view.getUint16(at, little))],
  ["f4", (view, at, little) => view.getFloat32(at, little)],
  ["f8", (view, at, little) => view.getFloat64(at, little)],
  ["i1", (view, at) => view.getInt8(at)],
  ["i2", (view, at, little) => view.getInt16(at, little)],
  ["i4", (view, at, little) => view.getInt32(at, little)],
  ["i8", (view, at, little) => Number(view.getBigInt64(at, little))],
  ["u1", (view, at) => view.getUint8(at)],
  ["u2", (view, at, little) => view.getUint16(at, little)],
  ["u4", (view, at, little) => view.getUint32(at, little)],
  ["u8", (view, at, little) => Number(view.getBigUint64(at, little))],
]);

export const isNpy = (bytes: Uint8Array): boolean => MAGIC.every((byte, i) => bytes[i] === byte);

const damaged = (cause: string): LatticeError => new LatticeError("INVALID_BYTES", `the .npy file ${cause}`);

function headerOf(bytes: Uint8Array, view: DataView): { text: string; end: number } {
  if (bytes.length < 12) throw damaged("ends inside its header");
  const version = bytes[6] ?? 0;
  if (version < 1 || version > 3) throw damaged(`has the unknown version ${version}, at byte 6`);
  const [start, length] = version === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  if (length > MAX_HEADER || start + length > bytes.length)
    throw damaged(`has no header of ${length} bytes, as byte 8 says`);
  return { text: new TextDecoder().decode(bytes.subarray(start, start + length)), end: start + length };
}

function checkShape(shape: number[], lattice: RowShape): void {
  const last = shape.at(-1) ?? 1;
  const { width } = lattice;
  // One axis may hold several vectors, end to end.
  if (last === width || (shape.length === 1 && last % width === 0)) return;
  const has = `the array's shape is (${shape.join(", ")}), so a row has ${counted(last, "number")}`;
  const transpose = shape.length === 2 && shape[0] === width ? "transpose the array" : undefined;
  throw new LatticeError("INVALID_LENGTH", wrongWidth(has, last, lattice, transpose));
}

/** Reads an array of floats or integers whose last axis is a vector. */
export function readNpy(bytes: Uint8Array, lattice: RowShape, maxNumbers: number): NpyArray {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const { text, end } = headerOf(bytes, view);
  const type = /['"]descr['"]\s*:\s*(?:['"]([^'"]*)['"]|\[)/.exec(text);
  const order = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(text);
  const axes = /['"]shape['"]\s*:\s*\(((?:\s*\d{1,15}L?\s*,)*(?:\s*\d{1,15}L?)?)\s*\)/.exec(text);
  if (!type || !order || !axes) throw damaged("has a header that lacks its descr, fortran_order or shape");
  const [, endian, code = ""] = /^([<>|=]?)(\w*)$/.exec(type[1] ?? "") ?? [];
  const get = GETTERS.get(code);
  if (!get) {
    const held = code.startsWith("O") ? "Python objects" : type[1] === undefined ? "records" : quote(type[1]);
    throw damaged(`holds ${held}; save floats or integers, as with array.astype(float)`);
  }
  const shape = (axes[1]?.match(/\d+/g) ?? []).map(Number);
  const count = shape.reduce((product, length) => product * length, 1);
  const size = Number(code[1]);
  if (shape.length > MAX_AXES || count * size !== bytes.length - end)
    throw damaged(`has ${bytes.length - end} bytes of data, but its header calls for ${count * size}`);
  checkShape(shape, lattice);
  if (count > maxNumbers) throw new LatticeError("TOO_LARGE", `the limit is ${maxNumbers} numbers, not ${count}`);

  // In Fortran order the first axis changes fastest. Axes of one element change nothing.
  const backwards = order[1] === "True" ? shape.filter((length) => length > 1).reverse() : [];
  const placeOf = (index: number): number => {
    let place = 0;
    let rest = index;
    for (const length of backwards) {
      place = place * length + (rest % length);
      rest = Math.floor(rest / length);
    }
    return backwards.length > 0 ? place : index;
  };
  return { shape, values: new Float64Array(count).map((_, i) => get(view, end + size * placeOf(i), endian !== ">")) };
}

/** Returns a file of little-endian float64s. */
export function writeNpy({ shape, values }: NpyArray): Uint8Array<ArrayBuffer> {
  const fields = `{'descr': '<f8', 'fortran_order': False, 'shape': (${shape.join(", ")}${shape.length === 1 ? "," : ""}), }`;
  const start = Math.ceil((fields.length + 11) / ALIGNMENT) * ALIGNMENT;
  const bytes = new Uint8Array(start + values.byteLength);
  bytes.set([...MAGIC, 1, 0, (start - 10) % 256, (start - 10) >> 8]);
  bytes.set(new TextEncoder().encode(`${fields.padEnd(start - 11)}\n`), 10);
  new Float64Array(bytes.buffer, start).set(values);
  return bytes;
}
