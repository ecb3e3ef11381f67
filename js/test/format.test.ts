// A second reader of the stored bytes, written from docs/format.md alone, keeps that page true.
import { Lattice, VectorIndex } from "coxeter-lattice";
import { expect, test } from "vitest";
import { readLines } from "./support.js";

const parity = (bits) => (bits === 0 ? 1 : -parity(bits & (bits - 1)));

function unmix(values) {
  const length = values.length;
  const window = 2 ** Math.floor(Math.log2(length));
  const undoSpin = (start, stream) => {
    const before = values.slice(start, start + window);
    let state = Math.imul(0x9e3779b9, stream + 1);
    for (const i of before.keys()) {
      state = (Math.imul(state, 1664525) + 1013904223) | 0;
      values[start + i] =
        (before.reduce((sum, v, j) => sum + parity(i & j) * v, 0) * (state < 0 ? -1 : 1)) / Math.sqrt(window);
    }
  };
  for (const round of length < 128 ? [2, 1, 0] : [1, 0]) {
    if (window < length) {
      for (let i = 0; 2 * i < length - 1; i++) {
        const j = length - 1 - i;
        [values[i], values[j]] = [(values[i] + values[j]) / Math.SQRT2, (values[i] - values[j]) / Math.SQRT2];
      }
      undoSpin(length - window, 2 * round + 1);
    }
    undoSpin(0, 2 * round);
  }
}

function read(bytes) {
  const [, , , bits, n, m, spread] = bytes;
  const length = bytes.readUInt32LE(8);
  const scale = bytes.readFloatLE(12);
  const stream = [...bytes.subarray(16)].reduceRight((all, byte) => (all << 8n) | BigInt(byte), 0n);
  const embedded = new Lattice(n, m);
  const intrinsic = new Lattice(n, m, { coordinates: "intrinsic" });
  const values = [];
  while (values.length < length) {
    const digits = Array.from({ length: n }, (_, i) =>
      Number((stream >> BigInt((values.length + i) * bits)) % BigInt(2 ** bits)),
    );
    const x = embedded.point(digits);
    const wraps = embedded.decode(x.map((v) => Math.round(v - x[0]) / 2 ** bits)).coefficients;
    const codeword = intrinsic.point(digits.map((digit, i) => digit - 2 ** bits * wraps[i]));
    values.push(...codeword.map((v) => v * (1 + (spread * Math.hypot(...codeword) ** 2) / (8 * n * 4 ** bits))));
  }
  if (length > 0) unmix(values);
  return values.slice(0, length).map((v) => v * scale);
}

test("the documented format gives the golden values", () => {
  for (const golden of readLines("lattice/testdata/quantized-v1.jsonl")) {
    const expected = new Float32Array(Uint8Array.from(Buffer.from(golden.float32, "base64")).buffer);
    const values = read(Buffer.from(golden.bytes, "base64"));
    expect(values).toHaveLength(expected.length);
    expect(Math.hypot(...values.map((v, i) => v - expected[i]))).toBeLessThanOrEqual(1e-6 * Math.hypot(...expected));
  }
});

const ones = (bits) => [...bits.toString(2)].filter((digit) => digit === "1").length;
const EIGHT = [...Array(8).keys()];
const signsOf = (byte, odd) =>
  EIGHT.map((i) => (i < 7 ? (byte >> i) & 1 : (ones(byte & 127) + odd) % 2)).map((bit) => 1 - 2 * bit);
const BYTES = [...Array(256).keys()];
const FIVES = BYTES.filter((set) => ones(set) === 5).filter((_, i) => i % 2 === 0 || i === 55);
const SETS = BYTES.filter((set) => ones(set) < 5 || FIVES.includes(set));

function wordOf([first, second]) {
  if (second !== undefined) {
    const i = (first - 192) >> 3;
    const j = first % 8;
    const sizes = EIGHT.map((at) =>
      first < 192 ? 2 + 4 * ((SETS[first] >> at) & 1) : at === i ? 10 : at === j ? 6 : 2,
    );
    return signsOf(second, sizes.filter((size) => size === 6).length).map(
      (sign, at) => sign * sizes[at] + (second < 128 ? 1 : -1),
    );
  }
  if (first < 128) return signsOf(first, 0);
  const i = (first >> 4) & 7;
  const j = (first >> 1) & 7;
  const sign = first & 1 ? -1 : 1;
  return EIGHT.map((at) => sign * (i === j ? 3 * (at === i) : 2 * (at === i) + (i < j ? 2 : -2) * (at === j)));
}

test("the documented format of an index gives its scores", () => {
  const short = (h) => new Float32Array(Uint32Array.of(((h >> 15) << 31) | ((h & 0x7fff) << 14)).buffer)[0] * 2 ** 66;
  const dot = (a, b) => a.reduce((sum, v, i) => sum + v * b[i], 0);
  for (const golden of readLines("lattice/testdata/index-v1.jsonl").filter(({ count }) => count === 600)) {
    const bytes = Buffer.from(golden.bytes, "base64");
    const bits = bytes[5];
    const metric = bytes[6];
    const means = bytes[7];
    const d = bytes.readUInt32LE(8);
    const meanAt = (k) => 16 + k * (4 + 4 * d);
    const codes = bits * Math.ceil(d / 8);
    const q = Array.from({ length: d }, (_, i) => (i === 3 ? 0.6 : i === 5 ? -0.8 : 0));
    const { ids, scores } = VectorIndex.fromBytes(bytes).search(q, 600);
    for (const [rank, id] of ids.entries()) {
      const k = EIGHT.findLast((mean) => mean < means && bytes.readUInt32LE(meanAt(mean)) <= id);
      const m = q.map((_, i) => bytes.readFloatLE(meanAt(k) + 4 + 4 * i));
      const at = meanAt(means) + id * (codes + (metric === 0 ? 4 : 8));
      const [factor, term] = [0, 1].map((i) =>
        metric === 0 ? short(bytes.readUInt16LE(at + codes + 2 * i)) : bytes.readFloatLE(at + codes + 4 * i),
      );
      const c = Array.from({ length: codes / bits }, (_, b) =>
        wordOf(bytes.subarray(at + b * bits, at + (b + 1) * bits)),
      ).flat();
      unmix(c);
      const p = q.map((v, i) => v - m[i] * (metric === 1 ? dot(q, m) / dot(m, m) : 1));
      const score =
        metric === 2
          ? dot(p, p) + term ** 2 - 2 * factor * dot(p, c)
          : dot(q, m) + (term * (metric === 1 ? dot(q, m) : dot(m, m))) / Math.hypot(...m) + factor * dot(p, c);
      expect(Math.abs(score - scores[rank])).toBeLessThan(0.002 * factor * Math.hypot(...p) * Math.hypot(...c));
    }
  }
});

test("the documented format of an exact index gives its vectors", () => {
  for (const golden of readLines("lattice/testdata/index-v3.jsonl")) {
    const bytes = Buffer.from(golden.bytes, "base64");
    const [d, n, idBytes] = [8, 12, 28].map((at) => bytes.readUInt32LE(at));
    expect([bytes[4], bytes[7], bytes.length]).toEqual([3, 0, 32 + idBytes + 4 * d * n + 4]);
    const index = VectorIndex.fromBytes(bytes);
    const stored = Array.from({ length: n * d }, (_, i) => bytes.readFloatLE(32 + idBytes + 4 * i));
    expect([...index.keys()].flatMap((id) => [...index.get(id)])).toEqual(stored);
    expect(Buffer.from(index.toBytes())).toEqual(bytes);
  }
});
