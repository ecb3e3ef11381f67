// The race and the benchmark take turns, since each would slow the other.
import { find } from "../dom.js";

/** Turns off the other one's button while this one runs. */
export function setBusy(name: "race" | "bench", isBusy: boolean): void {
  find(name === "race" ? "#bench-run" : "#race-run", HTMLButtonElement).disabled = isBusy;
}
