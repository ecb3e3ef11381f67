import { Lattice } from "coxeter-lattice";

const MAX_N = 24;
const BATCH = 1000;
const HEIGHT = 420;
/** The range of the vertical axis. */
const [LOW, HIGH] = [0.063, 0.086];
/** @type {Record<string, string>} */
const NAMES = { "2/3": "A2", "3/4": "FCC", "3/1": "BCC", "7/4": "E7", "7/2": "E7*", "8/3": "E8", "11/4": "A11/4" };
const [GREY, BLUE, ORANGE] = ["#8d919a", "#3b7be8", "#d9730d"];

const root = document.querySelector("#example") ?? document.body;
root.innerHTML = `
  <form autocomplete="off">
    <label>Vectors for each lattice <select name="vectors"><option>1000<option>10000<option selected>100000</select></label>
    <label>List the lattices of dimension <input name="n" type="range" min="1" max="${MAX_N}" value="8"></label>
  </form>
  <figure></figure>
  <p role="status"></p>`;
const form = /** @type {HTMLFormElement} */ (root.querySelector("form"));
const figure = /** @type {HTMLElement} */ (root.querySelector("figure"));
const caption = /** @type {HTMLElement} */ (root.querySelector("p"));

const upTo = (/** @type {number} */ last) => Array.from({ length: last }, (_, i) => i + 1);
const family = upTo(MAX_N).flatMap((n) =>
  upTo(n + 1)
    .filter((m) => (n + 1) % m === 0)
    .map((m) => ({ n, m, lattice: new Lattice(n, m, { coordinates: "intrinsic" }), sum: 0, squares: 0 })),
);
/** @typedef {(typeof family)[number]} Member */

let seed = 1;
let count = 0;
let decodingMs = 0;
const ys = new Float64Array(BATCH * MAX_N);
const xs = new Float64Array(BATCH * MAX_N);

/** Vectors that are uniform in a large box are uniform in a cell. */
function measureBatch() {
  for (let i = 0; i < ys.length; i++) {
    seed = (seed * 48271) % 2147483647;
    ys[i] = seed / 214748.3647;
  }
  for (const member of family) {
    const { n, lattice } = member;
    const start = performance.now();
    lattice.nearestBatch(ys.subarray(0, BATCH * n), xs.subarray(0, BATCH * n));
    decodingMs += performance.now() - start;
    for (let at = 0; at < BATCH * n; at += n) {
      let squaredError = 0;
      for (let i = at; i < at + n; i++) squaredError += (ys[i] - xs[i]) ** 2;
      member.sum += squaredError;
      member.squares += squaredError ** 2;
    }
  }
  count += BATCH;
}

/** Returns the normalised second moment, and twice its standard error. @param {Member} member */
function estimateOf({ n, lattice, sum, squares }) {
  const unit = n * lattice.volume ** (2 / n);
  return [sum / count / unit, (2 * Math.sqrt((squares / count - (sum / count) ** 2) / count)) / unit];
}

/** @param {number} n @returns {number} */
const ballVolume = (n) => (n < 2 ? n + 1 : (ballVolume(n - 2) * 2 * Math.PI) / n);
const sphereBound = (/** @type {number} */ n) => 1 / ((n + 2) * ballVolume(n) ** (2 / n));

function draw() {
  const width = Math.max(240, figure.clientWidth - 32);
  const x = (/** @type {number} */ n) => 46 + ((width - 52) * (n - 0.5)) / MAX_N;
  const y = (/** @type {number} */ moment) => ((HEIGHT - 40) * (HIGH - moment)) / (HIGH - LOW);
  /** @param {number[]} place @param {string | number} words */
  const text = ([left, top], words, anchor = "middle", colour = "currentColor") =>
    `<text x="${left}" y="${top}" text-anchor="${anchor}" fill="${colour}">${words}</text>`;
  /** @param {(n: number) => number} momentOf */
  const curve = (momentOf, dashes = "") =>
    `<polyline points="${upTo(MAX_N).map((n) => [x(n), y(momentOf(n))])}" fill="none" stroke="${GREY}" stroke-dasharray="${dashes}"/>`;
  const dots = family.map((member) => {
    const [moment, error] = estimateOf(member);
    const name = NAMES[`${member.n}/${member.m}`];
    const colour = name ? ORANGE : BLUE;
    const [left, top] = [x(member.n), y(moment)];
    const isAbove = name === "FCC" || name === "E7" || name === "A2";
    return `<path d="M${left} ${y(moment + error)}V${y(moment - error)}" stroke="${colour}"/>
      <circle cx="${left}" cy="${top}" r="3" fill="${colour}"/>${name ? text([left, top + (isAbove ? -7 : 15)], name) : ""}`;
  });
  const chosen = form.n.valueAsNumber;
  figure.innerHTML = `<svg width="${width}" height="${HEIGHT}" font-size="12" role="img" aria-label="Each lattice's second moment, by its dimension">
    <rect x="${x(chosen - 0.5)}" width="${x(1) - x(0)}" height="${HEIGHT - 40}" fill="${GREY}" opacity="0.2"/>
    ${[0.065, 0.07, 0.075, 0.08, 0.085].map((tick) => text([40, y(tick) + 4], tick.toFixed(3), "end")).join("")}
    ${[1, 4, 8, 12, 16, 20, 24].map((n) => text([x(n), HEIGHT - 24], n)).join("")}
    ${text([width / 2, HEIGHT - 4], `dimension, after ${count.toLocaleString("en")} vectors each`)}
    ${curve(() => 1 / 12, "5 4")}${text([width - 6, y(1 / 12) - 6], "plain rounding", "end")}
    ${curve(sphereBound)}${text([width - 6, y(sphereBound(MAX_N)) + 16], "the sphere's bound", "end")}
    ${dots.join("")}</svg>`;
}

function describe() {
  const chosen = form.n.valueAsNumber;
  const listed = family
    .filter(({ n }) => n === chosen)
    .map((member) => ({ name: `A${chosen}/${member.m}`, estimate: estimateOf(member) }))
    .sort((a, b) => a.estimate[0] - b.estimate[0])
    .map(({ name, estimate }) => `${name} ${estimate.map((value) => value.toFixed(5)).join(" ± ")}`);
  caption.textContent = `Best first, with two standard errors: ${listed.join(", ")}. Each of the ${family.length} dots is a lattice.
    Their ${(count * family.length).toLocaleString("en")} nearest points were found in ${Math.ceil(decodingMs)} ms.`;
}

let frame = 0;

function advance() {
  cancelAnimationFrame(frame);
  const wanted = Number(form.vectors.value);
  if (count === 0 || count > wanted) {
    [seed, count, decodingMs] = [1, 0, 0];
    for (const member of family) Object.assign(member, { sum: 0, squares: 0 });
  }
  if (count < wanted) measureBatch();
  draw();
  figure.setAttribute("aria-busy", `${count < wanted}`);
  if (count === wanted) return describe();
  caption.textContent = "Measuring…";
  frame = requestAnimationFrame(advance);
}

form.addEventListener("input", advance);
addEventListener("resize", draw);
addEventListener("pageshow", advance);
advance();
