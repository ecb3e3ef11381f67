// What a chart draws around its bins: a hexagon's path, and the centres and the mesh over an extent.
import { LatticeError } from "../errors.js";

export type Point = [x: number, y: number];
export type Extent = [least: Point, greatest: Point];

/** From a centre to a side, in radii. */
const APOTHEM = 0.8660254037844386;
const MAX_CENTRES = 2 ** 24;

/** From the centre to the top corner, and then clockwise along three sides, if y points down. */
function rightSides(radius: number): string {
  const across = APOTHEM * radius;
  return `m0,${-radius}l${across},${radius / 2}l0,${radius}l${-across},${radius / 2}`;
}

export const hexagonPath = (radius: number): string =>
  `${rightSides(radius)}l${-APOTHEM * radius},${-radius / 2}l0,${-radius}z`;

/** The centres over an extent, in steps of a hexagon's width and of a row's height. */
interface Grid {
  width: number;
  height: number;
  firstRow: number;
  rows: number;
  /** Rows take turns at having these two first columns, and these two lengths. */
  starts: number[];
  lengths: number[];
}

/** Returns how many steps from `first` on are below `end`. A NaN gives none. */
const stepsBelow = (first: number, end: number, step: number): number =>
  Math.max(0, Math.ceil((end - first) / step)) || 0;

/** As in d3-hexbin, rows and columns start with the one nearest to the extent's corner, and end where no hexagon reaches it. */
function gridOver([[x0, y0], [x1, y1]]: Extent, radius: number): Grid {
  const width = 2 * APOTHEM * radius;
  const height = 1.5 * radius;
  const firstRow = Math.round(y0 / height);
  const firstColumn = Math.round(x0 / width);
  const rows = radius > 0 ? stepsBelow(firstRow * height, y1 + radius, height) : 0;
  // Odd rows are half a hexagon to the right.
  const starts = firstRow % 2 === 0 ? [firstColumn, firstColumn + 0.5] : [firstColumn + 0.5, firstColumn];
  const lengths = starts.map((start) => stepsBelow(start * width, x1 + width / 2, width));
  const longest = Math.max(...lengths);
  if (rows * longest > MAX_CENTRES)
    throw new LatticeError("TOO_LARGE", "the extent has more than 2^24 hexagons; use a greater radius");
  const isEmpty = rows === 0 || longest === 0;
  return { width, height, firstRow, starts, rows: isEmpty ? 0 : rows, lengths: isEmpty ? [] : lengths };
}

export function centresOver(extent: Extent, radius: number): Point[] {
  const { width, height, firstRow, rows, starts, lengths } = gridOver(extent, radius);
  const [even = 0, odd = 0] = lengths;
  const centres = new Array<Point>(Math.ceil(rows / 2) * even + Math.floor(rows / 2) * odd);
  let at = 0;
  for (let row = 0; row < rows; row++) {
    const y = (firstRow + row) * height;
    const start = starts[row % 2] as number;
    const length = lengths[row % 2] as number;
    for (let i = 0; i < length; i++) centres[at++] = [(start + i) * width, y];
  }
  return centres;
}

export function meshOver(extent: Extent, radius: number): string {
  const { width, height, firstRow, rows, starts, lengths } = gridOver(extent, radius);
  const xs = lengths.map((length, turn) => {
    const own: number[] = [];
    for (let i = 0; i < length; i++) own.push(((starts[turn] as number) + i) * width);
    // Writing a number is the slow part, so one that several rows have is written once.
    return rows > 2 ? own.map(String) : own;
  });
  const sides = rightSides(radius);
  let path = "";
  for (let row = 0; row < rows; row++) {
    const own = xs[row % 2] ?? [];
    const rest = `,${(firstRow + row) * height}${sides}`;
    if (own.length > 0) path += `M${own.join(`${rest}M`)}${rest}`;
  }
  return path;
}
