// The command coxeter-lattice.
import { getSystemErrorMap, parseArgs } from "node:util";
import { LatticeError } from "coxeter-lattice";
import { version } from "../../package.json";
import { answerTo, openTask } from "../answer/answer.js";
import type { Task } from "../answer/job.js";
import {
  ANSWER_OPTIONS,
  badArgument,
  decoderOf,
  type Fields,
  fieldValue,
  jobOf,
  LISTS,
  SETTINGS,
  TABLE_OPTIONS,
} from "../answer/settings.js";
import { isNpy } from "../text/arrays/npy.js";
import { Log } from "../text/log.js";
import { firstPieceOf } from "../text/source.js";
import { HELP } from "./help.js";
import { type InputFile, openInputFile } from "./input.js";
import { descriptorNamed, type Pieces, wouldReplace, writeOutput } from "./output.js";
import { Progress } from "./progress.js";

/** A .npy file is held whole, as float64s. */
const MAX_NPY_NUMBERS = 2 ** 25;
const REFUSED = 1;
const BAD_FLAG = 2;

const progress = new Progress();
const log = new Log();

function say(message: string): void {
  progress.clear();
  // A message may quote the user's text, which must not control their terminal.
  process.stderr.write(`coxeter-lattice: ${message.replace(/\p{Cc}/gu, " ")}\n`);
}

function fail(status: number, message: string): never {
  say(message);
  process.exit(status);
}

/** Notices come last, so that a long answer does not scroll them away. */
function sayNotices(): void {
  progress.clear();
  for (const sentence of log.notices.sentences) say(`notice: ${sentence}`);
}

function failToUse(name: string, error: NodeJS.ErrnoException): never {
  // A reader that has closed its pipe, as `head` does, wants no more.
  if (error.code === "EPIPE") {
    sayNotices();
    process.exit(0);
  }
  if (error.errno === undefined) throw error;
  fail(REFUSED, `${name}: ${getSystemErrorMap().get(error.errno)?.[1] ?? error.code}`);
}

function parseFlags(): { fields: Fields; paths: string[] } {
  const withText = [...SETTINGS, ...TABLE_OPTIONS, ...ANSWER_OPTIONS].map((name) => [
    name,
    { type: "string", multiple: true },
  ]);
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      ...Object.fromEntries(withText),
      output: { type: "string", short: "o" },
      help: { type: "boolean", short: "h" },
      version: { type: "boolean", short: "v" },
    },
  });
  const fields: Fields = values;
  for (const [name, texts] of Object.entries(values)) {
    if (!Array.isArray(texts)) continue;
    // Lists add up, and otherwise the last flag wins.
    fields[name] = fieldValue(name, LISTS.includes(name) ? texts.join() : `${texts.at(-1)}`);
  }
  return { fields, paths: positionals };
}

function orBadFlag<Result>(parse: () => Result): Result {
  try {
    return parse();
  } catch (error) {
    const [cause] = (error as Error).message.split(/\. To specify|\n/);
    fail(BAD_FLAG, `${cause}; see --help`);
  }
}

function* withProgress(pieces: Pieces): Pieces {
  let length = 0;
  for (const piece of pieces) {
    length += piece.length;
    progress.show(() => `written ${(length / 1e6).toFixed(0)} MB`);
    yield piece;
  }
}

/** Returns what would be lost if the answer took the place of its input. */
function lossFrom({ summary }: Task, { isPacked }: InputFile): string | undefined {
  if (summary !== undefined) return "a summary lacks its rows";
  if (isPacked) return "the answer is not compressed";
  return log.firstLostLine === undefined ? undefined : `the answer lacks its line ${log.firstLostLine}`;
}

async function run(fields: Fields, [path = "-", ...others]: string[]): Promise<void> {
  if (others.length > 0) fail(BAD_FLAG, "give one file, and --output for the answer; see --help");
  const job = orBadFlag(() => jobOf(fields, decoderOf(fields)));
  const output = `${fields.output ?? "-"}`;
  const isToTerminal = descriptorNamed(output) === 1 && process.stdout.isTTY;
  if (path === "-" && process.stdin.isTTY) say("type or paste rows, and end with Ctrl-D");

  const file = await openInputFile(path).catch((error) => failToUse(error.path ?? path, error));
  const isArray = isNpy(firstPieceOf(file.source));
  const ignored = isArray && TABLE_OPTIONS.find((name) => name in fields);
  if (ignored) throw badArgument(`--${ignored} is for text, and this is a .npy file`);
  const asksForTable = job.additions !== undefined || job.summary !== undefined;
  if (isArray && !asksForTable && isToTerminal)
    throw badArgument("the answer is a .npy file; name one with --output, or use --append point for text");
  if (!isArray && !asksForTable) job.additions = ["point"];

  const onVectors = (count: number): void => progress.show(() => `read ${count.toLocaleString("en")} rows`);
  const task = openTask(file.source, job, { maxNumbers: isArray ? MAX_NPY_NUMBERS : Infinity, onVectors }, log);
  const { pieces } = answerTo(task);
  progress.clear();
  try {
    const loss = wouldReplace(output, file.stats) && lossFrom(task, file);
    if (loss) throw badArgument(`${output} is the input, and ${loss}; give --output another name`);
    await writeOutput(output, isToTerminal ? pieces : withProgress(pieces));
  } catch (error) {
    failToUse(output === "-" ? "standard output" : output, error as NodeJS.ErrnoException);
  }
  sayNotices();
}

process.stdout.on("error", (error) => failToUse("standard output", error));
const { fields, paths } = orBadFlag(parseFlags);
if (fields.help) process.stdout.write(HELP);
else if (fields.version) process.stdout.write(`${version}\n`);
else {
  await run(fields, paths).catch((error) => {
    if (!(error instanceof LatticeError)) throw error;
    fail(REFUSED, error.message);
  });
}
