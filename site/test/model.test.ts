import { nearestPoint } from "coxeter-lattice";
import { expect, test } from "vitest";
import { seeded } from "../../bench/inputs.js";
import { divisorsOf, formatDuration, formatRatio, range } from "../src/numbers.js";
import { sampleSweep } from "../src/sweep/model.js";

test("the figure's winner is the module's answer, for every lattice on offer", () => {
  const random = seeded(1);
  for (const size of range(3, 24)) {
    for (const m of divisorsOf(size)) {
      for (const trial of range(1, 10)) {
        const { y, winner, candidates } = sampleSweep(size, m, trial % 2 === 0, random);
        expect(winner.point).toEqual(nearestPoint(y, size - 1, m).map((x) => expect.closeTo(x, 9)));
        for (const { from, to, integers } of candidates)
          expect(integers).toEqual(y.map((v) => Math.floor(v + (from + to) / 2 + 0.5)));
      }
    }
  }
});

test("durations", () => {
  expect([0.512, 24.31, 999.7, 61_400, 1e8].map(formatDuration)).toEqual([
    "0.512 ns",
    "24.3 ns",
    "1 µs",
    "61.4 µs",
    "100 ms",
  ]);
});

test("a near tie is not called faster or slower", () => {
  expect([1.06, 1.04, 0.96, 0.94].map(formatRatio)).toEqual([
    "1.1× as fast",
    "about as fast",
    "about as fast",
    "1.1× as slow",
  ]);
});
