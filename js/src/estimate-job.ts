import { loadEstimate } from "./load-embedded.js";
import type { Job } from "./runtime.js";

interface Exports {
  roundToSum(scratch: number, room: number, values: number, length: number, total: number): number;
  circularMean(scratch: number, room: number, mean: number, values: number, length: number, period: number): number;
  estimatePeriod(
    scratch: number,
    room: number,
    found: number,
    times: number,
    outliers: number,
    length: number,
    least: number,
    most: number,
  ): number;
}

export const ESTIMATE: Job<Exports> = { load: loadEstimate, current: undefined };
