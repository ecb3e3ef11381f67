// `make compare WITH=other/dist/index.js` compares this build of the package with another, such as
// the last release: first their results, and then their speed. ONLY picks cells by the start of their names.
import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { buildSync } from "esbuild";
import { header, heading, row } from "../report.js";
import { timeInterleaved } from "../timing.js";

type Bundle = typeof import("./calls.js") & typeof import("./cells.js");

const SEEDS = 2000;
/**
 * Where code and data land in memory can change a time by several percent, and the build that runs first can gain a tenth.
 * So each cell runs in an even number of processes, and the builds take turns at being first.
 */
const PROCESSES = 2 * Number(process.env.PAIRS ?? 2);
const TIMING_MS = 400;

const pathOf = (name: string): string => resolve(`build/bench/compare/${name}.mjs`);

/** Each build gets its own copy of the benchmark's code, so that the compiler optimises each for one build. */
function bundle(name: string, build: string): void {
  const stdin = { contents: 'export * from "./calls.ts"; export * from "./cells.ts";', resolveDir: "bench/compare" };
  buildSync({
    stdin,
    bundle: true,
    format: "esm",
    alias: { "coxeter-lattice": resolve(build) },
    outfile: pathOf(name),
  });
}

const load = (name: string): Promise<Bundle> => import(pathToFileURL(pathOf(name)).href);

async function timeCell(name: string, order: string[]): Promise<void> {
  const runs = [];
  for (const build of order) runs.push((await load(build)).CELLS.get(name)?.() as () => unknown);
  const times = timeInterleaved(runs, TIMING_MS);
  console.log(Number(times[order.indexOf("other")]) / Number(times[order.indexOf("this")]));
}

function compareResults(other: Bundle, ours: Bundle): void {
  heading(`Results of ${SEEDS} seeded calls of each function`);
  header("function", "calls that differ", "first seed");
  for (const name of ours.CALL_NAMES) {
    const seeds = Array.from({ length: SEEDS }, (_, seed) => seed);
    const differing = seeds.filter(
      (seed) => !isDeepStrictEqual(other.outcomeOf(name, seed), ours.outcomeOf(name, seed)),
    );
    row(name, `${differing.length}`, `${differing[0] ?? ""}`);
    if (differing.length > 0) process.exitCode = 1;
  }
}

function compareSpeed(names: string[]): void {
  heading(`Times the other build's speed: the geometric mean of ${PROCESSES} processes`);
  header("cell", "ratio");
  for (const name of names) {
    let product = 1;
    for (let i = 0; i < PROCESSES; i++) {
      const env = { ...process.env, BENCH_CELL: name, BENCH_ORDER: i % 2 === 0 ? "other,this" : "this,other" };
      product *= Number(execFileSync(process.execPath, process.argv.slice(1, 2), { env }));
    }
    row(name, (product ** (1 / PROCESSES)).toFixed(2));
  }
}

if (process.env.BENCH_CELL) {
  await timeCell(process.env.BENCH_CELL, `${process.env.BENCH_ORDER}`.split(","));
} else {
  const [otherBuild, ...prefixes] = process.argv.slice(2);
  if (!otherBuild) throw new Error("give the other build, as in: make compare WITH=../release/dist/index.js");
  bundle("other", otherBuild);
  bundle("this", "dist/index.js");
  const isChosen = (name: string): boolean =>
    prefixes.length === 0 || prefixes.some((prefix) => name.startsWith(prefix));
  const ours = await load("this");
  if (isChosen("results")) compareResults(await load("other"), ours);
  compareSpeed([...ours.CELLS.keys()].filter(isChosen));
}
