import { estimatePeriod, LatticeError } from "coxeter-lattice";

/** In milliseconds: 400 to 40 beats a minute. */
const MIN_PERIOD = 150;
const MAX_PERIOD = 1500;
const MAX_TAPS = 32;
/** The page asks again at each tap, which gives chance many tries, so it is stricter than the default. */
const MAX_FALSE_ALARM = 0.01;
const MIN_TAPS = 6;
const EXAMPLE = [20, 490, 1565, 2010, 2540, 3590, 4060, 4595, 5570, 6090, 6620, 7140, 7350, 8150, 8640, 9170];

const root = document.querySelector("#example") ?? document.body;
root.innerHTML = `
  <form>
    <button name="tap" type="button">Tap</button>
    <button name="again" type="button">Start again</button>
    <input name="taps" type="hidden" value="${EXAMPLE.join(" ")}">
  </form>
  <svg width="100%" height="200" role="img" aria-label="The taps on a time line, with the beats that fit them"></svg>
  <p role="status"></p>`;
const form = /** @type {HTMLFormElement} */ (root.querySelector("form"));
const figure = /** @type {SVGElement} */ (root.querySelector("svg"));
const caption = /** @type {HTMLElement} */ (root.querySelector("p"));

const isExample = () => form.taps.value === EXAMPLE.join(" ");
/** The form holds the taps, in milliseconds. @returns {number[]} */
const readTaps = () => (form.taps.value.match(/\d{1,12}/g) ?? []).map(Number).slice(-MAX_TAPS);

/** Returns the beat that fits the taps, or why there is none. @param {number[]} taps */
function fitTaps(taps) {
  if (taps.length === 0) return "Tap the button, or press Space on it, at 40 to 400 beats a minute.";
  if (taps.length < MIN_TAPS) return "Keep tapping.";
  const gaps = taps.slice(1).map((time, i) => time - taps[i]);
  if (gaps.sort((a, b) => a - b)[gaps.length >> 1] < MIN_PERIOD) return "That is faster than 400 a minute.";
  try {
    return estimatePeriod(taps, MIN_PERIOD, MAX_PERIOD, { maxFalseAlarm: MAX_FALSE_ALARM });
  } catch (error) {
    if (!(error instanceof LatticeError)) throw error;
    return "These taps have no one steady beat. Keep tapping, or start again.";
  }
}

/** Returns the time of each beat from a run's first tap to its last. @param {ReturnType<typeof estimatePeriod>} fit @param {number[]} taps */
const beatsOf = ({ runs, indices, period }, taps) =>
  runs.flatMap(({ start, phase }, r) => {
    const own = indices.filter((_, tap) => taps[tap] >= start && taps[tap] < (runs[r + 1]?.start ?? Infinity));
    const between = Array.from({ length: Math.min(200, own[own.length - 1] - own[0]) }, (_, k) => own[0] + k);
    // The beats that no tap is on are left out when they would be too many to tell apart.
    return [...new Set([...own, ...(between.length < 200 ? between : [])])].map((index) => phase + index * period);
  });

function draw() {
  const taps = readTaps();
  const fit = fitTaps(taps);
  const span = Math.max(taps[taps.length - 1] - taps[0], 3000);
  const x = (/** @type {number} */ time) => `${4 + (92 * (time - taps[0])) / span}%`;
  const [beats, strays] = typeof fit === "string" ? [[], []] : [beatsOf(fit, taps), fit.outliers];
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
    const whose = isExample() ? "example taps" : "taps";
    const hollow = strays.length > 0 ? ` A hollow one is a stray.` : "";
    const restarts =
      fit.runs.length > 1 ? ` The beat starts afresh ${fit.runs.length > 2 ? "more than once" : "once"}.` : "";
    caption.textContent = `A beat every ${Math.round(fit.period)} ms, or ${Math.round(60_000 / fit.period)} a minute, from
      ${taps.length === MAX_TAPS ? "the last " : ""}${taps.length} ${whose}.${hollow}${restarts}`;
  }
}

/** @param {number[]} taps */
function setTaps(taps) {
  form.taps.value = taps.join(" ");
  form.dispatchEvent(new Event("input", { bubbles: true }));
}

/** The clock of events starts again with each load of the page, so a visit's first tap starts a new series. */
let hasTapped = false;

/** @param {Event} event */
function tap({ timeStamp }) {
  setTaps([...(hasTapped ? readTaps() : []), Math.round(timeStamp)]);
  hasTapped = true;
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
form.again.addEventListener("click", () => setTaps([]));
form.addEventListener("input", draw);
draw();
