// `make bench`. The arguments name the sections to run; without any, all of them run.
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { binning } from "./binning.js";
import { browsers } from "./browsers.js";
import { coding } from "./coding.js";
import { command } from "./command.js";
import { cliffs, neighbors, options, paper, patterns, ratios, special, startup } from "./decoding.js";
import { filtering } from "./filtering.js";
import { serveIsolated } from "./isolate.js";
import { native } from "./native.js";
import { pictures } from "./pictures.js";
import { quantizing } from "./quantizing.js";
import { recall } from "./recall.js";
import { searching } from "./searching.js";
import { simplex } from "./simplex.js";
import { worker } from "./worker.js";

const SECTIONS: Record<string, () => void | Promise<void>> = {
  special,
  ratios,
  neighbors,
  simplex,
  binning,
  pictures,
  filtering,
  coding,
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
  command,
};

serveIsolated();
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
const unknown = chosen.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) throw new Error(`there is no section ${unknown}; use ${Object.keys(SECTIONS).join(", ")}`);
if (chosen.length === 1) {
  await SECTIONS[chosen[0] as string]?.();
} else {
  console.log(`# Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}`);
  // A section has a process of its own, so that neither the garbage nor the compiled code of another affects it.
  for (const name of chosen) execFileSync(process.execPath, [process.argv[1] as string, name], { stdio: "inherit" });
}
