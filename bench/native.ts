// Native Go: the benchmarks in lattice/bench_test.go, with and without SIMD.
import { execFileSync } from "node:child_process";
import { figure, header, heading, row } from "./report.js";

const ROUNDS = 7;
const BENCHTIME = "50ms";

const KERNELS = { E8: "N=9/m=3", A_3: "N=4/m=4", A_2: "N=3/m=3", "A_3\\*": "N=4/m=1" };

/** Nanoseconds an operation, by the benchmark's name. */
type Times = Map<string, number>;

/** Compiles the package's tests, and returns the path of the program. */
function compile(GOEXPERIMENT: string): string {
  const program = `build/bench/native-${GOEXPERIMENT || "portable"}`;
  execFileSync("go", ["test", "-c", "-o", program, "./lattice"], { env: { ...process.env, GOEXPERIMENT } });
  return program;
}

/** Runs the benchmark with a name, or all those under it. */
function run(program: string, name: string, benchtime: string): Times {
  const pattern = `^Benchmark${name.replaceAll("/", "$/^")}$`;
  const args = ["-test.run=^$", `-test.bench=${pattern}`, `-test.benchtime=${benchtime}`];
  const lines = execFileSync(program, args, { encoding: "utf8" }).matchAll(
    /^Benchmark(\S+?)(?:-\d+)?\s+\d+\s+([\d.]+) ns\/op/gm,
  );
  return new Map(Array.from(lines, ([, found = "", ns]) => [found, Number(ns)]));
}

type Run = [program: string, name: string];

/** Runs the benchmarks in turn, so that noise falls on all alike. Returns the best nanoseconds of each. */
function bestTimes(runs: Run[]): number[] {
  let best = runs.map(() => Number.POSITIVE_INFINITY);
  for (let round = 0; round < ROUNDS; round++) {
    best = runs.map(([program, name], i) => Math.min(best[i] ?? 0, ...run(program, name, BENCHTIME).values()));
  }
  return best;
}

/** The cells for a time without SIMD, a time with it, and the gain. */
function gainCells([without = 0, withSimd = 0]: number[], format: (ns: number) => string): string[] {
  return [format(without), format(withSimd), (without / withSimd).toFixed(1)];
}

export function native(): void {
  const portable = compile("");
  const programs = [portable, compile("simd")];
  const inBoth = (name: string): Run[] => programs.map((program) => [program, name]);
  const compared = (name: string, format: (ns: number) => string): string[] =>
    gainCells(bestTimes(inBoth(name)), format);

  heading("Native Go, by shape");
  header("N, m", "best named algorithm, ns", "`auto`, ns", "`auto` with SIMD, ns", "SIMD's gain");
  const names = [...run(portable, "NearestBatch", "1x").keys()];
  for (const name of names) {
    const [, shape, size, m] = /^(.*N=(\d+)\/m=(\d+)\/)algo=auto$/.exec(name) ?? [];
    if (!shape) continue;
    const named = names.filter((other) => other.startsWith(shape) && other !== name);
    const times = bestTimes([...inBoth(name), ...named.map((other): Run => [portable, other])]);
    row(`(${size}, ${m})`, figure(Math.min(...times.slice(programs.length))), ...gainCells(times, figure));
  }

  heading("Native Go, one vector at a time, in the default build");
  header("N, m", "`Decoder.Nearest`, ns", "`NearestPoint`, ns");
  for (const name of run(portable, "OneVector", "1x").keys()) {
    const [, size, m] = /N=(\d+)\/m=(\d+)\/Nearest$/.exec(name) ?? [];
    if (size)
      row(`(${size}, ${m})`, ...bestTimes([name, `${name}Point`].map((one): Run => [portable, one])).map(figure));
  }

  heading("Native Go: kernels and the index");
  header("job", "portable", "SIMD", "gain");
  for (const [lattice, shape] of Object.entries(KERNELS)) {
    for (const coordinates of ["embedded", "intrinsic"]) {
      row(`${lattice}, ${coordinates}`, ...compared(`Kernel/${shape}/${coordinates}`, (ns) => `${figure(ns)} ns`));
    }
  }
  for (const bits of [1, 2]) {
    const job = `searching 20,000 × 768, ${bits} ${bits === 1 ? "bit" : "bits"}`;
    row(job, ...compared(`Search/bits=${bits}`, (ns) => `${figure(ns / 1e6)} ms`));
  }
}
