// A picture with the makings of a photograph, for the filter's benchmark, tests and example: shading, edges, texture and noise.
import { gaussian, seeded } from "./inputs.js";

const DISCS = 40;

/** Returns three bytes for each pixel: shaded and striped discs before a sky, with noise of this σ. */
export function drawScene(width: number, height: number, noise = 6): Uint8ClampedArray<ArrayBuffer> {
  const random = seeded(28);
  const discs = Array.from({ length: DISCS }, () => ({
    x: random() * width,
    y: random() * height,
    radius: (0.03 + 0.14 * random() ** 2) * Math.max(width, height),
    colour: [255 * random(), 255 * random(), 255 * random()],
    stripes: random() < 0.4 ? 0.2 + random() : 0,
  }));
  const rgb = new Uint8ClampedArray(3 * width * height);
  for (let y = 0; y < height; y++) {
    const crossing = discs.filter((disc) => Math.abs(disc.y - y) < disc.radius);
    for (let x = 0; x < width; x++) {
      const disc = crossing.find((d) => (d.x - x) ** 2 + (d.y - y) ** 2 < d.radius ** 2);
      const colour = disc?.colour ?? [90 + (120 * y) / height, 150 + (60 * y) / height, 230 - (40 * x) / width];
      const shading = disc ? 0.8 - (0.25 * (x - disc.x + y - disc.y)) / disc.radius : 1;
      const texture = disc ? 0.15 * Math.sin(disc.stripes * (x + 0.5 * y)) : 0;
      for (let c = 0; c < 3; c++)
        rgb[3 * (y * width + x) + c] = (colour[c] as number) * (shading + texture) + noise * gaussian(random);
    }
  }
  return rgb;
}

/** Returns (x, y, r, g, b) for each pixel. */
export function positionsOf(rgb: ArrayLike<number>, width: number): Float32Array<ArrayBuffer> {
  const positions = new Float32Array((5 * rgb.length) / 3);
  for (let p = 0; 3 * p < rgb.length; p++) {
    positions[5 * p] = p % width;
    positions[5 * p + 1] = Math.floor(p / width);
    for (let c = 0; c < 3; c++) positions[5 * p + 2 + c] = rgb[3 * p + c] as number;
  }
  return positions;
}

/** Returns the peak signal to error of a filtered picture, in decibels, against the exact sum at 300 of its pixels. */
export function accuracyOf(filtered: ArrayLike<number>, positions: Float32Array, sigmas: number[]): number {
  const samples = 300;
  const random = seeded(3);
  const at = (p: number, i: number): number => positions[5 * p + i] as number;
  let squaredError = 0;
  for (let sample = 0; sample < samples; sample++) {
    const p = Math.floor((random() * positions.length) / 5);
    const sums = [0, 0, 0];
    let mass = 0;
    for (let q = 0; 5 * q < positions.length; q++) {
      // Beyond 6σ a weight is below 2e-8.
      if (Math.abs(at(p, 1) - at(q, 1)) > 6 * (sigmas[1] as number)) continue;
      const weight = Math.exp(-sigmas.reduce((sum, sigma, i) => sum + ((at(p, i) - at(q, i)) / sigma) ** 2, 0) / 2);
      mass += weight;
      for (let c = 0; c < 3; c++) sums[c] = (sums[c] as number) + weight * at(q, 2 + c);
    }
    for (const [c, sum] of sums.entries()) squaredError += (sum / mass - (filtered[3 * p + c] as number)) ** 2;
  }
  return 10 * Math.log10((255 ** 2 * 3 * samples) / squaredError);
}
