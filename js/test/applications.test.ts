import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { circularMean, dequantize, estimatePeriod, quantize, roundToSum } from "coxeter-lattice";
import { expect, test } from "vitest";
import { fill, gaussian, seeded, uniform } from "../../bench/inputs.js";
import { expectRefusal, readLines } from "./support.js";

test("WebAssembly writes and reads the golden bytes, as Go does", () => {
  const golden = readLines("lattice/testdata/quantized-v1.jsonl");
  expect(golden).toHaveLength(27);
  for (const { lattice, bits, vector, bytes, float32 } of golden) {
    expect(Buffer.from(quantize(vector, { lattice, bits })).toString("base64")).toBe(bytes);
    expect(Buffer.from(dequantize(Buffer.from(bytes, "base64")).buffer).toString("base64")).toBe(float32);
  }
});

test("quantize defaults to E8 at 4 bits, and takes long vectors", () => {
  const random = seeded(1);
  const vector = Float32Array.from(fill(300_001, () => gaussian(random)));
  const bytes = quantize(vector);
  expect([...bytes.subarray(0, 6), bytes.length]).toEqual([67, 76, 1, 4, 8, 3, 16 + 300_008 / 2]);
  const back = dequantize(bytes.buffer);
  expect(back).toHaveLength(vector.length);
  expect(back.reduce((sum, v, i) => sum + (v - vector[i]) ** 2, 0) / vector.length).toBeLessThan(10 ** -2.14);
});

test("dequantize takes bytes from any realm, and refuses every truncation", () => {
  const bytes = quantize([1, 2, 3]);
  for (const suffix of ["", ".buffer"]) {
    expect(dequantize(runInNewContext(`Uint8Array.of(${bytes})${suffix}`))).toEqual(dequantize(bytes));
  }
  for (const size of bytes.keys())
    expectRefusal(() => dequantize(bytes.subarray(0, size)), "INVALID_BYTES", "truncated");
});

test("roundToSum", () => {
  expect(roundToSum([49.6, 43.6, 6.8])).toEqual([50, 43, 7]);
  expect(roundToSum(Float32Array.of(0.5, 0.5, 0.5), 101)).toEqual(Float64Array.of(34, 34, 33));
  expect([roundToSum([]), roundToSum([], 0), roundToSum([-0.2]), roundToSum([2.6], -4)]).toEqual([[], [], [0], [-4]]);
  const values = uniform(100_000);
  const rounded = roundToSum(values);
  const sum = (list) => list.reduce((a, b) => a + b);
  expect(sum(rounded)).toBe(Math.round(sum(values)));
  expect(rounded.every((x, i) => x === Math.floor(values[i]) || x === Math.ceil(values[i]))).toBe(true);
});

test("circularMean", () => {
  expect([circularMean([350, 10], 360), circularMean([23, 3], 24), circularMean([-90], 360)]).toEqual([0, 1, 270]);
  expect(circularMean(uniform(10_000, 1).map((v) => v - 0.5))).toBeCloseTo(2 * Math.PI - 0.5, 1);
});

test("estimatePeriod names the strays, in an array like the times", () => {
  const times = [0, 500, 1000, 1230, 1500, 2000, 2500, 3000];
  const indices = [0, 1, 2, 2, 3, 4, 5, 6];
  expect(estimatePeriod(times, 200, 2000)).toEqual({
    period: 500,
    phase: 0,
    indices,
    outliers: [3],
    jitter: 0,
    runs: [{ start: 0, phase: 0 }],
    falseAlarm: expect.closeTo(0, 20),
  });
  const week = fill(10_081, (i) => (i === 7 ? 200 : 60 * i));
  expect(estimatePeriod(week, 1, 3600)).toMatchObject({ period: 60, outliers: Float64Array.of(7) });
});

test.each(["one-restart", "many-restarts"])("estimatePeriod finds the period in spite of %s", (name) => {
  const { times, minPeriod, maxPeriod, expectedPeriod } = JSON.parse(
    readFileSync(`js/test/testdata/period-${name}.json`, "utf8"),
  );
  const { period, phase, indices, outliers, runs } = estimatePeriod(times, minPeriod, maxPeriod);
  expect(period / expectedPeriod).toBeCloseTo(1, 3);
  expect([runs.length > 1, runs[0], outliers.length < times.length / 4]).toEqual([
    true,
    { start: times[0], phase },
    true,
  ]);
  for (const [i, time] of times.entries()) {
    const fitted = runs.findLast(({ start }) => start <= time).phase + indices[i] * period;
    expect(Math.abs(fitted - time)).toBeLessThanOrEqual(period / (outliers.includes(i) ? 2 : 20));
  }
});

test.each([
  [2, 0.9],
  [3, 0.97],
  [4, 0.99],
])("at %i bits a dot product with a dequantised vector is %f of the truth, as the manual says", (bits, share) => {
  const random = seeded(6);
  const vector = fill(2 ** 16, () => gaussian(random));
  const dot = (other) => vector.reduce((sum, v, i) => sum + v * other[i], 0);
  expect(dot(dequantize(quantize(vector, { bits }))) / dot(vector)).toBeCloseTo(share, 2);
});

test("estimatePeriod finds the indices of sparse, noisy epoch times in 98 trials of 100", () => {
  const random = seeded(4);
  const trials = Array.from({ length: 100 }, () => {
    const indices = [0];
    for (let index = 1; indices.length < 60; index++) if (random() < 0.3) indices.unshift(index);
    const period = 500 + 1000 * random();
    const found = estimatePeriod(
      indices.map((index) => 1.8e12 + period * (index + 0.04 * gaussian(random))),
      100,
      5000,
    );
    return (
      `${found.indices}` === `${indices}` &&
      Math.abs(found.period / period - 1) < 1e-3 &&
      Math.abs(found.phase - 1.8e12) < 100
    );
  });
  expect(trials.filter(Boolean).length).toBeGreaterThanOrEqual(98);
});

test.each([
  [() => quantize([1], { bits: "4" }), "INVALID_ARGUMENT", "2 to 8"],
  [() => quantize(new Uint8Array(2 ** 27 + 1)), "TOO_LARGE", "134217728 or less"],
  [() => quantize([1], 4), "INVALID_ARGUMENT", "options"],
  [() => quantize([1, "2"]), "INVALID_VALUE", "vector[1]"],
  [() => dequantize("CL"), "INVALID_ARGUMENT", "Uint8Array"],
  [() => roundToSum([1], 1.5), "INVALID_ARGUMENT", "total"],
  [() => roundToSum([1, null]), "INVALID_VALUE", "values[1]"],
  [() => roundToSum(new Uint8Array(4194305)), "TOO_LARGE", "4194304"],
  [() => estimatePeriod([1, 2, 3], 2, 1), "INVALID_ARGUMENT", "above maxPeriod"],
  [() => estimatePeriod([1, 2, 3], 1), "INVALID_ARGUMENT", "maxPeriod"],
  [() => estimatePeriod([1, new Date(), 3], 1, 2), "INVALID_VALUE", "getTime()"],
])("names the cause: %s", expectRefusal);
