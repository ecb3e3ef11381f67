// The package against the strongest plain JavaScript for each lattice, as in `make bench`.

import type { Times } from "../../../bench/ratio.js";
import { SPECIALIZED_CASES, type SpecializedCase } from "../../../bench/specialized.js";
import { Background } from "../background.js";
import { find, html } from "../dom.js";
import { formatDuration, formatRatio, NEAR_TIE } from "../numbers.js";
import { keep, recall } from "../storage.js";
import { setBusy } from "./turns.js";

const RACES = SPECIALIZED_CASES.filter(({ form }) => form !== "Float32Array");
const EACH_MS = 800;
const DONE = "Done. In every race, both found equally near points.";

function barOf(kind: string, name: string, time: number, longest: number): HTMLElement {
  const bar = html("i", { class: kind });
  bar.style.width = `${(100 * time) / longest}%`;
  return html(
    "div",
    { class: "lane" },
    html("span", {}, name),
    html("span", {}, bar),
    html("span", {}, formatDuration(time)),
  );
}

function cardOf({ name, form }: SpecializedCase, times: Times): HTMLElement {
  const longest = Math.max(times.baseline, times.ours);
  const ratio = times.baseline / times.ours;
  const title = html("span", {}, html("b", {}, name), form === "batch" ? ", in a batch" : ", one call a vector");
  return html(
    "div",
    { class: "card" },
    html("p", {}, title, html("b", { class: ratio > 1 / NEAR_TIE ? "found" : "given" }, formatRatio(ratio))),
    barOf("ours", "the package", times.ours, longest),
    barOf("theirs", "plain JS", times.baseline, longest),
  );
}

interface Outcome {
  finished: [SpecializedCase, Times][];
  message: string;
}

export function startRace(): void {
  const button = find("#race-run", HTMLButtonElement);
  const status = find("#race-status", HTMLElement);
  const results = find("#race-results", HTMLElement);
  const background = new Background();
  let finished: Outcome["finished"] = [];
  const show = (message: string, isRacing: boolean): void => {
    results.replaceChildren(...finished.map(([race, times]) => cardOf(race, times)));
    status.textContent = message;
    button.ariaDisabled = `${isRacing}`;
    setBusy("race", isRacing);
    if (!isRacing) keep("race's outcome", { finished, message });
  };
  const kept = recall<Outcome>("race's outcome");
  if (kept) {
    finished = kept.finished;
    show(kept.message, false);
  }
  button.addEventListener("click", async () => {
    if (button.ariaDisabled === "true") return;
    finished = [];
    try {
      for (const race of RACES) {
        show("Racing…", true);
        finished.push([race, await background.run("measureSpecialized", race, EACH_MS)]);
        // Start a new Web Worker, because a compiler that has seen one opponent would run the next more slowly.
        background.close();
      }
      show(DONE, false);
    } catch (error) {
      show(`Failed: ${(error as Error).message}.`, false);
    }
  });
  addEventListener("pagehide", () => {
    if (button.ariaDisabled !== "true") return;
    background.stop();
    show("Stopped when you left the page.", false);
  });
}
