// hexbin beside d3-hexbin, from objects to arrays of them. It runs in Node and in a browser.
import { hexbin } from "coxeter-lattice";
import { hexbin as d3Hexbin, type Hexbin } from "d3-hexbin";
import { uniform } from "./inputs.js";
import { timeInterleaved } from "./timing.js";

interface Diamond {
  carat: number;
  price: number;
}

export interface ChartCase {
  method: "bins" | "centers" | "mesh";
  radius: number;
  count?: number;
  size?: [number, number];
}

export const CHART_CASES: ChartCase[] = [
  { method: "bins", count: 150_000, radius: 20 },
  { method: "bins", count: 150_000, radius: 2 },
  { method: "bins", count: 300, radius: 20 },
  ...(["centers", "mesh"] as const).flatMap((method): ChartCase[] => [
    { method, radius: 8, size: [960, 500] },
    { method, radius: 1, size: [100_000, 1] },
  ]),
];

export interface ChartTimes {
  /** The number of bins or hexagons. */
  hexagons: number;
  /** In milliseconds. */
  theirs: number;
  ours: number;
}

export function measureChart({ method, radius, count = 0, size = [1, 1] }: ChartCase): ChartTimes {
  const places = uniform(2 * count, 1);
  const data = Array.from({ length: count }, (_, i) => ({
    carat: places[2 * i] as number,
    price: places[2 * i + 1] as number,
  }));
  const generators: Hexbin<Diamond>[] = [d3Hexbin<Diamond>(), hexbin<Diamond>()];
  const ways = generators.map((generator) => {
    generator
      .x((d) => 480 + 480 * d.carat)
      .y((d) => 250 - 250 * d.price)
      .radius(radius)
      .size(size);
    // Reading a character makes the engine join the path, as setting an attribute would.
    const calls = {
      bins: () => generator(data).length,
      centers: () => generator.centers().length,
      mesh: () => generator.mesh().charCodeAt(9),
    };
    return calls[method];
  });
  const [theirs = 0, ours = 0] = timeInterleaved(ways, 1500);
  const generator = generators[1] as Hexbin<Diamond>;
  return { hexagons: (method === "bins" ? generator(data) : generator.centers()).length, theirs, ours };
}
