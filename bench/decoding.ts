// The benchmarks of the decoder in Node.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { type Algorithm, Lattice } from "coxeter-lattice";
import { buildSync } from "esbuild";
import type { Contender } from "./contenders.js";
import { PATTERNS, seeded, uniform } from "./inputs.js";
import { isolated } from "./isolate.js";
import { contendersOf, PAPER_SIZES, PAPER_TABLES } from "./paper.js";
import { CLIFF_SIZES, label, SHAPES, type Shape, spreadOfM } from "./ratio.js";
import { figure, header, heading, row } from "./report.js";
import { SPECIALIZED_CASES } from "./specialized.js";
import { median, timeInterleaved } from "./timing.js";

export function special(): void {
  heading("Against code for one lattice");
  header("lattice", "special.mjs, ns", "auto, ns", "ratio");
  for (const one of SPECIALIZED_CASES) {
    const { baseline, ours } = isolated("measureSpecialized", one, 1500);
    row(`${one.name}, ${one.form}`, figure(baseline), figure(ours), (baseline / ours).toFixed(2));
  }
}

export function neighbors(): void {
  heading("Neighbours");
  header("N, m", "count", "µs", "decodes by the baseline");
  for (const [size, m, count] of [
    [9, 3, 16],
    [1000, 4, 100],
  ] as const) {
    const { baseline, ours } = isolated("measureNeighbors", size, m, count, 1500);
    row(`(${size}, ${m})`, `${count}`, figure(ours / 1000), (ours / baseline).toFixed(1));
  }
}

export function ratios(): void {
  heading("Against the baseline");
  header("N, m", "baseline, ns", "auto, ns", "ratio", "target");
  for (const shape of SHAPES) {
    const { baseline, ours } = isolated("measure", shape, 1500);
    const ratio = baseline / ours;
    row(
      label(shape),
      figure(baseline),
      figure(ours),
      ratio.toFixed(1),
      `${shape.target}${ratio < shape.target ? ", MISSED" : ""}`,
    );
  }
}

export function cliffs(): void {
  heading("No cliffs: the least ratio over m = 1, about √N, and N");
  const inputs: Partial<Shape>[] = [{}, { sigma: 0.05 }, { sigma: 0.001 }];
  header("N", "random", "σ = 0.05", "σ = 0.001");
  for (const size of CLIFF_SIZES) {
    const least = (input: Partial<Shape>): string => {
      const times = spreadOfM(size).map((m) => isolated("measure", { size, m, target: 2, ...input }, 200));
      return Math.min(...times.map(({ baseline, ours }) => baseline / ours)).toFixed(1);
    };
    row(size.toLocaleString("en"), ...inputs.map(least));
  }
}

export function paper(): void {
  heading("The paper's tables, in nanoseconds a vector");
  header("lattice", "algorithm", ...PAPER_SIZES.map((size) => `N = ${size}`));
  for (const table of PAPER_TABLES) {
    const contenders: Contender[] = [...contendersOf(table), "floor"];
    const columns = PAPER_SIZES.map((size) => isolated("compare", contenders, size, table.m(size), 600));
    for (const [i, contender] of contenders.entries()) {
      row(i === 0 ? table.title : "", contender, ...columns.map((column) => figure(column[i] ?? Number.NaN)));
    }
  }
}

export function patterns(): void {
  heading(
    "Patterns: time at N = 400,000 over random input's, and over that at N = 40,000; the worst of m = 1, 4, N/4, N",
  );
  const algorithms: Algorithm[] = ["auto", "linear"];
  header("pattern", ...algorithms.flatMap((algo) => [`${algo}, over random`, `${algo}, growth`]));
  const random = uniform(400_000);
  const shapes = [(): number => 1, (): number => 4, (size: number): number => size / 4, (size: number): number => size];
  for (const [name, make] of Object.entries(PATTERNS)) {
    const inputs = [random, make(400_000, seeded(1)), make(40_000, seeded(1))];
    const worst = (algo: Algorithm): string[] => {
      const results = shapes.map((mOf) => {
        const runs = inputs.map((y) => {
          const lattice = new Lattice(y.length - 1, mOf(y.length), { algo });
          const out = y.slice();
          return () => lattice.nearest(y, out);
        });
        const [plain = 0, large = 0, small = 0] = timeInterleaved(runs, 200);
        return { over: large / plain, growth: large / small };
      });
      return [results.map(({ over }) => over), results.map(({ growth }) => growth)].map((all) =>
        Math.max(...all).toFixed(1),
      );
    };
    row(name, ...algorithms.flatMap(worst));
  }
}

export function options(): void {
  heading("E8 by other routes");
  const count = 22_000;
  const ys = uniform(9 * count);
  const out = new Float64Array(9 * count);
  const wide = uniform(9 * count, 1e9);
  const [e8, intrinsic, helmert, scaled] = (
    [{}, { coordinates: "intrinsic" }, { coordinates: "helmert" }, { scale: 0.3 }] as const
  ).map((how) => Lattice.named("E8", { coordinates: "embedded", ...how }));
  const routes: Record<string, () => unknown> = {
    embedded: () => e8?.nearestBatch(ys, out),
    intrinsic: () => intrinsic?.nearestBatch(ys.subarray(count), out.subarray(count)),
    helmert: () => helmert?.nearestBatch(ys.subarray(count), out.subarray(count)),
    scaled: () => scaled?.nearestBatch(ys, out),
    "coordinates up to 1e9": () => e8?.nearestBatch(wide, out),
    decode: () => e8?.decode(ys),
  };
  const times = timeInterleaved(Object.values(routes), 2000);
  header("route", "ns a vector", "share of embedded speed");
  for (const [i, name] of Object.keys(routes).entries()) {
    const embedded = times[0] ?? 0;
    const time = times[i] ?? 0;
    row(name, figure((time * 1e6) / count), (embedded / time).toFixed(2));
  }
}

export function startup(): void {
  heading("Size and start");
  const firstCall = `import { nearestPoint } from "coxeter-lattice";
    const start = performance.now();
    nearestPoint([1, 2, 3, 4, 5, 6, 7, 8, 9.5], 8, 3);
    console.log(String(performance.now() - start));`;
  const times = Array.from({ length: 21 }, () =>
    Number(execFileSync(process.execPath, ["--input-type=module", "-e", firstCall])),
  );
  header("what", "figure");
  const gzipped = (bytes: Uint8Array = new Uint8Array()): string => `${figure(gzipSync(bytes).length / 1000)} kB`;
  for (const names of [
    "{ nearestPoint }",
    "{ Lattice }",
    "{ quantize, dequantize }",
    "{ roundToSum }",
    "{ VectorIndex }",
    "{ PermutohedralFilter }",
    "{ bilateralFilter }",
    "{ hexbin }",
    "{ Lattice, VoronoiCode }",
    "*",
  ]) {
    const stdin = { contents: `export ${names} from "coxeter-lattice"`, resolveDir: "." };
    const { outputFiles } = buildSync({ stdin, bundle: true, format: "esm", minify: true, write: false });
    row(`importing \`${names}\``, gzipped(outputFiles[0]?.contents));
  }
  row("dist/coxeter.wasm", gzipped(readFileSync("dist/coxeter.wasm")));
  row("first call, median of 21 processes", `${median(times).toFixed(1)} ms`);
}
