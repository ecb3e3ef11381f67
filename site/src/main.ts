import { startAddresses } from "./addresses.js";
import { startBenchmark } from "./benchmark/panel.js";
import { startRace } from "./benchmark/race.js";
import { startData } from "./data/panel.js";
import { find, showMessage } from "./dom.js";
import { startDrag } from "./drag.js";
import { startSweep } from "./sweep/panel.js";
import { startBeat } from "./uses/beat.js";
import { startQuantize } from "./uses/quantize.js";
import { startWords } from "./words/panel.js";

try {
  for (const start of [
    startAddresses,
    startDrag,
    startSweep,
    startData,
    startWords,
    startRace,
    startBenchmark,
    startQuantize,
    startBeat,
  ])
    start();
} catch (error) {
  // Most likely WebAssembly is off, and the package's message names the cure.
  showMessage(find("#failure", HTMLElement), `The figures cannot run: ${(error as Error).message}.`);
  throw error;
}
