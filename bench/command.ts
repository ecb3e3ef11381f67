// The command on large tables, beside DuckDB on one thread: time and peak memory, from starting Node to the last byte written.
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fetched } from "./fetched.js";
import { uniform } from "./inputs.js";
import { figure, header, heading, row } from "./report.js";

const RADIUS = 0.6;
const REPORT_MEMORY = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';
const ROUNDS = 3;
const ROWS_PER_WRITE = 100_000;

type Format = "csv" | "jsonl";
type Task = "append" | "summary";

function writeTable(path: string, count: number, format: Format): void {
  writeFileSync(path, format === "csv" ? "town,lon,lat\n" : "");
  for (let first = 0; first < count; first += ROWS_PER_WRITE) {
    const places = Array.from(uniform(2 * Math.min(count, ROWS_PER_WRITE), 90, first + 1), (value) => value.toFixed(5));
    let text = "";
    for (let i = 0; 2 * i < places.length; i++) {
      const [town, lon, lat] = [`town ${first + i}`, places[2 * i], places[2 * i + 1]];
      text += format === "csv" ? `${town},${lon},${lat}\n` : `{"town":"${town}","lon":${lon},"lat":${lat}}\n`;
    }
    appendFileSync(path, text);
  }
}

/** The centres of hexagons are two rectangular grids, so the nearest is the nearer of two. DuckDB does not number the bins. */
function sqlFor(task: Task, input: string, output: string): string {
  const [dx, dy] = [Math.sqrt(3) * RADIUS, 3 * RADIUS].map((step) => `${step}::DOUBLE`);
  const candidates = `SELECT *, round(lon / ${dx}) * ${dx} AS ax, round(lat / ${dy}) * ${dy} AS ay,
    (floor(lon / ${dx}) + 0.5) * ${dx} AS bx, (floor(lat / ${dy}) + 0.5) * ${dy} AS cy,
    (lon - ax) * (lon - ax) + (lat - ay) * (lat - ay) < (lon - bx) * (lon - bx) + (lat - cy) * (lat - cy) AS first FROM '${input}'`;
  const nearest = `SELECT town, lon, lat, if(first, ax, bx) AS x, if(first, ay, cy) AS y FROM (${candidates})`;
  const query = task === "append" ? nearest : `SELECT x, y, count(*), avg(lat) FROM (${nearest}) GROUP BY x, y`;
  return `COPY (${query}) TO '${output}'`;
}

function duckDbArguments(sql: string): string[] {
  const folder = JSON.stringify(fetched("@duckdb/node-api", "2.0.0-r.1"));
  const connect = `require(${folder}).DuckDBInstance.create(":memory:", { threads: "1" }).then((db) => db.connect())`;
  return ["-e", `${connect}.then((connection) => connection.run(${JSON.stringify(sql)}))`];
}

interface Run {
  seconds: number;
  bytes: number;
}

function run(args: string[]): Run {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", REPORT_MEMORY, ...args], {
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(stderr);
  return { seconds: (performance.now() - start) / 1000, bytes: 1024 * Number(stdout) };
}

/** Runs the programs in turn, and returns the least time and the most memory of each. */
function runInTurn(programs: string[][], rounds: number): Run[] {
  const all = Array.from({ length: rounds }, () => programs.map(run));
  return programs.map((_, i) => {
    const own = all.map((round) => round[i] as Run);
    return {
      seconds: Math.min(...own.map(({ seconds }) => seconds)),
      bytes: Math.max(...own.map(({ bytes }) => bytes)),
    };
  });
}

export function command(): void {
  heading("The command");
  header("job", "file, MB", "seconds", "peak memory, MB", "DuckDB, seconds", "DuckDB, MB", "times as fast");
  const folder = mkdtempSync(join(tmpdir(), "coxeter-bench-"));
  const output = join(folder, "answer.csv");
  for (const [count, format, tasks] of [
    [1e4, "csv", ["append"]],
    [1e6, "csv", ["append", "summary"]],
    [1e6, "jsonl", ["append"]],
    [1e7, "csv", ["append", "summary"]],
  ] as const) {
    const input = join(folder, `towns.${format}`);
    writeTable(input, count, format);
    for (const task of tasks) {
      const flags = ["--hexagons", `${RADIUS}`, `--${task}`, task === "append" ? "point,bin" : "count,mean:lat"];
      const programs = [
        ["dist/cli.js", input, ...flags, "--output", output],
        duckDbArguments(sqlFor(task, input, output)),
      ];
      const [ours, theirs] = runInTurn(programs, count > 1e6 ? 1 : ROUNDS) as [Run, Run];
      const figures = [statSync(input).size / 1e6, ours.seconds, ours.bytes / 1e6, theirs.seconds, theirs.bytes / 1e6];
      const job = `${task}, ${count.toLocaleString("en")} rows of ${format === "csv" ? "CSV" : "JSON lines"}`;
      row(job, ...figures.map(figure), (theirs.seconds / ours.seconds).toFixed(2));
    }
  }
  rmSync(folder, { recursive: true });
}
