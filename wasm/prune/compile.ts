// Builds a Go package for WebAssembly, and reads what the compiler says about each function.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const PROJECT = "github.com/coxeter-lattice/coxeter/";

/** Makes the compiler print its listing. */
const LISTING_FLAG = `-gcflags=${PROJECT}...=-S`;

/** What the compiler says of one of this project's functions. */
export interface GoFunction {
  symbol: string;
  /** The static data whose address it takes. */
  data: Set<string>;
  /** The size of its arguments and results. */
  argumentBytes: number;
  /** The size of its stack frame, which starts with the arguments of the functions that it calls. */
  frameBytes: number;
  /** False if two symbols have this name in the module, so that the sizes are only bounds. */
  isUnique: boolean;
}

export interface StockBuild {
  bytes: Uint8Array;
  /** By their names in the module. */
  functions: Map<string, GoFunction>;
}

/**
 * Reads the relocations in the compiler's listing. The linker's -dumpdep will not do: it prints
 * only the first edge to each symbol, so it hides a table that some other function reached first.
 */
function readListing(listing: string): Map<string, GoFunction> {
  const functions = new Map<string, GoFunction>();
  const short = (symbol: string): string => symbol.replaceAll(PROJECT, "");
  for (const section of listing.split(/\n(?=\S)/)) {
    const symbol = /^(.+?) STEXT /.exec(section)?.[1];
    if (!symbol) continue;
    const name = symbol.replace(/[^\w.]/g, "_");
    // Two symbols can have the same name in the module. Their entry then takes the safer value of each field.
    const entry = functions.get(name) ?? {
      symbol: short(symbol),
      data: new Set<string>(),
      argumentBytes: 0,
      frameBytes: Infinity,
      isUnique: true,
    };
    entry.isUnique &&= entry.symbol === short(symbol);
    entry.argumentBytes = Math.max(entry.argumentBytes, Number(/ args=(\w+)/.exec(section)?.[1]));
    entry.frameBytes = Math.min(entry.frameBytes, Number(/ locals=(\w+)/.exec(section)?.[1]));
    for (const [, target] of section.matchAll(/^\trel \S+ t=R_ADDR (.+)[+-]\d+$/gm)) {
      if (target && target !== symbol) entry.data.add(short(target));
    }
    functions.set(name, entry);
  }
  return functions;
}

/** Builds the Go package at path with the stock toolchain. */
export function compile(path: string): StockBuild {
  const folder = mkdtempSync(join(tmpdir(), "coxeter-"));
  try {
    const output = join(folder, "stock.wasm");
    const go = spawnSync("go", ["build", "-trimpath", "-buildvcs=false", LISTING_FLAG, "-o", output, path], {
      env: { ...process.env, GOOS: "js", GOARCH: "wasm", GOEXPERIMENT: "simd" },
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    if (go.status !== 0) {
      // The listings of the packages that did compile surround the errors.
      const cause = go.error?.message ?? go.stderr.match(/^\S+\.go:\d+:.*/gm)?.join("\n") ?? go.stderr.slice(-2000);
      throw new Error(`go build failed: ${cause}`);
    }
    return { bytes: readFileSync(output), functions: readListing(go.stderr) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
