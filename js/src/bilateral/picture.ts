// Pictures as a canvas, sharp and pngjs give them, and their checks.
import { checkInput, type NumericArray, typedArrayName } from "../arrays.js";
import { describe, invalidArgument, LatticeError } from "../errors.js";
import { MAX_PICTURE_SIDE } from "../limits.js";
import { checkInteger } from "../options.js";

/** Pixels row by row, each with the same number of channels. */
export interface Picture<Data extends NumericArray = NumericArray> {
  readonly data: Data;
  readonly width: number;
  readonly height: number;
  /** The numbers in one pixel. If it is given, the length of `data` must agree. */
  readonly channels?: number | undefined;
  /** Whether the last channel is an opacity, as it is in an `ImageData`. Under a guide, a colour then counts as much as it shows. */
  readonly hasAlpha?: boolean | undefined;
}

/** How the module takes a picture's numbers, as lattice/internal/bilateral numbers the ways. */
export const BYTES = 0;
const INTEGERS = 1;
const FLOATS = 2;

export interface CheckedPicture extends Picture {
  readonly channels: number;
  readonly hasAlpha: boolean;
  readonly kind: number;
}

const isImageData = (picture: Picture): boolean => Object.prototype.toString.call(picture) === "[object ImageData]";

function kindOf(data: NumericArray): number {
  const name = typedArrayName(data) ?? "";
  if (name.startsWith("Uint8")) return BYTES;
  return name.startsWith("Float") ? FLOATS : INTEGERS;
}

export function checkPicture(picture: Picture, name: string, maxChannels: number): CheckedPicture {
  if (typeof picture !== "object" || picture === null)
    throw invalidArgument(`${name} must be { data, width, height }, not ${describe(picture)}`);
  const { data, width, height, channels: stated, hasAlpha = isImageData(picture) } = picture;
  if (!ArrayBuffer.isView(data)) throw invalidArgument(`${name}.data must be a typed array, not ${describe(data)}`);
  checkInput(data, `${name}.data`);
  checkInteger(width, `${name}.width`, 1, MAX_PICTURE_SIDE);
  checkInteger(height, `${name}.height`, 1, MAX_PICTURE_SIDE);
  if (typeof hasAlpha !== "boolean")
    throw invalidArgument(`${name}.hasAlpha must be true or false, not ${describe(hasAlpha)}`);
  const channels = data.length / (width * height);
  if (stated !== undefined && stated !== channels) {
    const problem = `${name}.channels is ${describe(stated)}, but ${name}.data has ${data.length} numbers for ${width} × ${height} pixels`;
    throw new LatticeError(
      "INVALID_LENGTH",
      `${problem}; if it holds 16 bits or floats as bytes, view it as a Uint16Array or a Float32Array`,
    );
  }
  if (!Number.isInteger(channels) || channels < 1 || channels > maxChannels) {
    const rule = `it must have 1 to ${maxChannels} for each of its ${width} × ${height} pixels`;
    throw new LatticeError("INVALID_LENGTH", `${name}.data has ${data.length} numbers; ${rule}`);
  }
  return { data, width, height, channels, hasAlpha, kind: kindOf(data) };
}

/** Returns zeros of the same class. The constructor of Node's Buffer is deprecated, so that has its own way. */
export function arrayLike(data: NumericArray, length: number): NumericArray {
  const own = data.constructor as (new (length: number) => NumericArray) & { alloc?(length: number): NumericArray };
  try {
    return own.alloc ? own.alloc(length) : new own(length);
  } catch (cause) {
    throw new LatticeError("TOO_LARGE", `there is no memory for a result of ${length} numbers`, { cause });
  }
}

/** An ImageData gives an ImageData, in the same colour space. */
export function pictureLike(image: Picture, result: Picture): Picture {
  if (!isImageData(image)) return result;
  const {
    constructor: Own,
    colorSpace,
    pixelFormat,
  } = image as unknown as {
    constructor: new (data: NumericArray, width: number, height: number, settings: object) => Picture;
    colorSpace?: string;
    pixelFormat?: string;
  };
  return new Own(result.data, result.width, result.height, { colorSpace, pixelFormat });
}
