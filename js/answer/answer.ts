// What the Worker, the command and the site give back for a file.
import { Log } from "../text/log.js";
import type { Source } from "../text/source.js";
import { appended } from "./append.js";
import { openInput } from "./input.js";
import type { Job, Output, Task } from "./job.js";
import { pointsAsCsv, pointsAsNpy } from "./points.js";
import { type Statistic, statisticsOf } from "./statistics.js";
import { summarized } from "./summary.js";
import type { Host } from "./survey.js";

export interface OpenTask extends Task {
  statistics: Statistic[] | undefined;
}

/** Guesses how to read a file, which needs only its start. */
export function openTask(source: Source, job: Job, host: Host, log: Log = new Log()): OpenTask {
  const { summary } = job;
  let statistics: Statistic[] | undefined;
  function valueColumns(isColumn: (name: string) => boolean): string[] {
    statistics = summary === undefined ? undefined : statisticsOf(summary, isColumn);
    return statistics?.flatMap(({ column }) => column ?? []) ?? [];
  }
  const input = openInput(source, job.decoder.shape, { ...job.options, valueColumns }, host.maxNumbers, log.notices);
  return { ...job, input, host, log, statistics };
}

/** Reads the whole file once, and adds to the task's log. Any refusal comes now. The pieces then read the file again. */
export function answerTo(task: OpenTask): Output {
  if (task.statistics) return summarized(task, task.statistics);
  if (task.additions) return appended(task, task.additions);
  return task.input.array ? pointsAsNpy(task, task.input.array) : pointsAsCsv(task);
}
