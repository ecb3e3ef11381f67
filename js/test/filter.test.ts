import { PermutohedralFilter } from "coxeter-lattice";
import { expect, test } from "vitest";
import { uniform } from "../../bench/inputs.js";
import { accuracyOf, drawScene, positionsOf } from "../../bench/scene.js";
import { expectRefusal, inFreshNode } from "./support.js";

const rowsOf = (flat, width) =>
  Array.from({ length: flat.length / width }, (_, i) => [...flat.subarray(i * width, (i + 1) * width)]);

test.each([
  [8, 32],
  [4, 16],
])("a picture at σ = (%i, %i) is within 45 dB of the exact sum", (space, colour) => {
  const rgb = drawScene(256, 192);
  const positions = positionsOf(rgb, 256);
  const sigmas = [space, space, colour, colour, colour];
  expect(accuracyOf(new PermutohedralFilter(positions, sigmas).apply(rgb), positions, sigmas)).toBeGreaterThan(45);
  expect(accuracyOf(rgb, positions, sigmas)).toBeLessThan(40);
});

test.each([50_000, 5_000_000])("a constant stays constant when %i positions share a simplex", (count) => {
  const results = new PermutohedralFilter(uniform(count, 0.01), [1]).apply(new Float32Array(count).fill(200.1));
  expect(results.reduce((worst, v) => Math.max(worst, Math.abs(v - 200.1)), 0)).toBeLessThan(1e-4);
});

test("every kind of input and output gives the same numbers", () => {
  const positions = uniform(2 * 1500, 6);
  const bytes = Uint8ClampedArray.from(uniform(4 * 1500, 120, 2), (v) => v + 128);
  const filter = new PermutohedralFilter(positions, [1, 2]);
  const expected = filter.apply(bytes);
  expect(expected).toBeInstanceOf(Float32Array);
  for (const given of [[...positions], rowsOf(positions, 2)])
    expect(new PermutohedralFilter(given, Float32Array.of(1, 2)).apply(bytes)).toEqual(expected);
  for (const given of [[...bytes], rowsOf(bytes, 4), Float64Array.from(bytes)])
    expect(filter.apply(given)).toEqual(expected);
  for (const kind of [Array, Float32Array, Float64Array, Uint8ClampedArray]) {
    const inPlace = kind.from(bytes);
    expect(filter.apply(inPlace, inPlace)).toBe(inPlace);
    expect(inPlace).toEqual(kind.from(expected));
  }
  const rows = rowsOf(bytes, 4);
  expect(filter.apply(rows, rows)).toEqual(rowsOf(expected, 4));
  expect(new PermutohedralFilter([], [1]).apply([])).toEqual(new Float32Array());
});

test.each([
  [Buffer, 0, 255],
  [Uint8Array, 0, 255],
  [Int8Array, -128, 127],
  [Uint16Array, 0, 65535],
  [Int16Array, -32768, 32767],
  [Uint32Array, 0, 2 ** 32 - 1],
  [Int32Array, -(2 ** 31), 2 ** 31 - 1],
])("results are rounded and clamped in case %#, flat or in rows", (kind, least, greatest) => {
  const count = 1000;
  const filter = new PermutohedralFilter(uniform(count, 1), [1]);
  const values = Array(count).fill([-1e12, 1e12, 6.7, 6.3]);
  const expected = Array(count).fill([least, greatest, 7, 6]);
  expect([...filter.apply(values, kind.from(Array(4 * count).fill(0)))]).toEqual(expected.flat());
  const rows = values.map(() => kind.from([0, 0, 0, 0]));
  expect(filter.apply(values, rows).map((row) => [...row])).toEqual(expected);
});

test("a finished filter keeps no hash table", () => {
  // Beyond 32 filters, the oldest is copied to an array.
  const bytes = inFreshNode(
    `import { PermutohedralFilter } from "coxeter-lattice";
    const apart = Float64Array.from({ length: 2 * 2000 }, (_, i) => 50 * i);
    const held = async () => (gc(), await new Promise((done) => setTimeout(done, 50)), process.memoryUsage().arrayBuffers);
    globalThis.filters = Array.from({ length: 32 }, () => new PermutohedralFilter(apart, [1, 1]));
    const before = await held();
    for (let i = 0; i < 50; i++) filters.push(new PermutohedralFilter(apart, [1, 1]));
    console.log(((await held()) - before) / 50 / 2000);`,
    ["--expose-gc"],
  );
  // Each position has 16 bytes, and three vertices of its own with 24 bytes of links. The table would add 96 or more.
  expect(bytes).toBeGreaterThan(88);
  expect(bytes).toBeLessThan(110);
});

test("hundreds of filters, small and large, are alive at once and keep their answers", () => {
  const cases = Array.from({ length: 240 }, (_, i) => {
    const count = i % 4 ? 10 + i : 40_000;
    const filter = new PermutohedralFilter(uniform(3 * count, i % 8 ? 5 : 30, i), [1, 1, 1]);
    const values = uniform(count, 1, i + 1);
    return { filter, values, sum: filter.apply(values).reduce((a, b) => a + b) };
  });
  for (const { filter, values, sum } of cases) expect(filter.apply(values).reduce((a, b) => a + b)).toBe(sum);
});

test("refusals name their cause and their place, and lose nothing", () => {
  const make = (positions, sigmas) => () => new PermutohedralFilter(positions, sigmas);
  expectRefusal(make([1, 2], 3), "INVALID_ARGUMENT", "sigmas must be an array");
  expectRefusal(make([1, 2], [1, "2"]), "INVALID_VALUE", 'sigmas[1] is "2"');
  expectRefusal(make([[1, 2], [3]], [1, 1]), "INVALID_LENGTH", "positions[1] must have 2 numbers");
  expectRefusal(make([[1], [null]], [1]), "INVALID_VALUE", "positions[1][0] is null");
  const filter = make([1, 2], [1])();
  const out = [7, 7];
  expectRefusal(() => filter.apply([[1], [2], [3]]), "INVALID_LENGTH", "each of the 2 positions");
  expectRefusal(() => filter.apply([[1], [2, 3]]), "INVALID_LENGTH", "values[1] must have 1 numbers");
  expectRefusal(() => filter.apply([[1], ["2"]], out), "INVALID_VALUE", "values[1][0]");
  expectRefusal(() => filter.apply(null), "INVALID_ARGUMENT", "values must be an array");
  expectRefusal(() => filter.apply([1, 2], new Uint8ClampedArray(3)), "INVALID_LENGTH", "out must have length 2");
  expectRefusal(() => filter.apply([1, 2], new BigInt64Array(2)), "INVALID_ARGUMENT", "out must be");
  expectRefusal(() => filter.apply([1, 2], [[0], [0, 0]]), "INVALID_LENGTH", "out[1] must have length 1");
  expectRefusal(() => filter.apply([1, 2], [[0]]), "INVALID_LENGTH", "out must have 2 rows");
  expect(out).toEqual([7, 7]);
  expect(() => filter.apply([1, Number.NaN])).toThrow(expect.objectContaining({ index: 1 }));
  expect(filter.apply([0, 0], out)).toEqual([0, 0]);
});

test("too many positions are refused at once", () => {
  const most = 2 ** 27 / 16;
  const make = () => new PermutohedralFilter(new Uint8Array(15 * (most + 1)), Array(15).fill(1));
  expectRefusal(make, "TOO_LARGE", `${most} positions`);
});

test("the most positions, vertices and channels are taken, and no more", { tags: "slow" }, () => {
  const sigmas = Array(15).fill(1);
  const most = 2 ** 27 / 16;
  expect(new PermutohedralFilter(new Uint8Array(15 * most), sigmas).apply(new Uint8Array(most))).toHaveLength(most);

  // Each of these positions has 16 vertices of its own, and the filter has one more.
  const apart = (count) => new Int32Array(15 * count).map((_, i) => (i % 15 ? 0 : 2 * i));
  expectRefusal(() => new PermutohedralFilter(apart(most / 16), sigmas), "TOO_LARGE", "too many vertices");
  const filter = new PermutohedralFilter(apart(most / 16 - 1), sigmas);
  expectRefusal(() => filter.apply(new Uint8Array(17 * (most / 16 - 1))), "TOO_LARGE", "17 channels");
  expect(filter.apply(new Uint8Array(16 * (most / 16 - 1)).fill(1)).at(-1)).toBeCloseTo(1, 5);
});

test("12 megapixels take under 100 bytes each, which a dropped filter gives back", { tags: "slow" }, () => {
  const { held, left, corner } = inFreshNode(
    `import { PermutohedralFilter } from "coxeter-lattice";
    const count = 4000 * 3000;
    const positions = new Uint16Array(5 * count);
    for (let p = 0; p < count; p++) {
      const [x, y] = [p % 4000, Math.floor(p / 4000)];
      for (let c = 0; c < 3; c++) positions[5 * p + 2 + c] = 128 + 100 * Math.sin(x / (40 + 9 * c) + y / 70) + ((p * p * (c + 3)) % 17);
      positions[5 * p] = x;
      positions[5 * p + 1] = y;
    }
    const rgba = new Uint8ClampedArray(4 * count).fill(90);
    const bytesEach = async () => {
      for (let i = 0; i < 3; i++) gc(), await new Promise((resolve) => setTimeout(resolve, 100));
      return process.memoryUsage().rss / count;
    };
    const before = await bytesEach();
    globalThis.filter = new PermutohedralFilter(positions, [8, 8, 32, 32, 32]);
    filter.apply(rgba, rgba);
    const held = (await bytesEach()) - before;
    filter = undefined;
    const left = (await bytesEach()) - before;
    console.log(JSON.stringify({ held, left, corner: [rgba.at(-1), positions.length] }));`,
    ["--expose-gc"],
  );
  expect(corner[0]).toBe(90);
  expect(held).toBeGreaterThan(24);
  expect(held).toBeLessThan(100);
  expect(left).toBeLessThan(3);
});
