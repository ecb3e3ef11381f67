// The table of calls that the Go package's tests read too, so the two sets of checks cannot drift apart.
import {
  bilateralFilter,
  circularMean,
  dequantize,
  estimatePeriod,
  Lattice,
  PermutohedralFilter,
  quantize,
  roundToSum,
  VectorIndex,
  VoronoiCode,
} from "coxeter-lattice";
import { expect, test } from "vitest";
import { expectRefusal, readLines } from "./support.js";

const latticeOf = ({ n, m, algo, coordinates, scale }) =>
  new Lattice(n, m, { algo, coordinates, scale: scale && Number(scale) });

const neighborsOf = (row, values) =>
  latticeOf(row).neighbors(values, { count: row.count, radius: row.radius && Number(row.radius) });

const codeOf = (row) => new VoronoiCode(latticeOf(row), { modulus: row.modulus, gray: row.gray });

const CALLS = {
  named: ({ name }) => [Lattice.named(name).n, Lattice.named(name).m],
  width: (row) => [latticeOf(row).width],
  nearest: (row, values) => latticeOf(row).nearest(values),
  nearestBatch: (row, values) => latticeOf(row).nearestBatch(values),
  coefficients: (row, values) => latticeOf(row).decode(values).coefficients,
  neighbors: (row, values) => neighborsOf(row, values).points,
  neighborCount: (row, values) => [neighborsOf(row, values).squaredDistances.length],
  enclosingSimplex: (row, values) =>
    Object.values(latticeOf(row).enclosingSimplex(values)).flatMap((part) => [...part]),
  bin: (row, values) => Object.values(latticeOf(row).bin(values)).flatMap((part) => [...part]),
  means: (row, values) => {
    const { indices, means } = latticeOf(row).bin(values, { values: row.query.map(Number), missing: "skip" });
    return [...indices, ...means];
  },
  voronoiCell: (row) => Object.values(latticeOf(row).voronoiCell()).flat(2),
  point: (row, values) => latticeOf(row).point(values),
  basis: (row) => latticeOf(row).basis().flat(),
  filter: ({ sigmas, query }, values) =>
    new PermutohedralFilter(values, sigmas.map(Number)).apply(query?.map(Number) ?? []),
  apply: ({ count }, values) => new PermutohedralFilter(Array(count).fill(0), [1]).apply(values),
  bilateral: ({ n: width, m: height, count, sigmas }, values) => {
    const length = count ? width * height * count : values.length;
    const data = Float64Array.from({ length }, (_, i) => values[i % values.length]);
    const [sigmaSpace, sigmaColor] = sigmas.map(Number);
    return [
      bilateralFilter({ data, width, height, channels: count ?? 1 }, { sigmaSpace, sigmaColor }).data.reduce(
        (sum, v) => sum + v,
      ),
    ];
  },
  encode: (row, values) => codeOf(row).encode(values),
  symbols: (row, values) => codeOf(row).decode(values),
  quantize: ({ bits, name }, values) => quantize(values, { bits, lattice: name }),
  dequantize: (_, values) => dequantize(Uint8Array.from(values)),
  roundToSum: ({ total }, values) => roundToSum(values, total),
  circularMean: ({ period }, values) => [circularMean(values, Number(period))],
  estimatePeriod: ({ range, maxFalseAlarm }, values) =>
    estimatePeriod(values, ...range, { maxFalseAlarm: maxFalseAlarm && Number(maxFalseAlarm) }).indices,
  search: ({ n, bits, metric, query, count, threshold }, values) => {
    const index = new VectorIndex(n, { bits, metric });
    index.add(Float64Array.from(values));
    return index.search(query?.map(Number), count, { threshold: threshold && Number(threshold) }).ids;
  },
};

test.each(readLines("lattice/testdata/calls.jsonl"))("%j", (row) => {
  // Strings stand for the numbers that JSON lacks.
  const [count, value] = row.prefix ?? [0];
  const values = Array(count)
    .fill(value)
    .concat(row.values?.map(Number) ?? []);
  const call = () => CALLS[row.call](row, values);
  if (row.refusal) expectRefusal(call, row.refusal, row.says);
  else if (row.givesLength) expect(call().length).toBe(row.givesLength);
  else expect([...call()]).toEqual(row.gives);
});
