// The command on large tables: its time and its peak memory, from starting Node to the last byte written.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { uniform } from "./inputs.js";
import { figure, header, heading, row } from "./report.js";

const FLAGS = "--lattice A2 --coordinates helmert --scale 0.5 --append point,bin".split(" ");
const REPORT_MEMORY = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';
const ROUNDS = 3;

function tableOf(count: number, isCommented: boolean): string {
  const places = uniform(2 * count, 90);
  const mark = (i: number): string => (isCommented && i % 100 > 0 ? "# " : "");
  const line = (i: number): string =>
    `${mark(i)}town ${i},${places[2 * i]?.toFixed(5)},${places[2 * i + 1]?.toFixed(5)}\n`;
  return `town,lon,lat\n${Array.from({ length: count }, (_, i) => line(i)).join("")}`;
}

export function command(): void {
  heading("The command");
  header("lines", "file, MB", "seconds", "peak memory, MB");
  const folder = mkdtempSync(join(tmpdir(), "coxeter-bench-"));
  const input = join(folder, "towns.csv");
  for (const [count, isCommented] of [
    [1e4, false],
    [1e5, false],
    [1e6, false],
    [4e6, false],
    [1e6, true],
  ] as const) {
    writeFileSync(input, tableOf(count, isCommented));
    const runs = Array.from({ length: ROUNDS }, () => {
      const start = performance.now();
      const args = ["--import", REPORT_MEMORY, "dist/cli.js", input, ...FLAGS, "--output", join(folder, "answer.csv")];
      const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
      if (status !== 0) throw new Error(stderr);
      return { seconds: (performance.now() - start) / 1000, bytes: 1024 * Number(stdout) };
    });
    row(
      `${count.toLocaleString("en")}${isCommented ? ", 99% of them comments" : ""}`,
      figure(statSync(input).size / 1e6),
      figure(Math.min(...runs.map(({ seconds }) => seconds))),
      figure(Math.max(...runs.map(({ bytes }) => bytes)) / 1e6),
    );
  }
  rmSync(folder, { recursive: true });
}
