// What is asked of a file, and what comes back.
import type { Log } from "../text/log.js";
import type { TableOptions } from "../text/options.js";
import type { Decoder } from "./decoder.js";
import type { Input } from "./input.js";
import type { Host } from "./survey.js";

export const ADDITIONS = ["point", "coefficients", "distance", "bin"] as const;
export type Addition = (typeof ADDITIONS)[number];

/** With neither `additions` nor `summary`, the answer is the points alone, with their labels. */
export interface Job {
  decoder: Decoder;
  options: TableOptions;
  additions?: Addition[] | undefined;
  /** The list as the user wrote it. Only the header can tell a comma in a name from one between items. */
  summary?: string | undefined;
  /** Whether a cell that a spreadsheet would run as a formula gets a ' before it. */
  guard: boolean;
}

/** A job, and the input that has been opened for it. */
export interface Task extends Job {
  input: Input;
  host: Host;
  log: Log;
}

/** Nothing that follows can be refused. The pieces are made only as they are asked for. */
export interface Output {
  type: string;
  pieces: IterableIterator<string | Uint8Array<ArrayBuffer>>;
  /** The columns of labels that come back, from 0. */
  labelColumns: number[];
}
