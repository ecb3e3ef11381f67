import { crc32 } from "node:zlib";
import { VectorIndex } from "coxeter-lattice";
import { expect, test } from "vitest";
import { seeded } from "../../bench/inputs.js";
import { gaussians } from "../../bench/vectors.js";
import { expectRefusal, inFreshNode, readLines } from "./support.js";

const GOLDEN = readLines("lattice/testdata/index-v1.jsonl").map((row) => ({
  ...row,
  bytes: Buffer.from(row.bytes, "base64"),
}));
const METRICS = ["cosine", "dot", "euclidean"];
const sum = (values, term) => values.reduce((total, v, i) => total + term(v, i), 0);
const EXACT = {
  dot: (a, b) => sum(a, (v, i) => v * b[i]),
  cosine: (a, b) => EXACT.dot(a, b) / Math.sqrt(EXACT.dot(a, a) * EXACT.dot(b, b)),
  euclidean: (a, b) => sum(a, (v, i) => (v - b[i]) ** 2),
};

function indexOf(vectors, width, options) {
  const index = new VectorIndex(width, options);
  index.add(vectors);
  return index;
}

test.each(GOLDEN)("golden: $count of $dimensions at $bits bits by $metric, however they are added", (golden) => {
  const { dimensions, bits, metric, count } = golden;
  const all = Array.from(
    { length: (count + 1) * dimensions },
    (_, i) => (((7 * i * i + 13 * i) % 1009) - 504) / 64 + (i >= 256 * dimensions ? 5 : 0),
  );
  const query = all.splice(-dimensions);
  for (const batch of [count, 1, 100]) {
    let index = new VectorIndex(dimensions, { bits, metric });
    for (let at = 0; at < all.length; at += batch * dimensions) {
      if (batch === 100) index = VectorIndex.fromBytes(index.toBytes().buffer);
      index.add(all.slice(at, at + batch * dimensions));
    }
    expect(golden.bytes.equals(index.toBytes())).toBe(true);
  }
  const copy = Buffer.from(golden.bytes);
  const opened = VectorIndex.fromBytes(copy);
  copy.fill(0);
  expect(opened.search(query, 5)).toEqual({
    ids: Uint32Array.from(golden.ids),
    scores: Float64Array.from(golden.scores),
  });
});

test.each(METRICS.flatMap((metric) => [1, 2].flatMap((bits) => [0, 100].map((mean) => [metric, bits, mean]))))(
  "%s at %i bits, about a mean of %i, is unbiased and close",
  (metric, bits, mean) => {
    const width = 300;
    const count = 2000;
    const vectors = gaussians(count, width, 1).map((v) => v + mean);
    const query = gaussians(1, width, 2).map((v) => v + mean);
    const { ids, scores } = indexOf(vectors, width, { bits, metric }).search(query, count);
    const truths = Array.from(ids, (id) => EXACT[metric](vectors.subarray(id * width, (id + 1) * width), query));
    const middle = sum(truths, (v) => v) / count;
    const spread = sum(truths, (v) => (v - middle) ** 2);
    expect(Math.abs(sum(truths, (v, i) => scores[i] - v) / count)).toBeLessThan(0.06 * Math.sqrt(spread / count));
    expect(Math.abs(sum(truths, (v, i) => (v - middle) * (scores[i] - middle)) / spread - 1)).toBeLessThan(0.06);
    expect(sum(truths, (v, i) => (scores[i] - v) ** 2) / spread).toBeLessThan(bits === 1 ? 0.55 : 0.12);
  },
);

test.each([1, 2, 7, 8, 9, 257, 16384])(
  "in %i dimensions a vector scores itself rightly, in the bytes promised",
  (width) => {
    const vectors = gaussians(260, width, width);
    const query = vectors.subarray(-width);
    for (const [i, metric] of METRICS.entries()) {
      const bits = 1 + ((i + width) % 2);
      const index = indexOf(vectors, width, { bits, metric });
      const [score] = index.search(query, 1, { filter: (id) => id === 259 }).scores;
      const tolerance = metric === "dot" ? 0.3 * EXACT.dot(query, query) : 0.01 + width * 1e-3 * (i >> 1);
      expect(Math.abs(score - EXACT[metric](query, query))).toBeLessThan(tolerance);
      expect(index.toBytes().length).toBe(24 + 4 * width + 260 * (bits * Math.ceil(width / 8) + (i === 0 ? 4 : 8)));
    }
  },
);

test.each([1e-25, 1e25])("numbers of about %d find the same vectors", (scale) => {
  const vectors = gaussians(300, 64, 1);
  for (const metric of METRICS) {
    const scaled = vectors.map((v) => v * scale);
    expect(indexOf(scaled, 64, { metric }).search(scaled.subarray(0, 64), 1).ids[0]).toBe(0);
  }
});

test.each([5, 300, 40_000])("among %i equal vectors, ties go to the lower id", (count) => {
  for (const metric of METRICS) {
    const { ids } = indexOf(new Float32Array(2 * count).fill(1), 2, { metric }).search([1, 2], 3, {
      filter: (id) => id !== 1,
    });
    expect([...ids]).toEqual([0, 2, 3]);
  }
  expect(new VectorIndex(2).search([1, 2], count).ids).toHaveLength(0);
});

test.each([
  [200, 300],
  [70_000, 64],
])("a search reaches every one of %i vectors of %i", (count, width) => {
  const vectors = gaussians(count, width, 1);
  const index = indexOf(vectors, width);
  expect(new Set(index.search(vectors.subarray(0, width), count).ids).size).toBe(count);
  for (let id = count - 1; id >= 0; id -= Math.ceil(count / 73))
    expect(index.search(vectors.subarray(id * width, (id + 1) * width), 1).ids[0]).toBe(id);
});

test("a filter comes before the choice, and may throw, search or add", () => {
  const index = indexOf(gaussians(40_000, 16, 1), 16);
  const query = gaussians(1, 16, 2);
  const expected = index
    .search(query, 40_000)
    .ids.filter((id) => id % 1000 === 0)
    .subarray(0, 9);
  expect(() => index.search(query, 9, { filter: () => JSON.parse("{") })).toThrow(SyntaxError);
  const filter = (id) => {
    if (id % 1000 !== 0) return false;
    index.search(query.fill(1), 1);
    index.add(gaussians(1000, 16, id));
    return true;
  };
  expect(index.search(query, 9, { filter }).ids).toEqual(expected);
});

test.each([0, 6])("a refused batch names its place, and leaves golden index %i as it was", (which) => {
  const { bytes, dimensions } = GOLDEN[which];
  const index = VectorIndex.fromBytes(bytes);
  const batch = Array(700 * dimensions).fill(1);
  expectRefusal(() => index.add(batch.slice(1)), "INVALID_LENGTH", "vector 699 has only");
  expectRefusal(() => index.add(batch.fill(0, -dimensions)), "INVALID_VALUE", "vector 699, from");
  for (const bad of [Number.NaN, 1e31, "1"])
    expectRefusal(() => index.add(batch.with(2000, bad)), "INVALID_VALUE", "vectors[2000]");
  expect(bytes.equals(index.toBytes())).toBe(true);
});

test.each([
  [() => new VectorIndex(16385), "INVALID_ARGUMENT", "1 to 16384"],
  [() => new VectorIndex(8, { bits: 4 }), "INVALID_ARGUMENT", "1 or 2"],
  [() => new VectorIndex(8, { metric: "l2" }), "INVALID_ARGUMENT", "euclidean"],
  [() => new VectorIndex(2).add([[1, 2]]), "INVALID_LENGTH", "end to end"],
  [() => new VectorIndex(1).add(new Uint8Array(215e6)), "TOO_LARGE", "can hold 178956970"],
  [() => new VectorIndex(2).search([1], 1), "INVALID_LENGTH", "2 numbers"],
  [() => new VectorIndex(2).search([0, 0], 1), "INVALID_VALUE", "query is all zeros"],
  [() => new VectorIndex(2).search([1, 0], 0), "INVALID_ARGUMENT", "k must"],
  [() => new VectorIndex(2).search([1, 0], 1, { filter: [] }), "INVALID_ARGUMENT", "a function"],
  [() => VectorIndex.fromBytes("E8VI"), "INVALID_ARGUMENT", "Uint8Array"],
  [() => VectorIndex.fromBytes(Buffer.from("E8VI\x02")), "INVALID_BYTES", "version 2"],
])("names the cause: %s", expectRefusal);

test("fuzz: damage is refused, and with its checksum mended is refused or searchable", () => {
  const random = seeded(8);
  const below = (limit) => Math.floor(random() * limit);
  const outcomes = { opened: 0, refused: 0 };
  for (let trial = 0; trial < 2000; trial++) {
    const whole = GOLDEN[trial % 7].bytes;
    expectRefusal(
      () => VectorIndex.fromBytes(whole.subarray(0, below(trial % 2 ? 20 : whole.length))),
      "INVALID_BYTES",
      "truncated",
    );
    const bytes = Buffer.from(whole);
    bytes[below([16, 80, bytes.length][trial % 3])] ^= 1 + below(255);
    expectRefusal(() => VectorIndex.fromBytes(bytes), "INVALID_BYTES", "");
    bytes.writeUInt32LE(crc32(bytes.subarray(0, -4)), bytes.length - 4);
    try {
      const index = VectorIndex.fromBytes(bytes);
      expect(index.search(Array(index.dimensions).fill(1), 5).scores.filter(Number.isFinite)).toHaveLength(5);
      outcomes.opened++;
    } catch (error) {
      if (error.code !== "INVALID_BYTES") throw error;
      outcomes.refused++;
    }
  }
  expect(Math.min(outcomes.opened, outcomes.refused)).toBeGreaterThan(300);
});

test("the module's memory stays flat as an index grows", () => {
  const sizes = inFreshNode(`import { VectorIndex } from "coxeter-lattice";
    const memories = [];
    WebAssembly.Instance = new Proxy(WebAssembly.Instance, { construct(Instance, args) {
      const instance = new Instance(...args);
      memories.push(instance.exports.memory);
      return instance;
    } });
    const index = new VectorIndex(64);
    console.log(JSON.stringify([1, 200000].map((count) => {
      index.add(new Float32Array(64 * count).map((_, i) => Math.sin(i + 1)));
      index.search(Array(64).fill(1), 10);
      return memories.map(({ buffer }) => buffer.byteLength);
    })));`);
  expect(sizes[1]).toEqual(sizes[0]);
});
