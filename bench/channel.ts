// Bit error rates in Gaussian noise, for the benchmark and the tests.
import { Lattice, VoronoiCode } from "coxeter-lattice";
import { gaussian, seeded } from "./inputs.js";

/** Sends one real number for each symbol. */
export interface Modem {
  encode(symbols: Uint8Array): Float64Array;
  decode(received: Float64Array): Uint8Array;
}

export const e8Modem = (modulus: number): Modem =>
  new VoronoiCode(Lattice.named("E8", { coordinates: "intrinsic" }), { modulus, gray: true });

/** Gray-coded pulse-amplitude modulation: evenly spaced levels, one symbol at a time. */
export function pamModem(modulus: number): Modem {
  const symbolOf = Uint8Array.from({ length: modulus }, (_, level) => level ^ (level >> 1));
  const middle = (modulus - 1) / 2;
  return {
    encode: (symbols) => Float64Array.from(symbols, (symbol) => symbolOf.indexOf(symbol) - middle),
    decode: (received) =>
      Uint8Array.from(received, (y) => symbolOf[Math.max(0, Math.min(modulus - 1, Math.round(y + middle)))] as number),
  };
}

export function randomSymbols(length: number, modulus: number): Uint8Array {
  const random = seeded(1);
  return new Uint8Array(length).map(() => modulus * random());
}

/** `decibels` is the signal's mean power over the noise's. */
export function bitErrorRate(modem: Modem, modulus: number, decibels: number, length: number): number {
  const symbols = randomSymbols(length, modulus);
  const sent = modem.encode(symbols);
  const sigma = Math.sqrt(sent.reduce((sum, v) => sum + v * v, 0) / length / 10 ** (decibels / 10));
  const random = seeded(2);
  const received = modem.decode(sent.map((v) => v + sigma * gaussian(random)));
  let errors = 0;
  for (let i = 0; i < length; i++) {
    for (let wrong = (symbols[i] as number) ^ (received[i] as number); wrong > 0; wrong &= wrong - 1) errors++;
  }
  return errors / (length * Math.log2(modulus));
}
