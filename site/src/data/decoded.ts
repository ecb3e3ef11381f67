// Gathers a whole table's results for the page to show. It runs in the Web Worker.
import type { Decoded } from "coxeter-lattice";
import type { Batch } from "../../../js/table/batch.js";
import { BinNumbers } from "../../../js/table/bins.js";
import type { Decoder } from "../../../js/table/decoder.js";
import type { Layout } from "../../../js/table/layout.js";
import type { Report } from "../../../js/table/output.js";

export interface Labels {
  /** Counted from 1. */
  column: number;
  name: string;
  /** One for each vector. Only the first few columns have them. */
  cells: string[];
}

/** The bins of vectors in a plane, numbered as in a download. */
export interface Bins {
  /** Each vector's bin. */
  indices: Uint32Array;
  counts: Uint32Array;
  /** x, y, x, y, … */
  centres: Float64Array;
  /** Those of a cell about its centre, in order. */
  corners: number[][];
  /** Of a cell, before each axis is stretched by its own radius. */
  heightOverWidth: number;
  axisNames: string[];
}

export interface Results extends Decoded {
  labels: Labels[];
  bins: Bins | undefined;
  /** The header's line. */
  header: number | undefined;
  /** How many lines are neither rows nor the header. */
  skipped: number;
  /** Whether `lines` are the numbers of rows, as in a .npy file. */
  countsRows: boolean;
  hasDistances: boolean;
  /** Each vector's line. */
  lines: Uint32Array;
  notice: string | undefined;
  /** About the least distance between two points. */
  scale: number;
}

const MAX_LABELS_SHOWN = 12;

function joined(parts: Float64Array[]): Float64Array<ArrayBuffer> {
  const whole = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

function binsOf(decoder: Decoder, layout: Layout, { points, coefficients }: Decoded): Bins | undefined {
  const { lattice, radii: [xRadius, yRadius] = [1, 1] } = decoder;
  if (lattice.n !== 2 || lattice.width !== 2) return undefined;
  const numbers = new BinNumbers(2);
  const indices = numbers.numbersOf(coefficients);
  const counts = new Uint32Array(numbers.count);
  const centres = new Float64Array(2 * numbers.count);
  for (const [v, bin] of indices.entries()) {
    if (counts[bin] === 0) centres.set(points.subarray(2 * v, 2 * v + 2), 2 * bin);
    (counts[bin] as number)++;
  }
  const { header, coordinates, holdsVectors } = layout;
  const names = holdsVectors ? [] : coordinates.map((column) => header?.cells[column]?.trim());
  const { vertices } = lattice.voronoiCell();
  const reachAlong = (axis: number): number => Math.max(...vertices.map((vertex) => vertex[axis] ?? 0));
  return {
    indices,
    counts,
    centres,
    corners: vertices.map(([x = 0, y = 0]) => [x * xRadius, y * yRadius]),
    heightOverWidth: reachAlong(1) / reachAlong(0),
    axisNames: [names[0] || "x", names[1] || "y"],
  };
}

export class Gatherer {
  readonly #parts: Decoded[] = [];
  readonly #lines: number[] = [];
  #labels: Labels[] = [];
  #layout: Layout | undefined;

  constructor(readonly decoder: Decoder) {}

  take(batch: Batch): void {
    const { layout, lines, hasVector } = batch;
    if (!this.#layout)
      this.#labels = layout.labelColumns.map((column) => ({
        column: column + 1,
        name: layout.header?.cells[column]?.trim() ?? "",
        cells: [],
      }));
    this.#layout = layout;
    this.#parts.push(batch.decoded((vectors) => this.decoder.decode(vectors)));
    const shown = this.#labels.slice(0, MAX_LABELS_SHOWN);
    for (const line of lines.filter((_, i) => hasVector[i])) {
      this.#lines.push(line.number);
      for (const { column, cells } of shown) cells.push(line.cells[column - 1]?.trim() ?? "");
    }
  }

  resultsOf({ headerLine, skippedCount, notices, countsRows }: Report): Results {
    const { decoder } = this;
    const decoded = {
      points: joined(this.#parts.map(({ points }) => points)),
      coefficients: joined(this.#parts.map(({ coefficients }) => coefficients)),
      squaredDistances: joined(this.#parts.map(({ squaredDistances }) => squaredDistances)),
    };
    return {
      ...decoded,
      lines: Uint32Array.from(this.#lines),
      labels: this.#labels,
      bins: this.#layout && binsOf(decoder, this.#layout, decoded),
      header: headerLine,
      skipped: skippedCount,
      countsRows,
      hasDistances: !decoder.radii,
      notice: notices.join(". ") || undefined,
      scale: decoder.radii ? Math.min(...decoder.radii) : Math.sqrt(decoder.lattice.minSquaredNorm),
    };
  }
}
