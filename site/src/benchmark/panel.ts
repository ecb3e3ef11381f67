// The benchmark's controls. It times each case in the Web Worker, and shows the results as they come.
import { followAddress, putInAddress } from "../address.js";
import { Background } from "../background.js";
import { setText } from "../controls.js";
import { download, find } from "../dom.js";
import { formatNumber, sum } from "../numbers.js";
import { keep, recall } from "../storage.js";
import { CASES, CHART_SIZES, type Timing, timeOf } from "./cases.js";
import { makeChart } from "./chart.js";
import { showTables } from "./tables.js";
import { setBusy } from "./turns.js";

/** The input of each case is small enough for a phone, but too large for a branch predictor to learn. */
const COORDINATES = 50_000;
const WARM_UP_MS = 300;
const TOTAL = sum(CASES.map(({ contenders }) => contenders.length));

function conclusionOf(timings: Timing[]): string {
  const ratios = CHART_SIZES.map(
    (size) => (timeOf(timings, "chart", size, "baseline") ?? 0) / (timeOf(timings, "chart", size, "auto") ?? 1),
  );
  const [least, most] = [Math.min(...ratios), Math.max(...ratios)].map((ratio) => formatNumber(ratio, 1));
  return `All answers agree, and here auto is ${least} to ${most} times as fast as plain JavaScript.`;
}

function saveCsv(timings: Timing[]): void {
  const isPartial = timings.length < TOTAL;
  const run = isPartial ? `partial: ${timings.length} of ${TOTAL}` : "complete";
  const rows = timings.map(
    ({ part, size, m, contender, nanoseconds }) =>
      `${part === "chart" ? part : "table"},${size - 1},${m},${contender},${formatNumber(nanoseconds, 1)},${run}\n`,
  );
  const file = new Blob(["part,n,m,algorithm,nanosecondsPerVector,run\n", ...rows], { type: "text/csv" });
  download(isPartial ? "benchmark-partial.csv" : "benchmark.csv", file);
}

function describe(timings: Timing[]): string {
  if (timings.length === TOTAL) return conclusionOf(timings);
  return timings.length > 0 ? `This run is partial: it has ${timings.length} of ${TOTAL} times.` : "";
}

export function startBenchmark(): void {
  const button = (name: string): HTMLButtonElement => find(`#bench-${name}`, HTMLButtonElement);
  const run = button("run");
  const stop = button("stop");
  const save = button("export");
  const progress = find("#bench-progress", HTMLProgressElement);
  const status = find("#bench-status", HTMLElement);
  const background = new Background();
  const seconds = find("#bench-seconds", HTMLSelectElement);
  /** The result of the fullest run so far, and of equally full ones the latest. */
  let kept = recall<Timing[]>("benchmark") ?? [];
  let timings = kept;
  let chart: ReturnType<typeof makeChart> | undefined;

  const show = (): void => {
    if (timings.length > 0) {
      find("#bench-figure", HTMLElement).hidden = false;
      chart ??= makeChart();
    }
    chart?.(timings);
    showTables(timings);
    progress.value = timings.length / TOTAL;
    save.disabled = timings.length === 0;
  };
  const setRunning = (running: boolean, message: string): void => {
    const hadFocus = [run, stop].some((control) => control === document.activeElement);
    run.disabled = running;
    setBusy("bench", running);
    stop.disabled = !running;
    progress.hidden = !running;
    status.textContent = message;
    if (hadFocus) (running ? stop : run).focus({ preventScroll: true });
  };
  const measure = async (): Promise<void> => {
    const end = performance.now() + 1000 * Number(seconds.value);
    // Browsers optimise WebAssembly only once it has run for a while.
    await background.run("compare", ["auto", "linear", "loglinear", "glue"], 8, 4, WARM_UP_MS, COORDINATES);
    for (const { contenders, ...where } of CASES) {
      const share = ((end - performance.now()) * contenders.length) / (TOTAL - timings.length);
      const times = await background.run("compare", contenders, where.size, where.m, share, COORDINATES);
      timings.push(...contenders.map((contender, i) => ({ ...where, contender, nanoseconds: times[i] ?? Number.NaN })));
      show();
    }
  };
  /** @param why Says how the run ended. */
  const finish = (why: string): void => {
    const isEarlier = timings.length < kept.length;
    if (isEarlier) timings = kept;
    kept = timings;
    keep("benchmark", kept);
    show();
    const outcome = [why, isEarlier ? "An earlier, fuller run is shown." : ""].filter(Boolean).join(" ");
    keep("benchmark's outcome", outcome);
    setRunning(false, `${outcome} ${describe(timings)}`.trim());
  };

  run.addEventListener("click", () => {
    timings = [];
    show();
    setRunning(true, "Running…");
    measure().then(
      () => finish("Done."),
      (error: Error) => finish(`Failed: ${error.message}.`),
    );
  });
  const stopFor = (why: string): void => {
    if (stop.disabled) return;
    background.stop();
    finish(why);
  };
  stop.addEventListener("click", () => stopFor("Stopped."));
  addEventListener("pagehide", () => stopFor("Stopped when you left the page."));
  save.addEventListener("click", () => saveCsv(timings));
  seconds.addEventListener("change", () => putInAddress({ seconds: seconds.value }, "benchmark"));
  followAddress((query) => setText(seconds, query.get("seconds") ?? "20"));
  finish(recall<string>("benchmark's outcome") ?? "");
}
