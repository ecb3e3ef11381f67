// The figure in which `estimatePeriod` finds the beat behind a visitor's taps.
import { estimatePeriod, type PeriodEstimate } from "coxeter-lattice";
import { find, onResize, svg } from "../dom.js";
import { formatCount, range } from "../numbers.js";

/** In milliseconds: 240 to 40 beats a minute. */
const MIN_PERIOD = 250;
const MAX_PERIOD = 1500;
const MIN_TAPS = 4;
const MAX_TAPS = 24;
/** A pause this long starts a new rhythm. */
const PAUSE_MS = 6000;
const EXAMPLE = [20, 490, 1565, 2010, 2870, 3610, 4060, 4625, 6090, 7160];

function drawTaps(figure: SVGSVGElement, taps: number[], fit: PeriodEstimate | undefined): void {
  const first = taps[0] ?? 0;
  const last = taps.at(-1) ?? 0;
  const x = (time: number): number => 20 + ((time - first) / Math.max(last - first, 3000)) * (figure.clientWidth - 40);
  const beatAt = ({ phase, period, indices, outliers }: PeriodEstimate, index: number): SVGElement[] => {
    const at = x(phase + index * period);
    const hit = indices.some((other, tap) => other === index && !outliers.includes(tap));
    const line = svg("line", { class: `beat ${hit ? "" : "missed"}`, x1: at, x2: at, y1: 36, y2: 188 });
    const fitsLabel = x(period) - x(0) > 14;
    return hit && fitsLabel ? [line, svg("text", { class: "middle", x: at, y: 208 }, `${index}`)] : [line];
  };
  figure.setAttribute("height", "224");
  figure.replaceChildren(
    svg(
      "text",
      { y: 14 },
      taps === EXAMPLE ? "Example taps, and the beat behind them" : "Your taps, and the beat behind them",
    ),
    svg("line", { class: "guide", x2: "100%", y1: 112, y2: 112 }),
    ...(fit ? range(0, Math.max(...fit.indices)).flatMap((index) => beatAt(fit, index)) : []),
    ...taps.flatMap((time, tap) => {
      const isStray = fit?.outliers.includes(tap);
      const dot = svg("circle", { class: isStray ? "tap stray" : "tap", cx: x(time), cy: 112, r: 6 });
      return isStray ? [dot, svg("text", { class: "middle stray", x: x(time), y: 98 }, "stray")] : [dot];
    }),
  );
}

export function startBeat(): void {
  const figure = find("#beat-figure", SVGSVGElement);
  const button = find("#beat-tap", HTMLElement);
  let taps = EXAMPLE;

  const draw = (): void => {
    const enough = taps.length >= MIN_TAPS && (taps.at(-1) ?? 0) - (taps[0] ?? 0) >= MAX_PERIOD;
    const fit = enough ? estimatePeriod(taps, MIN_PERIOD, MAX_PERIOD) : undefined;
    drawTaps(figure, taps, fit);
    find("#beat-result", HTMLElement).textContent = fit
      ? `A beat every ${Math.round(fit.period)} ms, or ${Math.round(60_000 / fit.period)} a minute, from ${formatCount(taps.length, "tap")}${fit.outliers.length > 0 ? `, less ${formatCount(fit.outliers.length, "stray")}` : ""}.`
      : `${taps.length > 0 ? "Keep tapping" : "Tap the button, or press Space on it"}, at 40 to 240 beats a minute.`;
  };
  const tap = ({ timeStamp }: Event): void => {
    const fresh = taps === EXAMPLE || timeStamp - (taps.at(-1) ?? 0) > PAUSE_MS;
    taps = [...(fresh ? [] : taps), timeStamp].slice(-MAX_TAPS);
    draw();
  };

  // A tap is timed at the press, since a click fires only on release. A click counts only if it had
  // no press, as when assistive technology sends it.
  button.addEventListener("pointerdown", tap);
  button.addEventListener("keydown", (event) => {
    if (event.key !== " " && event.key !== "Enter") return;
    event.preventDefault();
    if (!event.repeat) tap(event);
  });
  button.addEventListener("keyup", (event) => event.preventDefault());
  button.addEventListener("click", (event) => event.detail === 0 && tap(event));
  find("#beat-clear", HTMLElement).addEventListener("click", () => {
    taps = [];
    draw();
  });
  onResize(figure, draw);
  draw();
}
