// Voronoi codes: their bit errors beside those of PAM, and their speed beside that of the decoder.
import { Lattice, VoronoiCode } from "coxeter-lattice";
import { bitErrorRate, e8Modem, pamModem, randomSymbols } from "./channel.js";
import { uniform } from "./inputs.js";
import { figure, header, heading, row } from "./report.js";
import { timeInterleaved } from "./timing.js";

const SYMBOLS_SENT = 8_000_000;
const CODEWORDS_TIMED = 20_000;

function errorRates(): void {
  header("modulus", "signal to noise, dB", "E8", "PAM", "PAM's errors over E8's");
  for (const [modulus, ratios] of [
    [4, [12, 14, 15, 16, 17, 18]],
    [16, [24, 26, 27, 28, 29, 30]],
  ] as const) {
    for (const decibels of ratios) {
      const [ours = 0, theirs = 0] = [e8Modem, pamModem].map((modem) =>
        bitErrorRate(modem(modulus), modulus, decibels, SYMBOLS_SENT),
      );
      row(`${modulus}`, `${decibels}`, ours.toExponential(1), theirs.toExponential(1), (theirs / ours).toFixed(2));
    }
  }
  console.log();
}

function speed(): void {
  header("E8's coordinates, modulus", "`Lattice.decode`, ns", "`encode`, ns", "its speed", "`decode`, ns", "its speed");
  for (const [coordinates, modulus] of [
    ["intrinsic", 4],
    ["intrinsic", 14],
    ["intrinsic", 256],
    ["embedded", 4],
    ["helmert", 4],
  ] as const) {
    const e8 = Lattice.named("E8", { coordinates });
    const code = new VoronoiCode(e8, { modulus });
    const symbols = randomSymbols(8 * CODEWORDS_TIMED, modulus);
    const noise = uniform(e8.width * CODEWORDS_TIMED, 0.4);
    const ys = code.encode(symbols).map((v, i) => v + (noise[i] as number));
    const [plain = 0, ...ours] = timeInterleaved(
      [() => e8.decode(ys), () => code.encode(symbols), () => code.decode(ys)],
      1500,
    );
    const nanoseconds = (ms: number): string => figure((ms * 1e6) / CODEWORDS_TIMED);
    const cells = ours.flatMap((ms) => [nanoseconds(ms), (plain / ms).toFixed(2)]);
    row(`${coordinates}, ${modulus}`, nanoseconds(plain), ...cells);
  }
}

export function coding(): void {
  heading("Voronoi codes");
  speed();
  console.log();
  errorRates();
}
