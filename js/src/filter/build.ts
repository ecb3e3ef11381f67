import { asTyped, checkLength, finiteUpTo, invalidValue, type Numbers } from "../arrays.js";
import { describeLimit, LatticeError } from "../errors.js";
import {
  FILTER_CHUNK,
  MAX_FILTER_DIMENSIONS,
  MAX_FILTER_ENTRIES,
  MAX_FILTER_POSITION,
  MAX_SIGMA,
  MIN_SIGMA,
} from "../limits.js";
import { batchOf, invalidNumber, lengthError, numbersOf, type Vectors } from "../rows.js";
import type { Opaque } from "../wasm/addresses.js";
import { type FilterExports, Status } from "../wasm/exports.js";
import { Image } from "../wasm/image.js";
import { filterModule } from "../wasm/modules.js";
import { randomSeed } from "../wasm/seed.js";

export interface BuiltFilter {
  readonly image: Image<FilterExports>;
  readonly address: Opaque;
  /** The number of positions. */
  readonly count: number;
}

export function build(positions: Vectors, sigmas: Numbers): BuiltFilter {
  const n = checkLength(sigmas, "sigmas", 1, MAX_FILTER_DIMENSIONS);
  const batch = batchOf(positions, "positions", n, lengthError("positions", n));
  const { count } = batch;
  const most = Math.floor(MAX_FILTER_ENTRIES / (n + 1));
  if (count > most) throw new LatticeError("TOO_LARGE", `this filter can have ${most} positions, not ${count}`);
  const typedSigmas = asTyped(sigmas);
  const numbers = asTyped(numbersOf(batch));
  const image = new Image(filterModule);
  // Describing a bad number can run the user's code, so a refusal waits until the image is not in use.
  const outcome = image.use(({ exports, memory }): Opaque | (() => LatticeError) => {
    const chunk = memory.allocFloats(FILTER_CHUNK * n);
    memory.copyIn(chunk, typedSigmas, 0, n);
    if (memory.call(exports.newFilter, chunk, n, count, randomSeed()) !== Status.none) {
      const index = memory.faultIndex;
      const range = `from ${describeLimit(MIN_SIGMA)} to ${describeLimit(MAX_SIGMA)}`;
      return () => invalidValue(sigmas, index, "sigmas", `a positive number, ${range}`);
    }
    const address = memory.claimScratch();
    for (let first = 0; first < count; first += FILTER_CHUNK) {
      const size = Math.min(FILTER_CHUNK, count - first);
      memory.copyIn(chunk, numbers, first * n, size * n);
      const status = memory.call(exports.addPositions, address, chunk, size, size * n);
      if (status === Status.value) {
        const index = first * n + memory.faultIndex;
        return () => invalidNumber(batch, index, `${finiteUpTo(MAX_FILTER_POSITION)} σ from 0`);
      }
      if (status !== Status.none)
        throw new LatticeError("TOO_LARGE", "the positions touch too many vertices; use greater sigmas");
    }
    memory.call(exports.finishFilter, address);
    memory.claimScratch();
    memory.keep();
    return address;
  });
  if (typeof outcome === "function") throw outcome();
  return { image, address: outcome, count };
}
