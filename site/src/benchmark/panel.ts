// The benchmark's controls. It times each case in the Web Worker, and shows the results as they come.
import { Background } from "../background.js";
import { download, find } from "../dom.js";
import { formatNumber, sum } from "../numbers.js";
import { CASES, CHART_SIZES, type Timing, timeOf } from "./cases.js";
import { makeChart } from "./chart.js";
import { showTables } from "./tables.js";

/** The input of each case is small enough for a phone, but too large for a branch predictor to learn. */
const COORDINATES = 50_000;
const WARM_UP_MS = 300;
const TOTAL = sum(CASES.map(({ contenders }) => contenders.length));

function conclusionOf(timings: Timing[]): string {
  const ratios = CHART_SIZES.map(
    (size) => (timeOf(timings, "chart", size, "baseline") ?? 0) / (timeOf(timings, "chart", size, "auto") ?? 1),
  );
  const [least, most] = [Math.min(...ratios), Math.max(...ratios)].map((ratio) => formatNumber(ratio, 1));
  return `Done, and all answers agree. Here auto is ${least} to ${most} times as fast as plain JavaScript.`;
}

function csvOf(timings: Timing[]): Blob {
  const rows = timings.map(
    ({ part, size, m, contender, nanoseconds }) =>
      `${part === "chart" ? part : "table"},${size - 1},${m},${contender},${formatNumber(nanoseconds, 1)}\n`,
  );
  return new Blob(["part,n,m,algorithm,nanosecondsPerVector\n", ...rows], { type: "text/csv" });
}

export function startBenchmark(): void {
  const button = (name: string): HTMLButtonElement => find(`#bench-${name}`, HTMLButtonElement);
  const run = button("run");
  const stop = button("stop");
  const save = button("export");
  const progress = find("#bench-progress", HTMLProgressElement);
  const status = find("#bench-status", HTMLElement);
  const background = new Background();
  let timings: Timing[] = [];
  let chart: ReturnType<typeof makeChart> | undefined;

  const show = (): void => {
    chart?.(timings);
    showTables(timings);
    progress.value = timings.length / TOTAL;
    save.disabled = timings.length === 0;
  };
  const setRunning = (running: boolean, message: string): void => {
    const hadFocus = [run, stop].some((control) => control === document.activeElement);
    run.disabled = running;
    stop.disabled = !running;
    progress.hidden = !running;
    status.textContent = message;
    if (hadFocus) (running ? stop : run).focus({ preventScroll: true });
  };
  const measure = async (): Promise<void> => {
    const end = performance.now() + 1000 * Number(find("#bench-seconds", HTMLSelectElement).value);
    // Browsers optimise WebAssembly only once it has run for a while.
    await background.run("compare", ["auto", "linear", "loglinear", "glue"], 8, 4, WARM_UP_MS, COORDINATES);
    for (const { contenders, ...where } of CASES) {
      const share = ((end - performance.now()) * contenders.length) / (TOTAL - timings.length);
      const times = await background.run("compare", contenders, where.size, where.m, share, COORDINATES);
      timings.push(...contenders.map((contender, i) => ({ ...where, contender, nanoseconds: times[i] ?? Number.NaN })));
      find("#bench-figure", HTMLElement).hidden = false;
      chart ??= makeChart();
      show();
    }
  };

  run.addEventListener("click", () => {
    timings = [];
    show();
    setRunning(true, "Running…");
    measure().then(
      () => setRunning(false, conclusionOf(timings)),
      (error: Error) => setRunning(false, `Failed: ${error.message}.`),
    );
  });
  stop.addEventListener("click", () => {
    background.stop();
    setRunning(false, "Stopped.");
  });
  save.addEventListener("click", () => download("benchmark.csv", csvOf(timings)));
  show();
}
