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

/** Whether any symbol of some codewords arrived wrong. @param {Uint8Array} sent @param {Uint8Array} received @param {number} first */
const isWrong = (sent, received, first, count = 1) =>
  sent.subarray(8 * first, 8 * (first + count)).some((symbol, i) => symbol !== received[8 * first + i]);

/** Returns the text as it arrives, with each wrong character marked. @param {number} which @param {string} text */
function deliver(which, text) {
  // The 16 bits of a UTF-16 unit are the eight symbols of one codeword. An emoji has several units.
  const symbols = new Uint8Array(8 * text.length).map((_, i) => (text.charCodeAt(i >> 3) >> (2 * (i % 8))) & 3);
  const received = send(which, symbols);
  return [...new Intl.Segmenter().segment(text)].map(({ segment, index }) => {
    if (!isWrong(symbols, received, index, segment.length)) return segment;
    return Object.assign(document.createElement("mark"), { textContent: segment === "\n" ? "×\n" : "×" });
  });
}

/** Returns the shares of random characters, and of their bits, that arrive wrong. @param {number} which */
function errorRates(which) {
  const received = send(which, trials);
  let characters = 0;
  for (let k = 0; k < TRIALS / 8; k++) if (isWrong(trials, received, k)) characters++;
  const bits = received.reduce((wrong, symbol, i) => wrong + [0, 1, 1, 2][symbol ^ trials[i]], 0);
  const percent = (/** @type {number} */ share) => (share > 0 ? `${Number((100 * share).toPrecision(2))}%` : "none");
  return { characters: percent(characters / (TRIALS / 8)), bits: percent(bits / (2 * TRIALS)) };
}

function draw() {
  const [e8, pam] = [...root.querySelectorAll("blockquote")].map((quote, which) => {
    quote.style.whiteSpace = "pre-wrap";
    quote.replaceChildren(...deliver(which, form.message.value));
    return { marked: quote.childElementCount, ...errorRates(which) };
  });
  caption.textContent = `The signal is ${-form.noise.value} dB above the noise. Of this message's characters, E8 gets
    ${e8.marked} wrong, and PAM ${pam.marked}. Of ${(TRIALS / 8).toLocaleString("en")} random characters, E8 gets
    ${e8.characters} wrong, and PAM ${pam.characters}. A wrong character has more wrong bits with E8, so by bits it is
    ${e8.bits} against ${pam.bits}.`;
}

form.addEventListener("input", draw);
addEventListener("pageshow", draw);
draw();
