import { Lattice, VoronoiCode } from "coxeter-lattice";

/** The error rates come from this many random symbols, of two bits each. */
const TRIALS = 200_000;

const root = document.querySelector("#example") ?? document.body;
root.innerHTML = `
  <form autocomplete="off">
    <label>Noise <input name="noise" type="range" min="-22" max="-10" step="0.5" value="-16"></label>
    <label>Message <textarea name="message" rows="3" cols="90" maxlength="1000"></textarea></label>
  </form>
  <figure>
    <h2>With E8</h2><blockquote></blockquote>
    <h2>With PAM, one symbol at a time</h2><blockquote></blockquote>
  </figure>
  <p role="status"></p>`;
const form = /** @type {HTMLFormElement} */ (root.querySelector("form"));
const caption = /** @type {HTMLElement} */ (root.querySelector("p"));
form.message.defaultValue = `The ferry leaves the north quay at a quarter past six, if the fog has lifted. Bring the
  charts, two lanterns and the spare rope. We will anchor behind the island until the tide turns, and then follow the
  old channel to the river. If the wind backs to the east, wait at the mill, and we will send word by noon.`.replace(
  /\s+/g,
  " ",
);

// Both send two bits in each number. PAM has four evenly spaced levels, in the order of the Gray code.
const GRAY = [0, 1, 3, 2];
const CODES = [
  new VoronoiCode(Lattice.named("E8", { coordinates: "intrinsic" }), { modulus: 4, gray: true }),
  {
    encode: (/** @type {Uint8Array} */ symbols) => new Float64Array(symbols).map((symbol) => GRAY[symbol] - 1.5),
    decode: (/** @type {Float64Array} */ ys) =>
      new Uint8Array(ys.map((y) => GRAY[Math.max(0, Math.min(3, Math.round(y + 1.5)))])),
  },
];

// The noise is drawn once, and from a seed, so that only the controls change the outcome.
let seed = 123456789;
function random() {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647;
}
const noise = new Float64Array(TRIALS).map(() => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random()));
const trials = new Uint8Array(TRIALS).map(() => 4 * random());
const powers = CODES.map((code) => code.encode(trials).reduce((sum, v) => sum + v * v, 0) / TRIALS);

/** Returns what arrives with one of the codes. @param {number} which @param {Uint8Array} symbols */
function send(which, symbols) {
  const sigma = Math.sqrt(powers[which] * 10 ** (form.noise.valueAsNumber / 10));
  return CODES[which].decode(CODES[which].encode(symbols).map((v, i) => v + sigma * noise[i]));
}

/** Returns the text as it arrives, with each wrong character marked. @param {number} which @param {string} text */
function deliver(which, text) {
  // A character's 16 bits are the eight symbols of one codeword.
  const symbols = new Uint8Array(8 * text.length).map((_, i) => (text.charCodeAt(i >> 3) >> (2 * (i % 8))) & 3);
  const received = send(which, symbols);
  return text.split("").map((character, k) => {
    const isRight = received.subarray(8 * k, 8 * k + 8).every((symbol, i) => symbol === symbols[8 * k + i]);
    return isRight ? character : Object.assign(document.createElement("mark"), { textContent: "×" });
  });
}

function draw() {
  const [e8, pam] = [...root.querySelectorAll("blockquote")].map((quote, which) => {
    quote.replaceChildren(...deliver(which, form.message.value));
    return send(which, trials).reduce((wrong, symbol, i) => wrong + [0, 1, 1, 2][symbol ^ trials[i]], 0);
  });
  const rate = (/** @type {number} */ wrong) =>
    wrong > 0 ? `${Number(((50 * wrong) / TRIALS).toPrecision(2))}%` : "none";
  const verdict = e8 > 1.1 * pam ? " In noise this heavy, PAM does better." : "";
  caption.textContent = `The signal is ${-form.noise.value} dB above the noise. Of ${(2 * TRIALS).toLocaleString("en")} random
    bits, E8 gets ${rate(e8)} wrong, and PAM ${rate(pam)}.${verdict}`;
}

form.addEventListener("input", draw);
addEventListener("pageshow", draw);
draw();
