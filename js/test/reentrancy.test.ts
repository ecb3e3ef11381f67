// Reading an array or an option can run the user's code, and that code can call the package.

import { isDeepStrictEqual } from "node:util";
import {
  bilateralFilter,
  circularMean,
  dequantize,
  estimatePeriod,
  hexbin,
  Lattice,
  nearestPoint,
  PermutohedralFilter,
  quantize,
  roundToSum,
  VectorIndex,
  VoronoiCode,
} from "coxeter-lattice";
import { expect, test } from "vitest";
import { uniform } from "../../bench/inputs.js";
import { expectRefusal } from "./support.js";

const e8 = new Lattice(8, 3);
const bcc = Lattice.named("BCC", { coordinates: "intrinsic" });
const intrinsic = Lattice.named("E8", { coordinates: "intrinsic" });
const numbers = (length, seed = 1) => [...uniform(length, 9, seed)];

function indexOf(vectors) {
  const index = new VectorIndex(9);
  index.add(Float64Array.from(vectors));
  return index;
}
function bytesWith(rows) {
  const index = indexOf(numbers(9 * 30));
  index.add(rows);
  return index.toBytes();
}
const searched = indexOf(numbers(9 * 300));

const code = new VoronoiCode(e8, { modulus: 50 });
const filter = new PermutohedralFilter(numbers(2000), [1, 1]);

/** A picture has only a typed array, so it is the getter that reads the values. */
const pictureOf = (values) => ({
  width: 50,
  height: 20,
  get data() {
    return Float64Array.from(values.slice());
  },
});

/** Each function, with an input for it. The long inputs take several chunks. */
const CALLS = {
  nearestPoint: [(y) => nearestPoint(y, 8, 3), numbers(9)],
  "nearestPoint, wide": [(y) => nearestPoint(y, 399, 4), numbers(400)],
  "nearestPoint, scalar": [(y) => nearestPoint(y, 3, 1), numbers(4)],
  nearest: [(y) => e8.nearest(y), numbers(9)],
  "nearest, scalar": [(y) => bcc.nearest(y), numbers(3)],
  "nearest, intrinsic": [(y) => intrinsic.nearest(y), numbers(8)],
  nearestCoefficients: [(y) => e8.nearestCoefficients(y), numbers(9)],
  nearestBatch: [(ys) => e8.nearestBatch(ys), numbers(9000)],
  decode: [(ys) => e8.decode(ys), numbers(9000)],
  bin: [(ys) => e8.bin(ys), numbers(9000)],
  "bin, of rows": [(ys) => e8.bin([numbers(9), ys, numbers(9, 2)]), numbers(9)],
  "bin, with values": [(values) => e8.bin(numbers(27_000), { values }).means, numbers(6000)],
  hexbin: [(data) => hexbin().x(Number).y(Math.abs)(data), numbers(3000)],
  point: [(ws) => e8.point(ws), numbers(8000).map(Math.round)],
  neighbors: [(y) => e8.neighbors(y, { count: 5 }), numbers(9)],
  enclosingSimplex: [(ys) => new Lattice(5, 1).enclosingSimplex(ys), numbers(6000)],
  PermutohedralFilter: [(positions) => new PermutohedralFilter(positions, [1, 1]).apply(numbers(1000)), numbers(2000)],
  apply: [(values) => filter.apply(values), numbers(3000)],
  bilateralFilter: [(values) => bilateralFilter(pictureOf(values), { sigmaColor: 32 }), numbers(3000)],
  encode: [(symbols) => code.encode(symbols), numbers(8000).map((v) => Math.round(v + 9))],
  "decode, of a code": [(ys) => code.decode(ys), numbers(9000)],
  quantize: [(vector) => dequantize(quantize(vector)), numbers(100)],
  roundToSum: [(values) => roundToSum(values), numbers(100)],
  circularMean: [(values) => circularMean(values), numbers(100)],
  estimatePeriod: [(times) => estimatePeriod(times, 50, 300), numbers(30).map((v, i) => 100 * i + v / 9)],
  add: [(vector) => bytesWith([numbers(9, 2), vector]), numbers(9)],
  search: [(query) => searched.search(query, 5), numbers(9)],
};

const otherInput = (input) => input.toReversed().map((v) => 2 * v);
const OTHER_ANSWERS = Object.values(CALLS).map(([call, input]) => call(otherInput(input)));

/** Calls every function, evicts every cached decoder, and makes memory grow. */
function disturb() {
  // Node compares typed arrays far more quickly than toEqual does.
  const changed = Object.entries(CALLS).filter(
    ([, [call, input]], i) => !isDeepStrictEqual(call(otherInput(input)), OTHER_ANSWERS[i]),
  );
  expect(changed.map(([name]) => name)).toEqual([]);
  for (let scale = 2; scale < 20; scale++) new Lattice(8, 3, { scale }).nearest(numbers(9));
  nearestPoint(new Float64Array(400_000), 399_999, 1);
  expectRefusal(() => e8.nearest(Array(9).fill(Number.NaN)), "INVALID_VALUE", "y[0]");
}

/** Returns the array behind a Proxy that calls `intrude` when its length, or its middle or last element, is used. */
function intruding(array, intrude) {
  const keys = ["length", `${array.length >> 1}`, `${array.length - 1}`];
  const trap =
    (name) =>
    (target, key, ...rest) => {
      if (keys.includes(key)) intrude();
      return Reflect[name](target, key, ...rest);
    };
  return new Proxy(array, { get: trap("get"), set: trap("set") });
}

test.each(Object.keys(CALLS))("%s is right, and harms nothing, when its input calls the package", (name) => {
  const [call, input] = CALLS[name];
  const expected = call(input);
  expect(call(intruding(input, disturb))).toEqual(expected);
  expect(call(input)).toEqual(expected);
  disturb();
});

test.each([
  ["nearest", e8, 9],
  ["nearest", bcc, 3],
  ["nearest", intrinsic, 8],
  ["nearestCoefficients", bcc, 3],
  ["nearestBatch", e8, 9000],
])("%s is right when its output calls the package, case %#", (method, lattice, length) => {
  const input = numbers(length);
  const out = input.slice();
  lattice[method](input, intruding(out, disturb));
  expect(out).toEqual(lattice[method](input));
});

test("a typed array's own methods may call the package", () => {
  class Intruding extends Float64Array {
    subarray(from, to) {
      disturb();
      return new Float64Array(this).subarray(from, to);
    }
  }
  const ys = numbers(9000);
  expect([...e8.nearestBatch(Intruding.from(ys))]).toEqual(e8.nearestBatch(ys));
});

test("a refusal names the outer call's element, whatever the inner call refused", () => {
  const y = intruding(numbers(9).with(4, Number.NaN), disturb);
  expect(() => e8.nearest(y)).toThrow(expect.objectContaining({ code: "INVALID_VALUE", index: 4 }));
});

test("an error from a getter reaches the caller, and the package stays usable", () => {
  for (const [call, input] of Object.values(CALLS)) {
    const throwing = Object.defineProperty(input.slice(), input.length - 1, { get: () => JSON.parse("{") });
    expect(() => call(throwing)).toThrow(SyntaxError);
  }
  disturb();
});

test("an index may be edited from inside its own add", () => {
  const index = indexOf(numbers(9 * 300));
  const rows = [numbers(9, 2), numbers(9, 3)];
  index.add(intruding(rows, () => index.size === 300 && index.add(numbers(9, 4))));
  expect(index.toBytes()).toEqual(indexOf([...numbers(9 * 300), ...numbers(9, 4), ...rows.flat()]).toBytes());
});

test("a typed array's own methods may not use the index that reads it, and do no harm by trying", () => {
  const index = indexOf(numbers(9 * 300));
  const before = index.toBytes();
  class Intruding extends Float64Array {
    subarray() {
      searched.search(numbers(9), 1);
      index.search(numbers(9), 1);
    }
  }
  expectRefusal(() => index.add(Intruding.from(numbers(9 * 2000))), "INVALID_ARGUMENT", "while it reads");
  expect(index.toBytes()).toEqual(before);
  disturb();
});

test("thousands of nested calls do not use up WebAssembly memories", { tags: "slow" }, () => {
  const y = Object.defineProperty([5.4, 5.3, 0], 2, {
    get: () => 3.3 + nearestPoint([5.4, 5.3, 4.3], 2, 3, "linear")[0],
  });
  for (let i = 0; i < 12_000; i++) expect(nearestPoint(y, 2, 3, "linear")[0]).toBe(1);
});
