// Hexagonal binning, beside d3-hexbin.
import { Lattice } from "coxeter-lattice";
import { hexbin } from "d3-hexbin";
import { uniform } from "./inputs.js";
import { figure, header, heading, row } from "./report.js";
import { timeInterleaved } from "./timing.js";

type Point = [x: number, y: number];
type Bin = Point[] & { x: number; y: number };

const COUNT = 100_000;
const RADIUS = 10;
const hexagons = Lattice.named("A2", { coordinates: "helmert", scale: RADIUS * Math.sqrt(1.5) });

/** Does the job of d3-hexbin, with the same input and output. */
function binsOf(points: Point[]): Bin[] {
  const flat = new Float64Array(2 * points.length);
  for (let i = 0; i < points.length; i++) [flat[2 * i], flat[2 * i + 1]] = points[i] as Point;
  const { points: centres, coefficients } = hexagons.decode(flat);
  const bins = new Map<number, Bin>();
  for (let i = 0; i < points.length; i++) {
    const key = (coefficients[2 * i] as number) * 2 ** 16 + (coefficients[2 * i + 1] as number);
    let bin = bins.get(key);
    if (!bin) {
      bin = Object.assign([], { x: centres[2 * i] as number, y: centres[2 * i + 1] as number });
      bins.set(key, bin);
    }
    bin.push(points[i] as Point);
  }
  return [...bins.values()];
}

export function binning(): void {
  heading(`Binning ${COUNT.toLocaleString("en")} points in hexagons`);
  const flat = uniform(2 * COUNT, 500);
  const points = Array.from({ length: COUNT }, (_, i) => [...flat.subarray(2 * i, 2 * i + 2)] as Point);
  const centres = flat.slice();
  const theirs = hexbin().radius(RADIUS);
  const ways: [name: string, run: () => Bin[] | Float64Array][] = [
    ["d3-hexbin", () => theirs(points)],
    ["the same bins, from `decode`", () => binsOf(points)],
    ["centres alone, from a flat array", () => hexagons.nearestBatch(flat, centres)],
  ];
  const times = timeInterleaved(
    ways.map(([, run]) => run),
    2000,
  );
  const isOff = (bin: Bin, [x, y]: Point): boolean => {
    const [nearX = 0, nearY = 0] = hexagons.nearest([x, y]);
    return Math.hypot(bin.x - x, bin.y - y) > Math.hypot(nearX - x, nearY - y) + 1e-9;
  };
  header("way", "ns a point", "times as fast", "not in the nearest hexagon");
  for (const [i, [name, run]] of ways.entries()) {
    const result = run();
    const time = times[i] ?? 0;
    const off = Array.isArray(result)
      ? `${figure((100 * result.flatMap((bin) => bin.filter((point) => isOff(bin, point))).length) / COUNT)}%`
      : "";
    row(name, figure((time * 1e6) / COUNT), ((times[0] ?? 0) / time).toFixed(1), off);
  }
}
