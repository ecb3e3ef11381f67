// Decodes a whole table for the page to show. It runs in the Web Worker.
import type { Decoded } from "coxeter-lattice";
import type { OpenTask } from "../../../js/answer/answer.js";
import { BinNumbers } from "../../../js/answer/bins.js";
import { decodeBatch } from "../../../js/answer/input.js";
import { labelOf } from "../../../js/answer/points.js";
import { Survey } from "../../../js/answer/survey.js";
import type { Row } from "../../../js/text/rows/row.js";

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
  isNpy: boolean;
  hasDistances: boolean;
  /** Each vector's line, or for a .npy file its number. */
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

function binsOf({ decoder, input }: OpenTask, { points, coefficients, squaredDistances }: Decoded): Bins | undefined {
  const { lattice, radii: [xRadius, yRadius] = [1, 1] } = decoder;
  if (lattice.n !== 2 || lattice.width !== 2) return undefined;
  const numbers = new BinNumbers(2);
  const indices = new Uint32Array(squaredDistances.length).map((_, v) => numbers.numberOf(coefficients, v));
  const counts = new Uint32Array(numbers.count);
  const centres = new Float64Array(2 * numbers.count);
  for (const [v, bin] of indices.entries()) {
    if (counts[bin] === 0) centres.set(points.subarray(2 * v, 2 * v + 2), 2 * bin);
    (counts[bin] as number)++;
  }
  const { header, coordinates, holdsVectors } = input.layout;
  const names = holdsVectors ? [] : coordinates.map((column) => header?.names[column]?.trim());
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

export function resultsOf(task: OpenTask): Results {
  const { input, decoder, guard, statistics, host, log } = task;
  const parts: Decoded[] = [];
  const lines: number[] = [];
  const labelsByColumn: string[][] = [];
  const coordinates = new Set(input.layout.coordinates);
  function keep(row: Row): void {
    let kept = 0;
    for (let column = 0; column < row.cells.length && kept < MAX_LABELS_SHOWN; column++) {
      if (coordinates.has(column)) continue;
      labelsByColumn[column] ??= [];
      (labelsByColumn[column] as string[])[lines.length] = labelOf(row, column);
      kept++;
    }
    lines.push(row.line);
  }
  // A summary has none of the visitor's cells to guard.
  const { labelColumns } = new Survey(input, decoder.shape, guard && !statistics, host, log).run("keep", (batch) => {
    parts.push(decodeBatch(input, batch, decoder.shape.width, (vectors) => decoder.decode(vectors)));
    for (const row of batch.rows) if (row.hasVector) keep(row);
  });
  const decoded = {
    points: joined(parts.map(({ points }) => points)),
    coefficients: joined(parts.map(({ coefficients }) => coefficients)),
    squaredDistances: joined(parts.map(({ squaredDistances }) => squaredDistances)),
  };
  const header = input.layout.header?.line;
  return {
    ...decoded,
    lines: Uint32Array.from(lines),
    labels: labelColumns.map((column) => ({
      column: column + 1,
      name: log.names[column]?.trim() ?? "",
      cells: labelsByColumn[column] ?? [],
    })),
    bins: binsOf(task, decoded),
    header,
    skipped: log.skipped - (header === undefined ? 0 : 1),
    isNpy: input.array !== undefined,
    hasDistances: !decoder.radii,
    notice: log.notices.text,
    scale: decoder.radii ? Math.min(...decoder.radii) : Math.sqrt(decoder.lattice.minSquaredNorm),
  };
}
