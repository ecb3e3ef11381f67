import { startBenchmark } from "./benchmark/panel.js";
import { startRace } from "./benchmark/race.js";
import { startData } from "./data/panel.js";
import { find, showMessage } from "./dom.js";
import { startDrag } from "./drag.js";
import { startSnippets } from "./snippets.js";
import { startSweep } from "./sweep/panel.js";

try {
  for (const start of [startSnippets, startDrag, startSweep, startData, startRace, startBenchmark]) start();
} catch (error) {
  // Most likely WebAssembly is off, and the package's message names the cure.
  showMessage(find("#failure", HTMLElement), `The figures cannot run: ${(error as Error).message}.`);
  throw error;
}
