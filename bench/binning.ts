// Binning, from the user's input to their result, beside d3-hexbin and plain JavaScript.
import { type Bins, Lattice, type Vectors } from "coxeter-lattice";
import { hexbin } from "d3-hexbin";
import { launchChromium } from "../js/test/browser.js";
import { servePage } from "./browsers.js";
import { CHART_CASES, type ChartTimes } from "./charts.js";
import { plainRows, uniform } from "./inputs.js";
import { isolated } from "./isolate.js";
import { binHexagons } from "./jobs.mjs";
import { figure, header, heading, row } from "./report.js";
import { checkAgreement, timeInterleaved } from "./timing.js";

type Pair = [x: number, y: number];

const COUNT = 100_000;
const TIMING_MS = 1500;

function binPairs(pairs: Vectors, radius: number): Bins {
  const hexagons = Lattice.named("A2", { coordinates: "helmert", scale: radius * Math.sqrt(1.5) });
  return hexagons.bin(pairs);
}

const nanoseconds = (ms: number, count = COUNT): string => figure((ms * 1e6) / count);

async function charts(): Promise<void> {
  header("`hexbin`", "hexagons", "d3-hexbin, ms", "ours, ms", "times as fast", "in Chromium");
  const [host, browser] = await Promise.all([servePage("charts"), launchChromium()]);
  try {
    for (const one of CHART_CASES) {
      const { hexagons, theirs, ours } = isolated("measureChart", one);
      const page = await browser.newPage();
      await page.goto(host.url);
      const inPage = (await page.evaluate(`bench.measureChart(${JSON.stringify(one)})`)) as ChartTimes;
      await page.close();
      const job = one.size
        ? `\`${one.method}\`, ${one.size.join(" × ")}`
        : `${one.count?.toLocaleString("en")} objects`;
      const ratios = [theirs / ours, inPage.theirs / inPage.ours].map((ratio) => ratio.toFixed(1));
      row(job, hexagons.toLocaleString("en"), figure(theirs), figure(ours), ...ratios);
    }
  } finally {
    await browser.close();
    host.close();
  }
  console.log();
}

function means(): void {
  header("lattice", "bins", "`bin`, ns a point", "with means of 1 channel, times as long", "of 2", "of 3");
  for (const [name, extent] of [
    ["A2", 40],
    ["A2", 400],
    ["BCC", 6],
    ["BCC", 40],
  ] as const) {
    const lattice = Lattice.named(name, { coordinates: "helmert" });
    const flat = uniform(lattice.width * COUNT, extent);
    const ways = [1, 2, 3]
      .map((channels) => uniform(channels * COUNT))
      .map((values) => () => lattice.bin(flat, { values }));
    const [plain = 0, ...others] = timeInterleaved([() => lattice.bin(flat), ...ways], TIMING_MS);
    row(
      name,
      lattice.bin(flat).counts.length.toLocaleString("en"),
      nanoseconds(plain),
      ...others.map((ms) => (ms / plain).toFixed(2)),
    );
  }
  console.log();
}

function hexagons(): void {
  header("input", "bins", "opponent", "its ns a point", "`bin`, ns", "times as fast");
  const flat = uniform(2 * COUNT, 500);
  const pairs = plainRows(flat, 2) as Pair[];
  for (const radius of [10, 1]) {
    const { indices, counts } = binPairs(pairs, radius);
    checkAgreement(indices, binHexagons(flat, radius).bins, "binHexagons");
    for (const [input, opponent, theirs, ours] of [
      ["a flat array", "`binHexagons`", () => binHexagons(flat, radius), () => binPairs(flat, radius)],
      ["pairs", "d3-hexbin", () => hexbin().radius(radius)(pairs), () => binPairs(pairs, radius)],
    ] as const) {
      const [slow = 0, fast = 0] = timeInterleaved([theirs, ours], TIMING_MS);
      const bins = counts.length.toLocaleString("en");
      row(input, bins, opponent, nanoseconds(slow), nanoseconds(fast), (slow / fast).toFixed(1));
    }
  }
  const lattice = Lattice.named("A2", { coordinates: "helmert", scale: 10 * Math.sqrt(1.5) });
  const misplaced = hexbin()
    .radius(10)(pairs)
    .flatMap((bin) => lattice.nearestBatch(bin).filter(([x = 0, y = 0]) => Math.hypot(bin.x - x, bin.y - y) > 1e-6));
  console.log(`\nd3-hexbin puts ${figure((100 * misplaced.length) / COUNT)}% of the points in another hexagon.\n`);
}

/** Numbers the bins as a program without `bin` would. */
function binByKeys(lattice: Lattice, ys: Float64Array): Uint32Array {
  const { n } = lattice;
  const { coefficients } = lattice.decode(ys);
  const bins = new Map<string, number>();
  return new Uint32Array(coefficients.length / n).map((_, i) => {
    const key = coefficients.subarray(n * i, n * (i + 1)).join();
    if (!bins.has(key)) bins.set(key, bins.size);
    return bins.get(key) as number;
  });
}

function otherLattices(): void {
  header("lattice", "bins", "`decode` and a `Map`, ns a point", "`bin`, flat", "`bin`, rows");
  for (const [name, extent] of [
    ["BCC", 6],
    ["BCC", 40],
    ["E8", 0.9],
    ["E8", 5],
  ] as const) {
    const lattice = Lattice.named(name, { coordinates: "intrinsic" });
    const flat = uniform(lattice.width * COUNT, extent);
    const rows = plainRows(flat, lattice.width);
    const { indices, counts } = lattice.bin(flat);
    checkAgreement(indices, binByKeys(lattice, flat), name);
    const ways = [() => binByKeys(lattice, flat), () => lattice.bin(flat), () => lattice.bin(rows)];
    row(name, counts.length.toLocaleString("en"), ...timeInterleaved(ways, TIMING_MS).map((ms) => nanoseconds(ms)));
  }
  console.log();
}

function growth(): void {
  header("points, ns each", "in one bin", "random, a bin each", "on a grid, a bin each");
  for (const count of [1e5, 1e6, 1e7]) {
    const grid = new Float64Array(2 * count).map((_, i) => 4 * (i % 2 ? (i >> 1) % 1024 : i >> 11));
    const inputs = [uniform(2 * count, 0.1), uniform(2 * count, 1e7), grid];
    const ways = inputs.map((flat) => () => binPairs(flat, 1));
    row(count.toLocaleString("en"), ...timeInterleaved(ways, TIMING_MS).map((ms) => nanoseconds(ms, count)));
  }
}

export async function binning(): Promise<void> {
  heading(`Binning ${COUNT.toLocaleString("en")} points`);
  await charts();
  hexagons();
  means();
  otherLattices();
  growth();
}
