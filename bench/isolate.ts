// Runs each measurement in a process of its own. The baseline is faster when the compiler has seen only one shape of input.
import { execFileSync } from "node:child_process";
import { writeSync } from "node:fs";
import { measureChart } from "./charts.js";
import { measureNeighbors } from "./neighbors.js";
import { compare } from "./paper.js";
import { measure } from "./ratio.js";
import { measureSpecialized } from "./specialized.js";

const MEASUREMENTS = { measure, compare, measureSpecialized, measureNeighbors, measureChart };
type Measurements = typeof MEASUREMENTS;

export function isolated<Name extends keyof Measurements>(
  name: Name,
  ...args: Parameters<Measurements[Name]>
): ReturnType<Measurements[Name]> {
  const env = { ...process.env, BENCH_MEASUREMENT: JSON.stringify({ name, args }) };
  return JSON.parse(
    execFileSync(process.execPath, process.argv.slice(1, 2), { env, encoding: "utf8", timeout: 120_000 }),
  );
}

/** If this process was started by `isolated`, prints its measurement and exits. */
export function serveIsolated(): void {
  if (!process.env.BENCH_MEASUREMENT) return;
  const { name, args }: { name: keyof Measurements; args: unknown[] } = JSON.parse(process.env.BENCH_MEASUREMENT);
  writeSync(1, JSON.stringify(Reflect.apply(MEASUREMENTS[name], undefined, args)));
  process.exit();
}
