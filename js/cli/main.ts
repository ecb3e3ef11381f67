// The command coxeter-lattice.
import { tmpdir } from "node:os";
import { getSystemErrorMap, parseArgs } from "node:util";
import { LatticeError } from "coxeter-lattice";
import { version } from "../../package.json";
import { Answer } from "../table/answer.js";
import { badArgument } from "../table/error.js";
import type { Host } from "../table/output.js";
import {
  ANSWER_OPTIONS,
  decoderOf,
  type Fields,
  fieldValue,
  jobOf,
  LISTS,
  SETTINGS,
  TABLE_OPTIONS,
} from "../table/settings.js";
import { HELP } from "./help.js";
import { openInput } from "./input.js";
import { HeldAnswer, isSameFile, isStandardOutput } from "./output.js";
import { Progress } from "./progress.js";

/** A .npy file is held whole, as float64s. */
const MAX_NPY_NUMBERS = 2 ** 25;
const REFUSED = 1;
const BAD_FLAG = 2;

const progress = new Progress();
let notices: string[] = [];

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
  for (const sentence of notices) say(`notice: ${sentence}`);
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

/** Runs `work`, and names the file if the system refuses it. */
function using<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    failToUse(name, error as NodeJS.ErrnoException);
  }
}

async function run(fields: Fields, [path = "-", ...others]: string[]): Promise<void> {
  if (others.length > 0) fail(BAD_FLAG, "give one file, and --output for the answer; see --help");
  const job = orBadFlag(() => jobOf(fields, decoderOf(fields)));
  const output = `${fields.output ?? "-"}`;
  if (path === "-" && process.stdin.isTTY) say("type or paste rows, and end with Ctrl-D");
  const input = using(path, () => openInput(path));
  if (using(output, () => isSameFile(output, input.stats)))
    throw badArgument(`${output} is the input; give --output another name`);

  const temporary = `a temporary file in ${tmpdir()}`;
  const held = using(temporary, () => new HeldAnswer());
  const host: Host = {
    maxNumbers: Infinity,
    maxArrayNumbers: MAX_NPY_NUMBERS,
    onBatch: (_, count) => progress.show(() => `read ${count.toLocaleString("en")} rows`),
    write(piece): void {
      if (typeof piece !== "string" && isStandardOutput(output) && process.stdout.isTTY)
        throw badArgument("the answer is a .npy file; name one with --output, or use --append point for text");
      using(temporary, () => held.write(piece));
    },
  };
  const answer = new Answer(job, host);
  try {
    for await (const piece of input.pieces) answer.push(piece);
  } catch (error) {
    failToUse(path, error as NodeJS.ErrnoException);
  }
  const report = answer.end();
  notices = report.notices;
  progress.clear();
  await held
    .copyTo(output, report.byteOrderMark)
    .catch((error) => failToUse(output === "-" ? "standard output" : output, error));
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
