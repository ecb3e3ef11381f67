// The command coxeter-lattice.
import { getSystemErrorMap, parseArgs } from "node:util";
import { LatticeError } from "coxeter-lattice";
import { version } from "../../package.json";
import { answerTo } from "../answer/answer.js";
import { readInput } from "../answer/input.js";
import {
  additionsOf,
  badArgument,
  type Fields,
  fieldValue,
  LISTS,
  latticeOf,
  SETTINGS,
  TABLE_OPTIONS,
  tableOptionsOf,
} from "../answer/settings.js";
import { isNpy } from "../text/npy.js";
import { HELP } from "./help.js";
import { Progress, readBytes, writeBytes } from "./io.js";

/** As many as `bin` takes, if each row has two. */
const MAX_NUMBERS = 2 ** 25;
const REFUSED = 1;
const BAD_FLAG = 2;

const progress = new Progress();

function say(message: string): void {
  progress.clear();
  // A message may quote the user's text, which must not control their terminal.
  process.stderr.write(`coxeter-lattice: ${message.replace(/\p{Cc}/gu, " ")}\n`);
}

function fail(status: number, message: string): never {
  say(message);
  process.exit(status);
}

/** A reader that has closed its pipe, as `head` does, wants no more. */
function failToUse(name: string, error: NodeJS.ErrnoException): never {
  if (error.code === "EPIPE") process.exit(0);
  if (error.errno === undefined) throw error;
  fail(REFUSED, `${name}: ${getSystemErrorMap().get(error.errno)?.[1] ?? error.code}`);
}

function parseFlags(): { fields: Fields; paths: string[] } {
  const withText = [...SETTINGS, ...TABLE_OPTIONS, "append"].map((name) => [name, { type: "string", multiple: true }]);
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

function* withProgress(pieces: Iterable<string | Uint8Array>): Generator<string | Uint8Array> {
  let length = 0;
  for (const piece of pieces) {
    length += piece.length;
    progress.show(`written ${(length / 1e6).toFixed(0)} MB`);
    yield piece;
  }
}

async function run(fields: Fields, [path = "-", ...others]: string[]): Promise<void> {
  if (others.length > 0) fail(BAD_FLAG, "give one file, and --output for the answer; see --help");
  const lattice = orBadFlag(() => latticeOf(fields));
  const options = orBadFlag(() => tableOptionsOf(fields));
  const additions = orBadFlag(() => additionsOf(fields));
  const output = `${fields.output ?? "-"}`;
  const isToTerminal = output === "-" && process.stdout.isTTY;
  if (path === "-" && process.stdin.isTTY) say("type or paste rows, and end with Ctrl-D");

  const bytes = await readBytes(path).catch((error) => failToUse(path, error));
  const ignored = isNpy(bytes) && TABLE_OPTIONS.find((name) => name in fields);
  if (ignored) throw badArgument(`--${ignored} is for text, and this is a .npy file`);
  if (isNpy(bytes) && !additions && isToTerminal)
    throw badArgument("the answer is a .npy file; name one with --output, or use --append point for text");
  const onProgress = (rows: number): void => progress.show(`read ${rows.toLocaleString("en")} rows`);
  const input = readInput(bytes, lattice, MAX_NUMBERS, { ...options, onProgress });
  const { pieces } = answerTo(input, lattice, additions ?? (input.shape ? undefined : ["point"]));
  progress.clear();
  await writeBytes(output, isToTerminal ? pieces : withProgress(pieces)).catch((error) => failToUse(output, error));
  progress.clear();
  // Notices come last, so that a long answer does not scroll them away.
  for (const sentence of input.notices.sentences) say(`notice: ${sentence}`);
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
