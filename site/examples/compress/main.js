import { dequantize, quantize } from "coxeter-lattice";

const LENGTH = 8800;
/** With outliers, one number in this many is 30σ. */
const OUTLIER_SPACING = 1100;
const TICKS = 200;

const root = document.querySelector("#example") ?? document.body;
root.innerHTML = `
  <form autocomplete="off">
    <label>Bits a number <select name="bits"><option>2<option>3<option selected>4<option>5<option>6<option>7<option>8</select></label>
    <label>Lattice <select name="lattice"><option>E8<option>A11/4</select></label>
    <label>Vector <select name="vector"><option>Gaussian<option>with outliers</select></label>
  </form>
  <figure></figure>
  <p role="status"></p>`;
const form = /** @type {HTMLFormElement} */ (root.querySelector("form"));
const figure = /** @type {HTMLElement} */ (root.querySelector("figure"));
const caption = /** @type {HTMLElement} */ (root.querySelector("p"));

let seed = 123456789;
function random() {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647;
}
const gaussian = Array.from(
  { length: LENGTH },
  () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random()),
);
const energyOf = (/** @type {number[]} */ values) => values.reduce((sum, v) => sum + v * v, 0);

/** The best levels for rounding one Gaussian number, by Lloyd's method. @param {number} count */
function lloydMaxLevels(count) {
  const xs = Array.from({ length: 12_000 }, (_, i) => (i - 5999.5) / 1000);
  const densities = xs.map((x) => Math.exp((-x * x) / 2));
  // It starts from levels that are as dense as the cube root of the density, which is nearly the best.
  const total = densities.reduce((sum, density) => sum + Math.cbrt(density), 0);
  let before = 0;
  const nearest = densities.map((density) => {
    before += Math.cbrt(density);
    return Math.min(count - 1, Math.floor((count * before) / total));
  });
  const levels = new Float64Array(count);
  for (let round = 0; round < 40; round++) {
    const masses = new Float64Array(count);
    levels.fill(0);
    for (let i = 0; i < xs.length; i++) masses[nearest[i]] += densities[i];
    for (let i = 0; i < xs.length; i++) levels[nearest[i]] += (xs[i] * densities[i]) / masses[nearest[i]];
    for (let i = 0, k = 0; i < xs.length; i++)
      nearest[i] = k + 1 < count && 2 * xs[i] > levels[k] + levels[k + 1] ? ++k : k;
  }
  return levels;
}

/** @param {number[]} vector @param {number} bits */
function roundEach(vector, bits) {
  const sigma = Math.sqrt(energyOf(vector) / vector.length);
  const levels = lloydMaxLevels(2 ** bits).map((level) => sigma * level);
  return vector.map((v) => levels.reduce((best, level) => (Math.abs(v - level) < Math.abs(v - best) ? level : best)));
}

function draw() {
  const bits = Number(form.bits.value);
  const isOutlier = (/** @type {number} */ i) => form.vector.value !== "Gaussian" && i % OUTLIER_SPACING === TICKS / 2;
  const vector = gaussian.map((v, i) => (isOutlier(i) ? 30 : v));
  const bytes = quantize(vector, { bits, lattice: form.lattice.value });
  const errors = [roundEach(vector, bits), dequantize(bytes)].map((restored) => vector.map((v, i) => restored[i] - v));
  const [scalar, ours] = errors.map(energyOf);

  const tallest = Math.max(...errors.flatMap((each) => each.slice(0, TICKS).map(Math.abs)));
  const names = ["One number at a time (Lloyd–Max)", `With ${form.lattice.value}`];
  figure.innerHTML = errors
    .map((each, k) => {
      const ticks = each.slice(0, TICKS).map((error, i) => `M${4 * i + 2} 70v${(-48 * error) / tallest}`);
      const colour = ["#8d919a", "#3b7be8"][k];
      return `<h2>${names[k]}: signal to error ${(10 * Math.log10(energyOf(vector) / energyOf(each))).toFixed(1)} dB</h2>
        <svg viewBox="0 0 ${4 * TICKS} 120" width="100%" height="120" preserveAspectRatio="none" role="img" aria-label="Its errors">
          <rect width="${(100 * energyOf(each)) / Math.max(scalar, ours)}%" height="10" fill="${colour}"/>
          <path d="M0 70H${4 * TICKS}" stroke="${colour}" stroke-width="0.5"/>
          <path d="${ticks.join("")}" stroke="${colour}" stroke-width="3"/>
        </svg>`;
    })
    .join("");

  const share = (100 * energyOf(errors[0].filter((_, i) => isOutlier(i)))) / scalar;
  const why = ` Rounding one at a time clips the outliers, which make ${Math.min(99, Math.floor(share))}% or more of its error.
    The package first spreads them out by a rotation, and most of its gain comes from that.`;
  caption.textContent = `${LENGTH.toLocaleString("en")} numbers in ${bytes.length.toLocaleString("en")} bytes. One at a time, the
    squared error (the long bars) is ${Number((scalar / ours).toPrecision(3)).toLocaleString("en")} times as large. The ticks
    are the first ${TICKS} errors, on one scale.${share > 0 ? why : ""}`;
}

form.addEventListener("input", draw);
addEventListener("pageshow", draw);
draw();
