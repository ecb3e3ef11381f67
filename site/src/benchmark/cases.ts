// What the benchmark times. The tables and the timing itself are those of `make bench`.
import type { Contender } from "../../../bench/contenders.js";
import { contendersOf, PAPER_SIZES, PAPER_TABLES } from "../../../bench/paper.js";

export interface Case {
  /** The title of a table, or "chart". */
  part: string;
  size: number;
  m: number;
  contenders: Contender[];
}

export interface Timing {
  part: string;
  size: number;
  m: number;
  contender: Contender;
  nanoseconds: number;
}

export const CHART_SIZES = [8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096];

const chartCases = (size: number): Case[] => [
  { part: "chart", size, m: 4, contenders: ["auto", "baseline", "linear", "loglinear", "glue"] },
  { part: "chart", size, m: size, contenders: ["an-linear", "an-loglinear"] },
  { part: "chart", size, m: 1, contenders: ["anstar-linear", "anstar-loglinear"] },
];

export const CASES: Case[] = [
  ...CHART_SIZES.flatMap(chartCases),
  ...PAPER_TABLES.flatMap((table) =>
    PAPER_SIZES.map((size) => ({ part: table.title, size, m: table.m(size), contenders: contendersOf(table) })),
  ),
];

export const timeOf = (timings: Timing[], part: string, size: number, contender: Contender): number | undefined =>
  timings.find((timing) => timing.part === part && timing.size === size && timing.contender === contender)?.nanoseconds;
