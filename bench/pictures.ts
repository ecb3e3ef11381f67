// bilateralFilter, from a canvas's bytes to bytes, beside what a user would pick instead.
import { createRequire } from "node:module";
import { bilateralFilter, PermutohedralFilter, type Picture } from "coxeter-lattice";
import { decibelsOf, exactAt } from "./exact.js";
import { fetched } from "./fetched.js";
import { seeded } from "./inputs.js";
import { bilateralWindow } from "./jobs.mjs";
import { figure, header, heading, row } from "./report.js";
import { drawScene } from "./scene.js";
import { timeInterleaved } from "./timing.js";

type Canvas = Picture<Uint8ClampedArray>;

const SIDE = 512;
const LEVELS = 32;
const TIMING_MS = 5000;

interface Mat {
  data: Uint8Array;
  delete(): void;
}

/** The little of OpenCV.js that is used here. */
interface OpenCv {
  Mat: new () => Mat;
  matFromImageData(image: Canvas): Mat;
  cvtColor(from: Mat, to: Mat, conversion: number): void;
  bilateralFilter(from: Mat, to: Mat, diameter: number, sigmaColor: number, sigmaSpace: number): void;
  COLOR_RGBA2RGB: number;
  COLOR_RGB2RGBA: number;
}

function canvasOf(width: number, height: number): Canvas {
  const rgb = drawScene(width, height);
  const data = new Uint8ClampedArray(4 * width * height).fill(255);
  for (let i = 0; i < rgb.length; i++) data[i + Math.floor(i / 3)] = rgb[i] as number;
  return { data, width, height };
}

/** It takes no alpha. A diameter of 0 lets it choose its own disc, of radius 1.5σ. */
function withOpenCv(cv: OpenCv, image: Canvas, sigma: number): Canvas {
  const [rgba, rgb, smoothed] = [cv.matFromImageData(image), new cv.Mat(), new cv.Mat()];
  cv.cvtColor(rgba, rgb, cv.COLOR_RGBA2RGB);
  cv.bilateralFilter(rgb, smoothed, 0, LEVELS, sigma);
  cv.cvtColor(smoothed, rgba, cv.COLOR_RGB2RGBA);
  const data = new Uint8ClampedArray(rgba.data);
  for (const mat of [rgba, rgb, smoothed]) mat.delete();
  return { ...image, data };
}

function withPositions({ data, width, height }: Canvas, sigma: number): Canvas {
  const positions = new Float32Array(5 * width * height);
  for (let p = 0; p < width * height; p++) {
    positions[5 * p] = p % width;
    positions[5 * p + 1] = Math.floor(p / width);
    for (let c = 0; c < 3; c++) positions[5 * p + 2 + c] = data[4 * p + c] as number;
  }
  const result = new Uint8ClampedArray(data.length);
  new PermutohedralFilter(positions, [sigma, sigma, LEVELS, LEVELS, LEVELS]).apply(data, result);
  return { data: result, width, height };
}

async function againstOthers(): Promise<void> {
  const cv: OpenCv = await createRequire(import.meta.url)(fetched("@techstark/opencv-js", "5.0.0-release.1"));
  header("σ, pixels", "ours, ns a pixel", "ours, dB", "OpenCV.js", "`bilateralWindow`", "`PermutohedralFilter`");
  const image = canvasOf(SIDE, SIDE);
  const random = seeded(3);
  const coordinate = (): number => Math.floor(random() * SIDE);
  const pixels = Array.from({ length: 300 }, (): [number, number] => [coordinate(), coordinate()]);
  for (const sigma of [1, 2, 3, 4, 6, 8, 16]) {
    const ours = (): Canvas => bilateralFilter(image, { sigmaSpace: sigma, sigmaColor: LEVELS });
    const [own = 0, ...others] = timeInterleaved(
      [
        ours,
        () => withOpenCv(cv, image, sigma),
        () => bilateralWindow(image, sigma, LEVELS),
        () => withPositions(image, sigma),
      ],
      TIMING_MS,
    );
    // Alpha is always exact, and would flatter the mean.
    const alphaDecibels = 10 * Math.log10(4 / 3);
    const accuracy = decibelsOf(ours(), pixels, (x, y) => exactAt(image, image, x, y, sigma, LEVELS)) - alphaDecibels;
    row(sigma, figure((own * 1e6) / SIDE ** 2), accuracy.toFixed(1), ...others.map((ms) => (ms / own).toFixed(1)));
  }
  console.log();
}

function growth(): void {
  header("σ, pixels", "0.27 megapixels, ns a pixel", "48 megapixels, ns a pixel");
  const small = canvasOf(600, 450);
  // The same scene over and over, since a larger one would have fewer edges.
  const large = { data: new Uint8ClampedArray(4 * 8000 * 6000), width: 8000, height: 6000 };
  for (let y = 0; y < large.height; y++)
    for (let x = 0; x < large.width; x += small.width) {
      const from = 4 * small.width * (y % small.height);
      const length = 4 * Math.min(small.width, large.width - x);
      large.data.set(small.data.subarray(from, from + length), 4 * (y * large.width + x));
    }
  for (const sigmaSpace of [2, 8]) {
    const images = [small, large];
    const times = timeInterleaved(
      images.map((image) => () => bilateralFilter(image, { sigmaSpace })),
      TIMING_MS,
    );
    row(sigmaSpace, ...images.map(({ data }, i) => figure(((times[i] as number) * 4e6) / data.length)));
  }
}

export async function pictures(): Promise<void> {
  heading("Pictures");
  console.log("This build of OpenCV.js has no SIMD.\n");
  await againstOthers();
  growth();
}
