// What JavaScript adds to the bilateral filter. The tests of lattice/internal/bilateral have its accuracy, method by method.
import { bilateralFilter } from "coxeter-lattice";
import { expect, test } from "vitest";
import { decibelsOf, exactAt } from "../../bench/exact.js";
import { drawScene } from "../../bench/scene.js";
import { expectRefusal, inFreshNode } from "./support.js";

const pictureOf = (Type, width, height, value, channels = 1) => ({
  data: Type.from(
    Array.from({ length: width * height * channels }, (_, i) =>
      value(Math.floor(i / channels) % width, Math.floor(i / channels / width), i % channels),
    ),
  ),
  width,
  height,
});

test.each([2, 8])("with σ = %d, bytes are within 45 dB of the exact sum, and the input is unchanged", (sigmaSpace) => {
  const image = { data: drawScene(400, 330), width: 400, height: 330 };
  const pixels = Array.from({ length: 100 }, (_, i) => [(i * 133) % 400, (i * 47) % 330]);
  const result = bilateralFilter(image, { sigmaSpace });
  expect(Buffer.from(image.data).equals(Buffer.from(drawScene(400, 330)))).toBe(true);
  expect(decibelsOf(result, pixels, (x, y) => exactAt(image, image, x, y, sigmaSpace, 32))).toBeGreaterThan(45);
  expect(decibelsOf(image, pixels, (x, y) => exactAt(image, image, x, y, sigmaSpace, 32))).toBeLessThan(35);
});

test.each([
  [Uint8Array, 0, 1],
  [Uint8ClampedArray, 0, 1],
  [Buffer, 0, 1],
  [Int8Array, -128, 1],
  [Uint16Array, 0, 257],
  [Int32Array, -2e9, 1e6],
  [Float32Array, 0, 2 ** -8],
  [Float64Array, 1e12, 1],
])("%o gives its own class, smoothed in its own levels", (Type, origin, unit) => {
  const level = (x) => (x < 20 ? 30 : 220);
  const image = pictureOf(Type, 40, 30, (x, y) => origin + unit * (level(x) + ((x + y) % 2 ? 6 : -6)));
  for (const sigmaSpace of [2, 8]) {
    const { data, width, height } = bilateralFilter(image, { sigmaSpace, sigmaColor: 32 * unit });
    expect([data.constructor, width, height]).toEqual([Type, 40, 30]);
    expect(Math.max(...Array.from(data, (v, i) => Math.abs((v - origin) / unit - level(i % 40))))).toBeLessThan(1);
  }
});

test.each([2, 8])("with σ = %d, a black logo on a transparent ground stays as it is", (sigmaSpace) => {
  const logo = pictureOf(Uint8Array, 64, 64, (x, y, c) => (c === 3 && Math.hypot(x - 30, y - 30) < 20 ? 255 : 0), 4);
  expect(bilateralFilter(logo, { sigmaSpace })).toEqual(logo);
});

class ImageData {
  [Symbol.toStringTag] = "ImageData";
  constructor(data, width, height, { colorSpace } = {}) {
    Object.assign(this, { data, width, height, colorSpace });
  }
}

test("transparent pixels leave no fringe on an enlarged picture, if it is known to have alpha", () => {
  const cutOut = pictureOf(Uint8ClampedArray, 8, 2, (x) => (x < 4 ? 0 : 255), 4);
  const atEdge = (image) => [...bilateralFilter(image, { guide: grey(32, 8), sigmaSpace: 3 }).data.subarray(64, 68)];
  const alpha = atEdge(cutOut)[3];
  expect(atEdge(new ImageData(cutOut.data, 8, 2))).toEqual([255, 255, 255, alpha]);
  expect(atEdge({ ...cutOut, channels: 4, hasAlpha: true })).toEqual([255, 255, 255, alpha]);
  expect(atEdge(cutOut)).toEqual([alpha, alpha, alpha, alpha]);
  expect(alpha).toBeCloseTo(145, -1.5);
});

test("an ImageData gives an ImageData, in the same colour space", () => {
  const image = new ImageData(new Uint8ClampedArray(24).fill(9), 3, 2, { colorSpace: "display-p3" });
  expect(bilateralFilter(image)).toStrictEqual(image);
});

test("a small depth map with holes is enlarged along the guide's edge", () => {
  const isNear = (x, y) => x + y / 3 < 70;
  const guide = pictureOf(Uint8Array, 160, 96, (x, y) => (isNear(x, y) ? 40 : 200), 3);
  const depth = pictureOf(Float32Array, 20, 12, (x, y) =>
    (x + 3 * y) % 11 === 0 ? Number.NaN : isNear(8 * x + 4, 8 * y + 4) ? 1 : 5,
  );
  const { data, width, height } = bilateralFilter(depth, { guide, sigmaSpace: 6 });
  expect([width, height]).toEqual([160, 96]);
  expect(data.filter((v, i) => !(Math.abs(v - (isNear(i % 160, Math.floor(i / 160)) ? 1 : 5)) < 1e-3))).toHaveLength(0);
});

const grey = (width, height, channels = 1) => ({ data: new Uint8Array(width * height * channels), width, height });
const floats = (...values) => ({ data: Float64Array.from(values), width: values.length, height: 1 });

test.each([
  [undefined, {}, "INVALID_ARGUMENT", "image must be { data, width, height }, not undefined"],
  [{ ...grey(1, 1), data: [0] }, {}, "INVALID_ARGUMENT", "image.data must be a typed array"],
  [{ ...grey(2, 2), width: 1.5 }, {}, "INVALID_ARGUMENT", "image.width must be"],
  [grey(1, 65536), {}, "INVALID_ARGUMENT", "image.height must be"],
  [grey(2, 2, 257), { guide: grey(2, 2) }, "INVALID_LENGTH", "1 to 256 for each of its 2 × 2 pixels"],
  [grey(2, 2), { guide: grey(2, 2, 5) }, "INVALID_LENGTH", "guide.data has 20 numbers"],
  [grey(2, 3), { guide: grey(9, 2) }, "INVALID_ARGUMENT", "the image, of 2 × 3, is larger than its guide, of 9 × 2"],
  [grey(1, 1, 256), { guide: grey(8193, 1) }, "TOO_LARGE", "in a row"],
  [grey(1, 1, 256), { guide: grey(2048, 2049) }, "TOO_LARGE", "not 1074266112"],
  [grey(2, 2), { sigmaSpace: 0 }, "INVALID_ARGUMENT", "sigmaSpace must be a positive number"],
  [grey(2, 2), { sigmaColor: "32" }, "INVALID_ARGUMENT", "sigmaColor must be a positive number"],
  [grey(2, 2), { sigma: 3 }, "INVALID_ARGUMENT", "sigmaSpace"],
  [grey(2, 1), { guide: floats(0, Number.NaN), sigmaColor: 1 }, "INVALID_VALUE", "guide.data[1] is NaN"],
  [floats(0, 1), {}, "INVALID_ARGUMENT", "give sigmaColor"],
  [{ ...grey(2, 1), data: new Uint16Array(2) }, {}, "INVALID_ARGUMENT", "8224 in 16 bits, and 0.125 in floats"],
  [grey(2, 1), { guide: floats(0, 1) }, "INVALID_ARGUMENT", "give sigmaColor"],
  [{ ...grey(2, 2, 2), channels: 1 }, {}, "INVALID_LENGTH", "image.channels is 1, but image.data has 8 numbers"],
  [grey(2, 2), { guide: { ...grey(2, 2), channels: 3 } }, "INVALID_LENGTH", "guide.channels is 3"],
  [{ ...grey(2, 2), hasAlpha: 1 }, {}, "INVALID_ARGUMENT", "hasAlpha must be true or false"],
])("bad call %# is refused", (image, options, code, message) => {
  expectRefusal(() => bilateralFilter(image, options), code, message);
});

test("the longest side is taken", () => {
  const image = pictureOf(Uint8Array, 65535, 1, (x) => (x < 65000 ? 0 : 255));
  expect(Buffer.from(bilateralFilter(image).data).equals(image.data)).toBe(true);
});

/** Returns the megabytes that filtering pure noise takes, beyond the picture and the result. */
const megabytesFor = (width, height, options) =>
  Number(
    inFreshNode(`
      import { randomFillSync } from "node:crypto";
      import { bilateralFilter } from "coxeter-lattice";
      const data = randomFillSync(new Uint8Array(4 * ${width * height}));
      const before = process.memoryUsage().rss;
      bilateralFilter({ data, width: ${width}, height: ${height} }, ${JSON.stringify(options)});
      console.log((1024 * process.resourceUsage().maxRSS - before - data.length) / 1e6);`),
  );

test("noise with a cluster for every pixel takes at most 200 MB", { tags: "slow" }, () => {
  expect(megabytesFor(960, 640, { sigmaSpace: 40, sigmaColor: 1 })).toBeLessThan(200);
});

test("48 megapixels take at most 200 MB", { tags: "slow" }, () => {
  expect(megabytesFor(8000, 6000, { sigmaSpace: 4, sigmaColor: 100 })).toBeLessThan(200);
});
