// The work that two builds are timed on: the package's side of each table in docs/performance.md.
import {
  dequantize,
  estimatePeriod,
  Lattice,
  nearestPoint,
  PermutohedralFilter,
  quantize,
  VectorIndex,
  VoronoiCode,
} from "coxeter-lattice";
import { runner } from "../contenders.js";
import { fill, gaussian, gaussianVectors, nearPoints, PATTERNS, plainRows, seeded, uniform } from "../inputs.js";
import { contendersOf, PAPER_SIZES, PAPER_TABLES } from "../paper.js";
import { CLIFF_SIZES, label, SHAPES, spreadOfM } from "../ratio.js";
import { SPECIALIZED_CASES } from "../specialized.js";
import { COUNT, gaussians, WIDTH } from "../vectors.js";

/** Prepares a cell's input, and returns the function to time. */
type Cell = () => () => unknown;

export const CELLS = new Map<string, Cell>();

const lengthFor = (width: number): number => width * Math.ceil(100_000 / width);

function eachVector(ys: Float64Array, width: number, call: (y: number[]) => unknown): () => void {
  const vectors = plainRows(ys, width);
  return () => {
    for (const y of vectors) call(y);
  };
}

for (const { name, form } of SPECIALIZED_CASES) {
  CELLS.set(`special: ${name}, ${form}`, () => {
    const lattice = Lattice.named(name, { coordinates: "intrinsic" });
    const ys = uniform(lengthFor(lattice.width));
    const [point = []] = plainRows(uniform(lattice.width), lattice.width);
    if (form === "one call") return eachVector(ys, lattice.width, (y) => lattice.nearest(y, point));
    const input = form === "Float32Array" ? Float32Array.from(ys) : ys;
    const out = input.slice();
    return () => lattice.nearestBatch(input, out);
  });
}

for (const size of [3, 4, 8, 9, 12, 24, 48, 100, 300, 1000]) {
  for (const m of spreadOfM(size)) {
    CELLS.set(`one: nearestPoint (${size}, ${m})`, () =>
      eachVector(uniform(size * Math.max(2000, Math.ceil(30_000 / size))), size, (y) => nearestPoint(y, size - 1, m)),
    );
  }
}

for (const name of ["A2", "A2*", "BCC", "FCC"]) {
  for (const coordinates of ["embedded", "intrinsic", "helmert"] as const) {
    for (const scale of [1, 0.37]) {
      CELLS.set(`one: nearest ${name}, ${coordinates}, scale ${scale}`, () => {
        const lattice = Lattice.named(name, { coordinates, scale });
        const [out = []] = plainRows(uniform(lattice.width), lattice.width);
        return eachVector(uniform(lengthFor(lattice.width)), lattice.width, (y) => lattice.nearest(y, out));
      });
    }
  }
  for (const count of [2, 3]) {
    CELLS.set(`one: neighbors ${name}, ${count}`, () => {
      const lattice = Lattice.named(name, { coordinates: "helmert" });
      return eachVector(uniform(3000 * lattice.width), lattice.width, (y) => lattice.neighbors(y, { count }));
    });
  }
}

const CLIFF_SHAPES = CLIFF_SIZES.flatMap((size) =>
  spreadOfM(size).flatMap((m) =>
    [{}, { sigma: 0.05 }, { sigma: 0.001 }].map((noise) => ({ size, m, target: 0, ...noise })),
  ),
);

for (const [section, shapes] of [["ratios", SHAPES] as const, ["cliffs", CLIFF_SHAPES as typeof SHAPES] as const]) {
  for (const shape of shapes) {
    const { size, m, sigma } = shape;
    CELLS.set(`${section}: ${label(shape)}`, () => {
      const ys = sigma === undefined ? uniform(lengthFor(size)) : nearPoints(lengthFor(size), size, m, sigma);
      if (shape.single) return eachVector(ys, size, (y) => nearestPoint(y, size - 1, m));
      return runner("auto", size, m, ys, ys.slice());
    });
  }
}

for (const table of PAPER_TABLES) {
  for (const size of PAPER_SIZES) {
    for (const contender of contendersOf(table)) {
      const ys = (): Float64Array => uniform(size * Math.ceil((contender === "glue" ? 5000 : 50_000) / size));
      CELLS.set(`paper: ${contender}, (${size}, ${table.m(size)})`, () =>
        runner(contender, size, table.m(size), ys(), ys()),
      );
    }
  }
}

for (const [name, make] of Object.entries(PATTERNS)) {
  CELLS.set(`patterns: ${name}`, () => runner("auto", 400_000, 4, make(400_000, seeded(1)), uniform(400_000)));
}

for (const [name, options, radius] of [
  ["helmert", { coordinates: "helmert" }, 100],
  ["scaled", { coordinates: "embedded", scale: 0.3 }, 100],
  ["coordinates up to 1e9", { coordinates: "embedded" }, 1e9],
] as const) {
  CELLS.set(`options: ${name}`, () => {
    const lattice = Lattice.named("E8", options);
    const ys = uniform(lengthFor(lattice.width), radius);
    const out = ys.slice();
    return () => lattice.nearestBatch(ys, out);
  });
}

for (const [name, options] of [
  ["E8", { coordinates: "embedded" }],
  ["A2", { coordinates: "helmert" }],
] as const) {
  CELLS.set(`options: decode ${name}`, () => {
    const lattice = Lattice.named(name, options);
    const ys = uniform(lengthFor(lattice.width));
    return () => lattice.decode(ys);
  });
}

for (const [size, m, count] of [
  [9, 3, 16],
  [1000, 4, 100],
] as const) {
  CELLS.set(`neighbors: ${count} in (${size}, ${m})`, () => {
    const lattice = new Lattice(size - 1, m);
    return eachVector(uniform(size * Math.ceil(5000 / size)), size, (y) => lattice.neighbors(y, { count }));
  });
}

for (const lattice of ["E8", "A11/4"]) {
  for (const bits of [2, 4, 8]) {
    const pack = (vectors: Float64Array[]): Uint8Array[] =>
      vectors.map((vector) => quantize(vector, { bits, lattice }));
    CELLS.set(`quantizing: quantize ${lattice}, ${bits} bits`, () => {
      const vectors = gaussianVectors(50, 1536, 0);
      return () => pack(vectors);
    });
    CELLS.set(`quantizing: dequantize ${lattice}, ${bits} bits`, () => {
      const packed = pack(gaussianVectors(50, 1536, 0));
      return () => packed.map(dequantize);
    });
  }
}

for (const bits of [1, 2] as const) {
  CELLS.set(`searching: search, ${bits} bits`, () => {
    const index = new VectorIndex(WIDTH, { bits });
    const queries = Array.from({ length: 10 }, (_, i) => gaussians(1, WIDTH, 2 + i));
    index.add(gaussians(COUNT, WIDTH, 1));
    return () => queries.map((query) => index.search(query, 10));
  });
  CELLS.set(`searching: add, ${bits} bits`, () => {
    const vectors = gaussians(2000, WIDTH, 1);
    return () => new VectorIndex(WIDTH, { bits }).add(vectors);
  });
}

for (const [count, width] of [
  [100, 32],
  [1000, 128],
  [3000, 32],
] as const) {
  CELLS.set(`searching: search, ${count} of ${width}`, () => {
    const index = new VectorIndex(width);
    const queries = Array.from({ length: 100 }, (_, i) => gaussians(1, width, 2 + i));
    index.add(gaussians(count, width, 1));
    return () => queries.map((query) => index.search(query, 10));
  });
}

function indexOf(count: number): VectorIndex {
  const index = new VectorIndex(WIDTH);
  const vectors = gaussians(COUNT, WIDTH, 1);
  while (index.size < count) index.add(vectors);
  return index;
}

for (const count of [COUNT, 6 * COUNT]) {
  CELLS.set(`searching: opening ${count}`, () => {
    const file = indexOf(count).toBytes();
    return () => VectorIndex.fromBytes(file);
  });
}

CELLS.set("searching: a filter that passes 1%", () => {
  const index = indexOf(COUNT);
  const query = gaussians(1, WIDTH, 2);
  return () => index.search(query, 10, { filter: (id) => id % 100 === 0 });
});

for (const name of ["A2", "BCC", "E8"]) {
  CELLS.set(`binning: ${name}`, () => {
    const lattice = Lattice.named(name, { coordinates: "helmert" });
    const ys = uniform(100_000 * lattice.width, 10);
    return () => lattice.bin(ys);
  });
}

for (const step of ["making", "applying"]) {
  CELLS.set(`filtering: ${step}`, () => {
    const positions = uniform(5 * 100_000, 3);
    const make = (): PermutohedralFilter => new PermutohedralFilter(positions, [1, 1, 1, 1, 1]);
    const filter = make();
    const values = uniform(3 * 100_000);
    return step === "making" ? make : () => filter.apply(values);
  });
}

CELLS.set("coding: decode and encode E8", () => {
  const code = new VoronoiCode(Lattice.named("E8", { coordinates: "intrinsic" }), { modulus: 4 });
  const ys = uniform(lengthFor(8));
  return () => code.encode(code.decode(ys));
});

for (const [size, m, sigma] of [
  [100, 4, 0.05],
  [324, 324, 0.001],
  ...[1, 4, 1000].flatMap((m) => [0.05, 0.1, 0.25].map((sigma) => [1000, m, sigma] as const)),
  [100, 4, 0.25],
] as const) {
  CELLS.set(`signals: ${label({ size, m, sigma, target: 0 })}`, () => {
    const ys = nearPoints(lengthFor(size), size, m, sigma);
    return runner("auto", size, m, ys, ys.slice());
  });
}

// A processor can learn the branches of a short batch that is repeated, but not those of this one.
CELLS.set("long batch: (24, 4)", () => runner("auto", 24, 4, uniform(2_400_000), uniform(2_400_000)));

CELLS.set("periods: 1,000 events", () => {
  const random = seeded(1);
  const times = fill(1000, (i) => 60 * i + gaussian(random));
  return () => estimatePeriod(times, 10, 600);
});
