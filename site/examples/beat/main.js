import { estimatePeriod } from "coxeter-lattice";

/** In milliseconds: 400 to 40 beats a minute. */
const MIN_PERIOD = 150;
const MAX_PERIOD = 1500;
const MAX_TAPS = 32;
const EXAMPLE = [20, 490, 1565, 2010, 2870, 3610, 4060, 4625, 6090, 7160];

const root = document.querySelector("#example") ?? document.body;
root.innerHTML = `
  <form>
    <button name="tap" type="button">Tap</button>
    <button name="again" type="button">Start again</button>
  </form>
  <svg width="100%" height="200" role="img" aria-label="The taps on a time line, with the beats that fit them"></svg>
  <p role="status"></p>`;
const form = /** @type {HTMLFormElement} */ (root.querySelector("form"));
const figure = /** @type {SVGElement} */ (root.querySelector("svg"));
const caption = /** @type {HTMLElement} */ (root.querySelector("p"));
let taps = EXAMPLE;

/** Returns the beat that fits the taps, or why there is none. */
function fitTaps() {
  if (taps.length === 0) return "Tap the button, or press Space on it, at 40 to 400 beats a minute.";
  const gaps = taps.slice(1).map((time, i) => time - taps[i]);
  if (taps.length < 4) return "Keep tapping.";
  if (gaps.sort((a, b) => a - b)[gaps.length >> 1] < MIN_PERIOD) return "That is faster than 400 a minute.";
  if (taps[taps.length - 1] - taps[0] < MAX_PERIOD) return "Keep tapping.";
  try {
    const fit = estimatePeriod(taps, MIN_PERIOD, MAX_PERIOD);
    return fit.jitter < 0.15 * fit.period ? fit : "These taps have no steady beat yet.";
  } catch {
    return "These taps are too far apart. Start again.";
  }
}

/** Returns the time of each beat from a run's first tap to its last. @param {ReturnType<typeof estimatePeriod>} fit */
const beatsOf = ({ runs, indices, period }) =>
  runs.flatMap(({ start, phase }, r) => {
    const own = indices.filter((_, tap) => taps[tap] >= start && taps[tap] < (runs[r + 1]?.start ?? Infinity));
    const between = Array.from({ length: Math.min(200, own[own.length - 1] - own[0]) }, (_, k) => own[0] + k);
    // The beats that no tap is on are left out when they would be too many to tell apart.
    return [...new Set([...own, ...(between.length < 200 ? between : [])])].map((index) => phase + index * period);
  });

function draw() {
  const fit = fitTaps();
  const span = Math.max(taps[taps.length - 1] - taps[0], 3000);
  const x = (/** @type {number} */ time) => `${4 + (92 * (time - taps[0])) / span}%`;
  const [beats, strays] = typeof fit === "string" ? [[], []] : [beatsOf(fit), fit.outliers];
  figure.innerHTML = [
    ...beats.map(
      (time) => `<line x1="${x(time)}" x2="${x(time)}" y1="20" y2="180" stroke="#3b7be8" stroke-width="2"/>`,
    ),
    ...taps.map((time, tap) => {
      const fill = strays.includes(tap) ? "none" : "#e0701c";
      return `<circle cx="${x(time)}" cy="100" r="7" fill="${fill}" stroke="#e0701c" stroke-width="2"/>`;
    }),
  ].join("");
  if (typeof fit === "string") caption.textContent = fit;
  else {
    const whose = taps === EXAMPLE ? "example taps" : "taps";
    const hollow = strays.length > 0 ? ` A hollow one is a stray.` : "";
    const restarts =
      fit.runs.length > 1 ? ` The beat starts afresh ${fit.runs.length > 2 ? "more than once" : "once"}.` : "";
    caption.textContent = `A beat every ${Math.round(fit.period)} ms, or ${Math.round(60_000 / fit.period)} a minute, from
      ${taps.length === MAX_TAPS ? "the last " : ""}${taps.length} ${whose}.${hollow}${restarts}`;
  }
}

/** @param {Event} event */
function tap({ timeStamp }) {
  taps = [...(taps === EXAMPLE ? [] : taps), timeStamp].slice(-MAX_TAPS);
  draw();
}

// A tap is timed at the press, since a click fires only on release. A click with no press is from assistive technology.
const button = /** @type {HTMLButtonElement} */ (form.tap);
button.addEventListener("pointerdown", tap);
button.addEventListener("keydown", (event) => {
  if (event.key !== " " && event.key !== "Enter") return;
  event.preventDefault();
  if (!event.repeat) tap(event);
});
button.addEventListener("keyup", (event) => event.preventDefault());
button.addEventListener("click", (event) => event.detail === 0 && tap(event));
form.again.addEventListener("click", () => {
  taps = [];
  draw();
});
draw();
