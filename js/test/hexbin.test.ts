import { hexbin, nearestPoint } from "coxeter-lattice";
import { hexbin as d3Hexbin } from "d3-hexbin";
import { expect, test } from "vitest";
import { seeded } from "../../bench/inputs.js";
import { expectRefusal } from "./support.js";

const NUMBER = /-?[\d.]+(?:e[+-]?\d+)?/g;

function expectClose(ours, theirs, radius) {
  expect(ours).toHaveLength(theirs.length);
  expect(ours.filter((value, i) => !(Math.abs(value - theirs[i]) <= 1e-9 * radius))).toEqual([]);
}

function expectSamePath(ours, theirs, radius) {
  expect(ours.replace(NUMBER, "")).toBe(theirs.replace(NUMBER, ""));
  expectClose((ours.match(NUMBER) ?? []).map(Number), (theirs.match(NUMBER) ?? []).map(Number), radius);
}

test("on random settings, the paths, the centres and the settings are d3-hexbin's", () => {
  const random = seeded(36);
  for (let trial = 0; trial < 600; trial++) {
    // Whole numbers put the extent's edge exactly on a row.
    const round = trial % 2 ? Math.round : (value) => value;
    const radius = trial % 2 ? 2 + round(9 * random()) : 10 ** (6 * random() - 3);
    const corner = [0, 1].map(() => round(radius * (40 * random() - 20)));
    const far = corner.map((value) => value + round(radius * (25 * random() - 2)));
    const [ours, theirs] = [hexbin(), d3Hexbin()].map((one) =>
      (trial % 3 ? one.extent([corner, far]) : one.size(far)).radius(radius),
    );
    expectClose(ours.centers().flat(), theirs.centers().flat(), radius);
    expectSamePath(ours.mesh(), theirs.mesh(), radius);
    for (const own of [undefined, null, 0, radius / 3]) expectSamePath(ours.hexagon(own), theirs.hexagon(own), radius);
    for (const name of ["radius", "extent", "size"]) expect(ours[name]()).toEqual(theirs[name]());
  }
});

test.each([1, 300, 1024, 1025, 30_000])(
  "each of %i points is in d3-hexbin's bin, or in one that is nearer",
  (count) => {
    const random = seeded(count);
    for (const radius of [0.02, 1, 37.5]) {
      const data = Array.from({ length: count }, (_, id) => ({
        id,
        u: 100 * random() - 50,
        v: Math.round(100 * random()) - 50,
      }));
      const [ours, theirs] = [hexbin(), d3Hexbin()].map((one) =>
        one
          .x((d) => d.u)
          .y((d) => d.v)
          .radius(radius)(data),
      );
      const theirBins = new Map(theirs.flatMap((bin) => bin.map((datum) => [datum, bin])));
      const excess = (bin, { u, v }, other) => Math.hypot(bin.x - u, bin.y - v) - Math.hypot(other.x - u, other.y - v);
      expect(ours.flatMap((bin) => bin.filter((datum) => !(excess(bin, datum, theirBins.get(datum)) < 1e-9)))).toEqual(
        [],
      );
      expect(new Set(ours.map(({ x, y }) => `${x},${y}`)).size).toBe(ours.length);
      const isRising = (some) => some.every((datum, i) => i === 0 || datum.id > some[i - 1].id);
      expect([ours.flat().length, ours.every(isRising), isRising(ours.map(([first]) => first))]).toEqual([
        count,
        true,
        true,
      ]);
    }
  },
);

test("a column of zeros goes to the right of its walls, as in d3-hexbin", () => {
  const data = [-4.5, -3, -1.5, 0, 1.5, 1.7, 3].map((y) => [0, y]);
  expect(hexbin()(data)).toEqual(d3Hexbin()(data));
  expectClose(
    hexbin()(data).map(({ x }) => x),
    d3Hexbin()(data).map(({ x }) => x),
    1,
  );
});

test("data with no place is skipped, and strings and dates are numbers", () => {
  const gaps = [null, undefined, Number.NaN, Infinity, -Infinity, "NA", {}, Symbol(), Object.create(null)];
  const data = [
    ...gaps.flatMap((gap) => [
      [gap, 0],
      [0, gap],
    ]),
    null,
    undefined,
    7,
    ["0.1", 0n],
    [new Date(0), 0],
  ];
  expect(hexbin()(data).map((bin) => [...bin])).toEqual([data.slice(-2)]);
  expect([hexbin()([]), hexbin()([[null, null]])]).toEqual([[], []]);
});

test("any iterable will do, and accessors get the index and the data, and may call the package", () => {
  const generator = hexbin()
    .x((_, i, data) => data[i] + nearestPoint([0, 0], 1, 2)[0])
    .y((d) => hexbin().radius(9)([[d, 0]]).length - 1);
  const data = Array.from({ length: 2500 }, (_, i) => i);
  const expected = hexbin()
    .x((d) => d)
    .y(() => 0)(data);
  for (const given of [data, new Set(data), data.values(), Float64Array.from(data)])
    expect(generator(given)).toEqual(expected);
  expect([hexbin().x()([1, 2]), hexbin().y()([1, 2])]).toEqual([1, 2]);
});

test("the centres of a long strip take no more than their number, and an empty extent nothing", () => {
  expect(hexbin().size([3e5, 0]).centers()).toHaveLength(173_206);
  expect(hexbin().size([0, 3e5]).centers()).toHaveLength(100_001);
  for (const size of [
    [-9, 1e15],
    [1e15, -9],
    [Number.NaN, 1],
  ])
    expect(hexbin().size(size).mesh()).toBe("");
});

test("refusals name their cause, and leave the generator as it was", () => {
  const generator = hexbin().radius("2");
  for (const radius of [-1, Infinity, undefined, null, "wide"])
    expectRefusal(() => generator.radius(radius), "INVALID_ARGUMENT", "radius must be a finite number, 0 or more");
  expectRefusal(() => generator.x("carat"), "INVALID_ARGUMENT", "x must be a function");
  expectRefusal(() => generator.extent([0, 0, 9, 9]), "INVALID_ARGUMENT", "extent[0] must be [x, y]");
  expectRefusal(() => generator.size(9), "INVALID_ARGUMENT", "size must be [x, y]");
  expectRefusal(() => generator(null), "INVALID_ARGUMENT", "data must be");
  expectRefusal(
    () => generator([...Array(3000).fill([0, 0]), [0, 3e12]]),
    "INVALID_VALUE",
    "y of data[3000] is 3000000000000",
  );
  expectRefusal(() => hexbin().size([1e5, 1e5]).centers(), "TOO_LARGE", "2^24 hexagons");
  expect([generator.radius(), generator.size(), generator([[2e12, 0]]).length]).toEqual([2, [1, 1], 1]);
});

test("an empty cell is missing, and not 0", () => {
  const cells = [
    ["5.1", "3"],
    ["", ""],
    ["5.1", " "],
    ["0", "0"],
  ];
  expect(hexbin()(cells).flat()).toEqual([cells[0], cells[3]]);
});

test.each([0, Number.NaN, ""])("a chart that is not yet measured, with a radius of %j, has no hexagons", (radius) => {
  const generator = hexbin().radius(radius).size([300, 200]);
  expect([generator([[1, 2]]), generator.centers(), generator.mesh()]).toEqual([[], [], ""]);
});
