// `make bench`. The arguments name the sections to run; without any, all of them run.
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { browsers } from "./browsers.js";
import { cliffs, neighbors, options, paper, patterns, ratios, special, startup } from "./decoding.js";
import { binning } from "./hexbin.js";
import { serveIsolated } from "./isolate.js";
import { quantizing } from "./quantizing.js";
import { recall } from "./recall.js";
import { heading } from "./report.js";
import { searching } from "./searching.js";
import { simplex } from "./simplex.js";
import { worker } from "./worker.js";

function native(): void {
  heading("Native Go, as benchstat reads it");
  for (const [GOEXPERIMENT, pattern] of [
    ["", "."],
    ["simd", "Kernel|Search|NearestBatch/././algo=auto"],
  ] as const) {
    console.log(`experiment: ${GOEXPERIMENT || "none"}`);
    const args = ["test", "-run", "^$", "-bench", pattern, "-benchtime", "200ms", "./lattice"];
    execFileSync("go", args, { stdio: "inherit", env: { ...process.env, GOEXPERIMENT } });
  }
}

const SECTIONS: Record<string, () => void | Promise<void>> = {
  special,
  ratios,
  neighbors,
  simplex,
  binning,
  paper,
  native,
  cliffs,
  patterns,
  options,
  startup,
  browsers,
  quantizing,
  recall,
  searching,
  worker,
};

serveIsolated();
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
const unknown = chosen.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) throw new Error(`there is no section ${unknown}; use ${Object.keys(SECTIONS).join(", ")}`);
console.log(`# Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}`);
for (const name of chosen) await SECTIONS[name]?.();
