import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { VectorIndex } from "coxeter-lattice";
import { expect, onTestFinished, test } from "vitest";
import { seeded } from "../../bench/inputs.js";
import { gaussians } from "../../bench/vectors.js";
import { launchChromium, serve } from "./browser.js";
import { expectRefusal, inFreshNode, readLines } from "./support.js";

const [GOLDEN_V1, GOLDEN] = ["v1", "v2"].map((version) =>
  readLines(`lattice/testdata/index-${version}.jsonl`).map((row) => ({
    ...row,
    bytes: Buffer.from(row.bytes, "base64"),
  })),
);
const matchesOf = ({ ids, scores }) => ({ ids: Uint32Array.from(ids), scores: Float64Array.from(scores) });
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

test.each(GOLDEN_V1)("version 1 opens: $count of $dimensions at $bits bits by $metric", (golden) => {
  const { dimensions, bits, metric, count } = golden;
  const query = Array.from({ length: dimensions }, (_, at) => count * dimensions + at).map(
    (i) => (((7 * i * i + 13 * i) % 1009) - 504) / 64 + (i >= 256 * dimensions ? 5 : 0),
  );
  const copy = Buffer.from(golden.bytes);
  const opened = VectorIndex.fromBytes(copy);
  copy.fill(0);
  expect([opened.size, opened.bits, opened.metric]).toEqual([count, bits, metric]);
  expect(opened.search(query, 5)).toEqual(matchesOf(golden));
  expect(VectorIndex.fromBytes(opened.toBytes()).search(query, count)).toEqual(opened.search(query, count));
});

const CHECKSUMS = readFileSync("lattice/testdata/index-checksums.txt", "utf8").split("\n");

test.each(GOLDEN)("version 2 opens, and is written as Go writes it: $count of $dimensions at $bits bits", (golden) => {
  const { dimensions, bits, metric, count, edits } = golden;
  const vectorOf = (v) =>
    Array.from({ length: dimensions }, (_, at) => {
      const i = v * dimensions + at;
      const source = v % Math.min(3, 2 + Math.floor(v / 600));
      return ((((7 * i * i + 13 * i) % 100_003) % 1009) - 504) / 64 + 12 * ((at + source) % 3);
    });
  const rows = Array.from({ length: count }, (_, v) => vectorOf(v));
  for (const [batch, form] of [
    [count, (part) => Float64Array.from(part.flat())],
    [1, (part) => part],
    [100, (part) => part.map((row) => Float32Array.from(row))],
  ]) {
    let index = new VectorIndex(dimensions, { bits, metric });
    for (let first = 0; first < count; first += batch) {
      if (batch === 100) index = VectorIndex.fromBytes(index.toBytes().buffer);
      index.add(form(rows.slice(first, first + batch)));
    }
    for (let edit = 0; edit < edits; edit++) {
      index.delete((7 * edit) % count);
      index.set(edit ** 3, vectorOf(count + edit));
    }
    expect(Buffer.from(index.toBytes()).subarray(-4).toString("hex")).toBe(CHECKSUMS[GOLDEN.indexOf(golden)]);
  }
  const opened = VectorIndex.fromBytes(golden.bytes);
  expect(opened.search(vectorOf(5000), 5)).toEqual(matchesOf(golden));
  expect(golden.bytes.equals(opened.toBytes())).toBe(true);
});

test("it is edited as a Map is", () => {
  const index = new VectorIndex(2, { metric: "dot" });
  expect(
    index
      .set(2 ** 32 - 2, [1, 2])
      .set(5, [3, 4])
      .set(5, [5, 6]),
  ).toBe(index);
  index.add([[7, 8]]);
  expect([...index.keys()]).toEqual([5, 2 ** 32 - 2, 2 ** 32 - 1]);
  expect([index.get(5), index.get(6), index.has(5), index.has(6)]).toEqual([
    Float32Array.of(5, 6),
    undefined,
    true,
    false,
  ]);
  expect([index.delete(2 ** 32 - 1), index.delete(2 ** 32 - 1), index.size]).toEqual([true, false, 2]);
  expectRefusal(() => VectorIndex.fromBytes(index.toBytes()).add([1, 1]), "TOO_LARGE", "choose them with set");
  expect([...index.search([1, 1], 9).ids]).toEqual([5, 2 ** 32 - 2]);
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

test.each([16, 17, 23, 24, 257, 16384])(
  "in %i dimensions a vector scores itself rightly, in the bytes promised",
  (width) => {
    const vectors = gaussians(260, width, width);
    const query = vectors.subarray(-width);
    for (const [i, metric] of METRICS.entries()) {
      const bits = 1 + ((i + width) % 4);
      const index = indexOf(vectors, width, { bits, metric });
      const [score] = index.search(query, 1, { filter: (id) => id === 259 }).scores;
      const tolerance = metric === "dot" ? 0.3 * EXACT.dot(query, query) : 0.01 + width * 1e-3 * (i >> 1);
      expect(Math.abs(score - EXACT[metric](query, query))).toBeLessThan(tolerance);
      const bytes = index.toBytes();
      const each = bits * Math.ceil(width / 8) + (i === 0 ? 4 : 8) + Math.min(1, bytes[7] - 1);
      expect(bytes.length).toBe(36 + 4 * width * (bytes[7] - 1) + 260 * each);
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

test("for the cosine, a vector whose square vanishes still has a direction", () => {
  expect(indexOf([3e-300, 4e-300], 2).get(0)).toEqual(Float32Array.of(0.6, 0.8));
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

test.each([300, 3000])("a filter that deletes and replaces does no harm to %i vectors", (count) => {
  const index = indexOf(gaussians(count, 16, 1), 16);
  const query = gaussians(1, 16, 2);
  // It deletes a vector that it has passed, is passing, or has yet to see.
  for (const victim of [0, 1, 2]) {
    const best = [...index.search(query, 10).ids];
    const filter = (id) => {
      expect(index.has(id)).toBe(true);
      return id !== best[1] || index.delete(best[victim]);
    };
    expect([...index.search(query, 9, { filter }).ids]).toEqual(best.toSpliced(victim, 1));
  }
  expect(index.search(query, 2, { filter: (id) => index.set(id, query) }).scores[1]).toBeCloseTo(1, 1);
  expect(index.search(query, 9, { filter: (id) => !index.set(id, query) }).ids).toHaveLength(0);
  expect([index.size, index.search(query, count).scores.at(-1)]).toEqual([count - 3, expect.closeTo(1, 1)]);
});

test.each(METRICS.flatMap((metric) => [30, 3000].map((count) => [metric, count])))(
  "by %s, a threshold cuts the matches of %i vectors short",
  (metric, count) => {
    const index = indexOf(gaussians(count, 24, 1), 24, { metric });
    const query = gaussians(1, 24, 2);
    const better = metric === "euclidean" ? -1 : 1;
    for (const filter of [undefined, (id) => id % 3 === 0]) {
      const { ids, scores } = index.search(query, 9, { filter });
      for (const [threshold, length] of [
        [scores[4], 5],
        [scores[4] + better * 1e-12, 4],
        [better * Infinity, 0],
        [-better * Infinity, 9],
      ]) {
        const expected = { ids: ids.slice(0, length), scores: scores.slice(0, length) };
        expect(index.search(query, 9, { filter, threshold })).toEqual(expected);
      }
    }
    for (const threshold of [Number.NaN, "0.5", null])
      expectRefusal(() => index.search(query, 9, { threshold }), "INVALID_ARGUMENT", "threshold must be a number");
  },
);

test.each([0, 3])("a refused batch names its place, and leaves golden index %i as it was", (which) => {
  const { bytes, dimensions } = GOLDEN[which];
  const index = VectorIndex.fromBytes(bytes);
  const batch = Array(700 * dimensions).fill(1);
  expectRefusal(() => index.add(Float32Array.from(batch.slice(1))), "INVALID_LENGTH", "vector 699 has only");
  expectRefusal(
    () => new VectorIndex(dimensions).add(Float32Array.from(batch.fill(0, -dimensions))),
    "INVALID_VALUE",
    "vector 699, from",
  );
  for (const bad of [Number.NaN, 1e31])
    expectRefusal(() => index.add(Float64Array.from(batch.with(2000, bad))), "INVALID_VALUE", "vectors[2000]");
  const rows = Array(700).fill(Array(dimensions).fill(1));
  expectRefusal(() => index.add(rows.with(600, [1])), "INVALID_LENGTH", `vectors[600] must have ${dimensions}`);
  expectRefusal(() => index.add(rows.with(600, rows[0].with(2, null))), "INVALID_VALUE", "vectors[600][2] is null");
  expectRefusal(() => index.add(rows.with(600, 1)), "INVALID_ARGUMENT", "vectors[600] must be an array");
  expectRefusal(() => index.set(1, rows[0].with(2, Infinity)), "INVALID_VALUE", "vector[2]");
  expect(bytes.equals(index.toBytes())).toBe(true);
});

test.each([
  [() => new VectorIndex(16385), "INVALID_ARGUMENT", "1 to 16384"],
  [() => new VectorIndex(8, { bits: 5 }), "INVALID_ARGUMENT", "1 to 4"],
  [() => new VectorIndex(1).set(2 ** 32, [1]), "INVALID_ARGUMENT", "id must be"],
  [() => new VectorIndex(1).has("1"), "INVALID_ARGUMENT", "id must be"],
  [() => new VectorIndex(1).search([1], 1, { filter: async () => false }), "INVALID_ARGUMENT", "async"],
  [() => indexOf([1], 1).search([1], 1, { filter: () => Promise.resolve(false) }), "INVALID_ARGUMENT", "async"],
  [() => new VectorIndex(8, { metric: "l2" }), "INVALID_ARGUMENT", "euclidean"],
  [() => new VectorIndex(2).add([[1, 2, 3, 4]]), "INVALID_LENGTH", "vectors[0] must have 2"],
  [() => new VectorIndex(1).add(new Float32Array(2 ** 28 + 1)), "TOO_LARGE", "can hold 268435456"],
  [() => new VectorIndex(2).search([1], 1), "INVALID_LENGTH", "2 numbers"],
  [() => new VectorIndex(2).search([0, 0], 1), "INVALID_VALUE", "query is all zeros"],
  [() => new VectorIndex(2).search([1, 0], -1), "INVALID_ARGUMENT", "k must"],
  [() => new VectorIndex(1).search([1], 1, { ids: 5 }), "INVALID_ARGUMENT", "an array, a typed array or a Set"],
  [() => new VectorIndex(1).search([1], 1, { ids: new Set([1, "2"]) }), "INVALID_VALUE", 'ids[1] is "2"'],
  [() => indexOf([1], 1).search([1], 1, { ids: [0.5], filter: Boolean }), "INVALID_VALUE", "must be an integer"],
  [() => new VectorIndex(2).search([1, 0], 1, { filter: [] }), "INVALID_ARGUMENT", "a function"],
  [() => VectorIndex.fromBytes("E8VI"), "INVALID_ARGUMENT", "Uint8Array"],
  [() => VectorIndex.fromBytes(Buffer.from("E8VI\x04")), "INVALID_BYTES", "version 4"],
  [() => VectorIndex.fromBytes(Buffer.from("E8VJ")), "INVALID_BYTES", "do not start with E8VI"],
  [() => VectorIndex.fromBytes(GOLDEN[0].bytes.with(5, 5)), "INVALID_BYTES", "damaged at byte 5"],
  [() => VectorIndex.fromBytes(GOLDEN[0].bytes.with(-1, ~GOLDEN[0].bytes.at(-1))), "INVALID_BYTES", "checksum"],
  [() => new VectorIndex(1).has(-1), "INVALID_ARGUMENT", "id must be"],
  [() => new VectorIndex(1).has(1n), "INVALID_ARGUMENT", "not 1n"],
  [() => new VectorIndex(1).has([1]), "INVALID_ARGUMENT", "not an array"],
  [() => new VectorIndex(1).has(Math.abs), "INVALID_ARGUMENT", "not a function"],
  [() => new VectorIndex(1, { bits: 0 }), "INVALID_ARGUMENT", "1 to 4"],
])("names the cause: %s", expectRefusal);

test("fuzz: damage is refused, and with its checksum mended is refused or searchable", () => {
  const random = seeded(8);
  const below = (limit) => Math.floor(random() * limit);
  const outcomes = { opened: 0, refused: 0 };
  for (let trial = 0; trial < 2000; trial++) {
    const whole = [...GOLDEN_V1.slice(0, 7), ...GOLDEN.slice(0, 4)][trial % 11].bytes;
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

test("add returns the new ids, and k may be 0", () => {
  const index = new VectorIndex(1);
  expect(index.search([1], index.size)).toEqual(matchesOf({ ids: [], scores: [] }));
  expect([index.add([[1], [2]]), index.set(9, [1]).add([[3]]), index.add([])].map((ids) => [...ids])).toEqual([
    [0, 1],
    [10],
    [],
  ]);
  expect(index.search([1], 0, { filter: () => expect.unreachable() }).ids).toHaveLength(0);
});

test.each([50, 5000])("ids confine a search of %i, in any container, and with a filter and a threshold", (count) => {
  const index = indexOf(gaussians(count, 24, 1), 24, { bits: 4 });
  const query = gaussians(1, 24, 2);
  const all = index.search(query, count);
  for (const every of [2, 25]) {
    const own = [...index.keys()].filter((id) => id % every === 0);
    const given = [count, ...own.toReversed(), 2 ** 32 + 1, -1, ...own];
    const best = (k, passes) => all.ids.filter((id) => id % every === 0 && passes(id)).slice(0, k);
    for (const ids of [given, new Set(given), Uint16Array.from(own)])
      expect(index.search(query, 5, { ids }).ids).toEqual(best(5, () => true));
    for (const rarity of [3, 400]) {
      const filter = (id) => expect(id % every).toBe(0) && id % rarity === 0;
      const found = index.search(query, 5, { ids: given, filter });
      expect(found.ids).toEqual(best(5, filter));
      const cut = index.search(query, 5, { ids: given, filter, threshold: found.scores[0] });
      expect(cut.ids).toEqual(best(1, filter));
    }
  }
  expect(index.search(query, 5, { ids: [] }).ids).toHaveLength(0);
});

test("with a filter too, a threshold only cuts the list short", () => {
  const vectors = Float32Array.from({ length: 6000 * 48 }, (_, i) => Math.sin(i * i));
  const index = indexOf(vectors, 48, { bits: 4, metric: "dot" });
  const query = Float32Array.from({ length: 48 }, (_, i) => Math.cos(4 * i * i + 4));
  const filter = (id) => id % 3 === 0;
  const { ids, scores } = index.search(query, 200, { filter });
  expect(index.search(query, 200, { filter, threshold: scores[100] }).ids).toEqual(ids.slice(0, 101));
});

test("a file of many pieces has zlib's checksum, opens whole, and is refused if any piece is damaged", () => {
  const index = indexOf(gaussians(9000, 128, 1), 128, { bits: 4, metric: "dot" });
  for (let id = 0; id < 9000; id += 7) index.delete(id);
  const file = Buffer.from(index.toBytes());
  expect(file.length).toBeGreaterThan(2 * 2 ** 18);
  expect(file.readUInt32LE(file.length - 4)).toBe(crc32(file.subarray(0, -4)));
  const opened = VectorIndex.fromBytes(file);
  expect([opened.get(8999), file.equals(opened.toBytes())]).toEqual([index.get(8999), true]);
  for (const at of [40, 2 ** 18, file.length - 5])
    expectRefusal(() => VectorIndex.fromBytes(file.with(at, ~file[at])), "INVALID_BYTES", "checksum");
  // A record that is not finite, with a wrong checksum and then with the right one.
  file.writeFloatLE(Number.NaN, file.length - 8 - 72 * 5000);
  expectRefusal(() => VectorIndex.fromBytes(file), "INVALID_BYTES", "checksum");
  file.writeUInt32LE(crc32(file.subarray(0, -4)), file.length - 4);
  expectRefusal(() => VectorIndex.fromBytes(file), "INVALID_BYTES", "not finite");
});

test("opening takes at most 2.1 times the file, and saving little more than the file", () => {
  const [opening, saving] = inFreshNode(`
    import { VectorIndex } from "coxeter-lattice";
    const memories = [];
    const { Instance } = WebAssembly;
    WebAssembly.Instance = function (...args) {
      const instance = new Instance(...args);
      memories.push(Object.values(instance.exports).find((one) => one instanceof WebAssembly.Memory));
      return instance;
    };
    const total = () => memories.reduce((sum, { buffer }) => sum + buffer.byteLength, 0);
    const index = new VectorIndex(768);
    const vectors = Float32Array.from({ length: 768 * 1000 }, Math.random);
    for (let i = 0; i < 100; i++) index.add(vectors);
    const empty = total();
    const file = index.toBytes();
    const saved = total();
    VectorIndex.fromBytes(file);
    console.log(JSON.stringify([(total() - saved) / file.length, (saved - empty) / file.length]));`);
  expect(opening).toBeGreaterThan(1);
  expect(opening).toBeLessThan(2.1);
  expect(saving).toBeLessThan(0.25);
});

test("dropping a large index gives its memory back", { tags: "slow" }, () => {
  const [held, dropped] = inFreshNode(`import { VectorIndex } from "coxeter-lattice";
    import { setFlagsFromString } from "node:v8";
    import { runInNewContext } from "node:vm";
    setFlagsFromString("--expose-gc");
    const memories = [];
    WebAssembly.Instance = new Proxy(WebAssembly.Instance, { construct(Instance, args) {
      const instance = new Instance(...args);
      memories.push(new WeakRef(instance.exports.memory));
      return instance;
    } });
    async function megabytes() {
      for (let i = 0; i < 3; i++) await new Promise((resolve) => setTimeout(() => resolve(runInNewContext("gc")())));
      return memories.reduce((sum, memory) => sum + (memory.deref()?.buffer.byteLength ?? 0), 0) / 1e6;
    }
    let index = new VectorIndex(8);
    index.add(new Float32Array(8 * 1.5e6).map((_, i) => Math.sin(i + 1)));
    index = VectorIndex.fromBytes(index.toBytes());
    const held = await megabytes();
    index = undefined;
    console.log(JSON.stringify([held, await megabytes()]));`);
  expect([held > 60, held < 120, dropped < 20]).toEqual([true, true, true]);
});

test("in Chromium, 2,000 small indexes and 150 larger ones are alive at once", { tags: "slow" }, async () => {
  const [host, browser] = await Promise.all([serve("dist"), launchChromium()]);
  onTestFinished(() => Promise.all([host.close(), browser.close()]));
  const page = await browser.newPage();
  await page.goto(`${host.url}LICENSE.go.txt`);
  const wrong = await page.evaluate(`import("./index.js").then(({ VectorIndex, nearestPoint }) => {
    const vectorOf = (id, width) => Float32Array.from({ length: width }, (_, i) => Math.sin((id + 1) * (i + 1) ** 2));
    const indexes = Array.from({ length: 2150 }, (_, n) => {
      const index = new VectorIndex(n < 150 ? 8192 : 32);
      index.add(Array(n < 150 ? 40 : 200 + (n % 100)).fill(vectorOf(0, index.dimensions)));
      return index.set(1000 + n, vectorOf(n + 1, index.dimensions));
    });
    nearestPoint([1, 2, 3], 2, 3);
    return indexes.filter((index, n) => index.search(vectorOf(n + 1, index.dimensions), 1).ids[0] !== 1000 + n).length;
  })`);
  expect(wrong).toBe(0);
});

test("a bad value past the first chunk is named by its place in the whole array", () => {
  const vectors = new Float64Array(40_000).fill(1).fill(Number.NaN, 35_001, 35_002);
  expectRefusal(() => new VectorIndex(20).add(vectors), "INVALID_VALUE", "vectors[35001] is NaN");
});
