import type { NumericArray } from "../arrays.js";
import { describe, describeLimit, invalidArgument, LatticeError } from "../errors.js";
import {
  MAX_GUIDE_CHANNELS,
  MAX_PICTURE_CHANNELS,
  MAX_PICTURE_NUMBERS,
  MAX_PICTURE_ROW_NUMBERS,
  MAX_PICTURE_SIGMA,
  MIN_PICTURE_SIGMA,
} from "../limits.js";
import { checkOptions } from "../options.js";
import { arrayLike, BYTES, type CheckedPicture, checkPicture, type Picture, pictureLike } from "./picture.js";
import { filterInto } from "./rows.js";

/** Options for {@link bilateralFilter}. */
export interface BilateralOptions {
  /** How far the smoothing reaches, in the guide's pixels. The default is 8. */
  sigmaSpace?: number | undefined;
  /** How different colours may be and still mix, in the guide's own levels. For bytes the default is 32, and other types need it. */
  sigmaColor?: number | undefined;
  /** The picture whose edges are kept, with 1 to 4 channels. It may be larger than the image, which is the default. */
  guide?: Picture | undefined;
}

/** An ImageData, for programs whose own types have one. */
type CanvasPicture = typeof globalThis extends { ImageData: { prototype: infer Instance } } ? Instance : never;

function checkSigma(sigma: unknown, name: string): void {
  if (typeof sigma === "number" && sigma >= MIN_PICTURE_SIGMA && sigma <= MAX_PICTURE_SIGMA) return;
  const range = `from ${describeLimit(MIN_PICTURE_SIGMA)} to ${describeLimit(MAX_PICTURE_SIGMA)}`;
  throw invalidArgument(`${name} must be a positive number, ${range}, not ${describe(sigma)}`);
}

/** Neither the type nor the range tells a depth in millimetres from a photograph, so only bytes have a default. */
function defaultSigmaColor(guide: CheckedPicture): number {
  if (guide.kind === BYTES) return 32;
  const examples = "for a photograph, 8224 in 16 bits, and 0.125 in floats from 0 to 1";
  throw invalidArgument(`give sigmaColor in the guide's own levels, since those are not bytes: ${examples}`);
}

function checkSizes(image: CheckedPicture, { width, height }: CheckedPicture): void {
  if (image.width > width || image.height > height)
    throw invalidArgument(
      `the image, of ${image.width} × ${image.height}, is larger than its guide, of ${width} × ${height}`,
    );
  const rowNumbers = width * image.channels;
  if (rowNumbers <= MAX_PICTURE_ROW_NUMBERS && rowNumbers * height <= MAX_PICTURE_NUMBERS) return;
  const limits = `${describeLimit(MAX_PICTURE_NUMBERS)} numbers, and ${describeLimit(MAX_PICTURE_ROW_NUMBERS)} in a row`;
  throw new LatticeError("TOO_LARGE", `the result may have ${limits}, not ${rowNumbers * height} and ${rowNumbers}`);
}

/** Smooths a canvas's picture, and keeps its edges. */
export function bilateralFilter(image: CanvasPicture, options?: BilateralOptions): CanvasPicture;
/**
 * Smooths a picture, and keeps the edges of its guide. The result has the guide's size, and the image's channels and
 * type. A pixel of the image that has a NaN is a hole, and is filled from its neighbours. The input is not changed.
 *
 * @throws {LatticeError} If a size, a σ or a value is not allowed.
 * @example
 * context.putImageData(bilateralFilter(context.getImageData(0, 0, width, height)), 0, 0);
 * const fullSize = bilateralFilter(smallDepthMap, { guide: photograph, sigmaSpace: 4 });
 */
export function bilateralFilter<Data extends NumericArray>(
  image: Picture<Data>,
  options?: BilateralOptions,
): Picture<Data>;
export function bilateralFilter(given: Picture, options: BilateralOptions = {}): Picture {
  checkOptions(options, ["sigmaSpace", "sigmaColor", "guide"]);
  const { sigmaSpace = 8, sigmaColor: givenSigma, guide: givenGuide = given } = options;
  checkSigma(sigmaSpace, "sigmaSpace");
  if (givenSigma !== undefined) checkSigma(givenSigma, "sigmaColor");
  const hasGuide = givenGuide !== given;
  const image = checkPicture(given, "image", hasGuide ? MAX_PICTURE_CHANNELS : MAX_GUIDE_CHANNELS);
  const guide = hasGuide ? checkPicture(givenGuide, "guide", MAX_GUIDE_CHANNELS) : image;
  checkSizes(image, guide);
  const sigmaColor = givenSigma ?? defaultSigmaColor(guide);
  const { width, height } = guide;
  const data = arrayLike(image.data, width * height * image.channels);
  filterInto(data, { image, guide, sigmaSpace, sigmaColor });
  return pictureLike(given, { data, width, height });
}
