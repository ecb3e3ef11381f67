import { chunkFor } from "../decoder/batch.js";
import { checkBatch, coefficientOverflow, coordinateRule } from "../decoder/checks.js";
import type { DecoderConfig } from "../decoder/config.js";
import { describe, invalidArgument, refusalToCopy } from "../errors.js";
import { configs, type Lattice } from "../lattice.js";
import { MAX_MODULUS, MIN_MODULUS } from "../limits.js";
import { checkInteger, checkOptions } from "../options.js";
import { type Batch, batchOf, copyVectors, invalidNumber, lengthError, numbersOf, type Vectors } from "../rows.js";
import type { Opaque } from "../wasm/addresses.js";
import { Status, type VoronoiExports } from "../wasm/exports.js";
import type { Instance } from "../wasm/module.js";
import { voronoiModule } from "../wasm/modules.js";

/** Options for a {@link VoronoiCode}. */
export interface VoronoiCodeOptions {
  /** How many values a symbol has, from 2 to 256. */
  modulus: number;
  /** Whether symbols are Gray-coded, which makes fewer bit errors. It needs a modulus that is a power of two. */
  gray?: boolean | undefined;
}

/** A larger code would hold on to too much memory. */
const MAX_KEPT_DIMENSION = 4096;

const invalidSymbol = (batch: Batch, index: number, modulus: number): Error =>
  invalidNumber(batch, index, `an integer from 0 to ${modulus - 1}`);

function bytesOf(batch: Batch, modulus: number): Uint8Array {
  const numbers = numbersOf(batch);
  if (numbers instanceof Uint8Array) return numbers;
  const bytes = new Uint8Array(numbers.length);
  for (let i = 0; i < bytes.length; i++) {
    const symbol = numbers[i];
    if (typeof symbol !== "number" || symbol !== (symbol & 255) || symbol >= modulus)
      throw invalidSymbol(batch, i, modulus);
    bytes[i] = symbol;
  }
  return bytes;
}

/**
 * Conway and Sloane's Voronoi code: a codeword near the origin for each n symbols. Every release agrees on them.
 * Every method throws a `LatticeError` for bad input.
 *
 * @example
 * const code = new VoronoiCode(Lattice.named("E8", { coordinates: "intrinsic" }), { modulus: 4 });
 * code.decode(code.encode([3, 1, 0, 2, 2, 0, 1, 3])); // the same symbols, even through some noise
 */
export class VoronoiCode {
  readonly #config: DecoderConfig;
  readonly #modulus: number;
  readonly #gray: boolean;
  /** The module keeps the latest code that it built, since that takes ten times as long as a codeword. */
  #kept: { generation: number; chunk: number; code: Opaque } | undefined;
  /** Throws, since JSON would lose the settings. */
  readonly toJSON: () => never = refusalToCopy("store or send its lattice and options");

  constructor(lattice: Lattice, options: VoronoiCodeOptions) {
    const config = configs.get(lattice);
    if (!config) throw invalidArgument(`lattice must be a Lattice, not ${describe(lattice)}`);
    checkOptions(options, ["modulus", "gray"]);
    const { modulus, gray = false } = options;
    checkInteger(modulus, "modulus", MIN_MODULUS, MAX_MODULUS);
    if (typeof gray !== "boolean") throw invalidArgument(`gray must be true or false, not ${describe(gray)}`);
    if (gray && (modulus & (modulus - 1)) !== 0)
      throw invalidArgument(`gray needs a modulus that is a power of two, not ${modulus}`);
    this.#config = config;
    this.#modulus = modulus;
    this.#gray = gray;
  }

  #codeIn({ exports, memory }: Instance<VoronoiExports>, chunk: number): Opaque {
    const { n, m, algorithmCode, coordinatesCode, scale } = this.#config;
    if (this.#kept?.generation === memory.generation && this.#kept.chunk >= chunk) return this.#kept.code;
    memory.freeAll();
    memory.call(exports.newCode, n, m, algorithmCode, coordinatesCode, scale, this.#modulus, this.#gray ? 1 : 0, chunk);
    const code = memory.claimScratch();
    if (n <= MAX_KEPT_DIMENSION) {
      memory.keep();
      this.#kept = { generation: memory.generation, chunk, code };
    }
    return code;
  }

  /** Returns the codeword of each n symbols, end to end. A symbol is an integer from 0 to the modulus less 1. */
  encode(symbols: Vectors): Float64Array<ArrayBuffer> {
    const { n, width } = this.#config;
    const batch = batchOf(symbols, "symbols", n, lengthError("symbols", n));
    const bytes = bytesOf(batch, this.#modulus);
    const total = batch.count;
    const result = new Float64Array(total * width);
    if (total === 0) return result;
    const chunk = chunkFor(width, total);
    return voronoiModule.use((instance) => {
      const { exports, memory } = instance;
      const code = this.#codeIn(instance, chunk);
      const given = memory.allocBytes(chunk * n);
      const codewords = memory.allocFloats(chunk * width);
      for (let first = 0; first < total; first += chunk) {
        const count = Math.min(chunk, total - first);
        memory.bytes(given, count * n).set(bytes.subarray(first * n, (first + count) * n));
        if (exports.encodeSymbols(memory.report, code, given, count * n, codewords, count * width) !== Status.none)
          throw invalidSymbol(batch, first * n + memory.faultIndex, this.#modulus);
        memory.copyOut(codewords, result, first * width, count * width);
      }
      return result;
    });
  }

  /** Returns n symbols for each vector, end to end. A vector outside the code's cell wraps round to the other side. */
  decode(ys: Vectors): Uint8Array<ArrayBuffer> {
    const { n, width } = this.#config;
    const batch = checkBatch(this.#config, ys);
    const total = batch.count;
    const result = new Uint8Array(total * n);
    if (total === 0) return result;
    const chunk = chunkFor(width, total);
    return voronoiModule.use((instance) => {
      const { exports, memory } = instance;
      const code = this.#codeIn(instance, chunk);
      const vectors = memory.allocFloats(chunk * width);
      const symbols = memory.allocBytes(chunk * n);
      for (let first = 0; first < total; first += chunk) {
        const count = Math.min(chunk, total - first);
        copyVectors(memory, vectors, batch, first, count);
        const status = exports.decodeSymbols(memory.report, code, symbols, count * n, vectors, count * width);
        if (status === Status.value)
          throw invalidNumber(batch, first * width + memory.faultIndex, `${coordinateRule()}, with the offset added`);
        if (status !== Status.none) throw coefficientOverflow(first + memory.faultIndex);
        result.set(memory.bytes(symbols, count * n), first * n);
      }
      return result;
    });
  }
}
