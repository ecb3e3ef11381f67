// From a chart's data to an array of them for each hexagon.
import { describeLimit, LatticeError } from "../errors.js";
import { MAX_HEXAGON_RADII, NO_BIN } from "../limits.js";
import { HEXAGONS_RESULT, Status } from "../wasm/exports.js";
import { hexbinModule } from "../wasm/modules.js";
import { randomSeed } from "../wasm/seed.js";

/** The data in one hexagon, with its centre. */
export interface HexbinBin<Datum> extends Array<Datum> {
  x: number;
  y: number;
}

/** Gives one coordinate of a datum. The datum is skipped if that is `null`, `undefined`, blank, NaN or infinite. */
export type Accessor<Datum> = (datum: Datum, index: number, data: Datum[]) => number | null | undefined;

/** Few enough points to stay in the processor's cache. */
const CHUNK = 1024;

/** Converts a string or a Date as d3-hexbin does, except that an empty cell is missing, and not 0. */
function toNumber(value: unknown): number {
  try {
    const isEmpty = value === null || (typeof value === "string" && value.trim() === "");
    return isEmpty ? Number.NaN : Number(value);
  } catch {
    return Number.NaN;
  }
}

/** Fills `points` with the coordinates of the data from `first` on. */
function readPoints<Datum>(
  points: Float64Array,
  data: Datum[],
  first: number,
  xOf: Accessor<Datum>,
  yOf: Accessor<Datum>,
): void {
  for (let at = 0, i = first; at < points.length; at += 2, i++) {
    const datum = data[i] as Datum;
    const givenX = xOf(datum, i, data);
    const x = typeof givenX === "number" ? givenX : toNumber(givenX);
    // Only x may know how to handle a datum that has no place.
    const y = Number.isNaN(x) ? x : yOf(datum, i, data);
    points[at] = x;
    points[at + 1] = typeof y === "number" ? y : toNumber(y);
  }
}

function tooFarOut(points: Float64Array, at: number, first: number, radius: number): LatticeError {
  const index = first + (at >> 1);
  const rule = `it must be at most ${describeLimit(MAX_HEXAGON_RADII)} times the radius, ${radius}, in size`;
  return new LatticeError("INVALID_VALUE", `${at % 2 ? "y" : "x"} of data[${index}] is ${points[at]}; ${rule}`, {
    index,
  });
}

/** Makes each array at its final length, which is far quicker than growing it. It uses up `counts`. */
function collect<Datum>(
  data: Datum[],
  indices: Uint32Array,
  counts: Uint32Array,
  centres: Float64Array,
): HexbinBin<Datum>[] {
  const bins = new Array<HexbinBin<Datum>>(counts.length);
  for (let b = 0; b < counts.length; b++) {
    const bin = new Array<Datum>(counts[b] as number) as HexbinBin<Datum>;
    bin.x = centres[2 * b] as number;
    bin.y = centres[2 * b + 1] as number;
    bins[b] = bin;
  }
  for (let i = indices.length - 1; i >= 0; i--) {
    const b = indices[i] as number;
    if (b !== NO_BIN) (bins[b] as Datum[])[--(counts[b] as number)] = data[i] as Datum;
  }
  return bins;
}

export function binsOf<Datum>(
  data: Datum[],
  xOf: Accessor<Datum>,
  yOf: Accessor<Datum>,
  radius: number,
): HexbinBin<Datum>[] {
  const total = data.length;
  if (total === 0 || !(radius > 0)) return [];
  const chunk = Math.min(CHUNK, total);
  return hexbinModule.use(({ exports, memory }) => {
    memory.call(exports.newHexagons, radius, total, chunk, randomSeed());
    const hexagons = memory.claimScratch();
    const result = memory.allocStruct(HEXAGONS_RESULT);
    const points = memory.allocFloats(2 * chunk);
    const indices = memory.allocBytes(Uint32Array.BYTES_PER_ELEMENT * total);
    for (let first = 0; first < total; first += chunk) {
      const count = Math.min(chunk, total - first);
      readPoints(memory.floats(points, 2 * count), data, first, xOf, yOf);
      const status = memory.call(exports.addPoints, hexagons, points, indices, first, count);
      if (status === Status.value) throw tooFarOut(memory.floats(points, 2 * count), memory.faultIndex, first, radius);
      if (status !== Status.none)
        throw new LatticeError("TOO_LARGE", "there are 33 million bins; use a greater radius");
    }
    exports.finishHexagons(result, hexagons);
    const { count, counts, centres } = memory.readStruct(result, HEXAGONS_RESULT);
    return collect(
      data,
      memory.uint32s(indices, total),
      memory.uint32s(counts, count),
      memory.floats(centres, 2 * count),
    );
  });
}
