// The bilateral filter by its definition, to measure accuracy against.
import type { Picture } from "coxeter-lattice";

/** Returns the exact result at one pixel of the guide. */
export function exactAt(
  image: Picture,
  guide: Picture,
  x: number,
  y: number,
  sigmaSpace: number,
  sigmaColor: number,
): number[] {
  const channels = image.data.length / (image.width * image.height);
  const colours = guide.data.length / (guide.width * guide.height);
  const [spacingX, spacingY] = [guide.width / image.width, guide.height / image.height];
  const own = guide.data.subarray(colours * (y * guide.width + x));
  const sums = new Array<number>(channels).fill(0);
  let total = 0;
  // Beyond 5σ a weight is below 4e-6.
  const reach = 5 * sigmaSpace + Math.max(spacingX, spacingY);
  for (
    let v = Math.max(0, Math.floor((y - reach) / spacingY));
    v < Math.min(image.height, (y + reach) / spacingY);
    v++
  ) {
    for (
      let u = Math.max(0, Math.floor((x - reach) / spacingX));
      u < Math.min(image.width, (x + reach) / spacingX);
      u++
    ) {
      const [placeX, placeY] = [(u + 0.5) * spacingX, (v + 0.5) * spacingY];
      const under = colours * (Math.floor(placeY) * guide.width + Math.floor(placeX));
      const at = channels * (v * image.width + u);
      if (Number.isNaN(image.data[at])) continue;
      let squared = ((placeX - 0.5 - x) ** 2 + (placeY - 0.5 - y) ** 2) / sigmaSpace ** 2;
      // A hole that is its own guide has no colour.
      for (let c = 0; c < colours && !Number.isNaN(own[0]); c++)
        squared += (((guide.data[under + c] as number) - (own[c] as number)) / sigmaColor) ** 2;
      const weight = Math.exp(-squared / 2);
      total += weight;
      for (let c = 0; c < channels; c++) (sums[c] as number) += weight * (image.data[at + c] as number);
    }
  }
  return sums.map((sum) => sum / total);
}

/** Returns the peak signal to error of a result, in decibels, at some of its pixels. The peak is 255. */
export function decibelsOf(
  result: Picture,
  pixels: [x: number, y: number][],
  exact: (x: number, y: number) => number[],
): number {
  let squaredError = 0;
  let count = 0;
  const channels = result.data.length / (result.width * result.height);
  for (const [x, y] of pixels) {
    for (const [c, value] of exact(x, y).entries()) {
      squaredError += (value - (result.data[channels * (y * result.width + x) + c] as number)) ** 2;
      count++;
    }
  }
  return 10 * Math.log10((255 ** 2 * count) / squaredError);
}
