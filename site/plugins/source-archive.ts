// The source that the site publishes. It has only what git tracks, so that nobody's private file goes with it.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";

/** Returns a checkout's tracked files as they are now, or nothing if it has none. `scratch` is an empty folder. */
export function sourceArchive(checkout: string, scratch: string): Buffer | undefined {
  const listed = spawnSync("git", ["ls-files", "-z"], { cwd: checkout, encoding: "utf8" }).stdout ?? "";
  const paths = listed.split("\0").filter((path) => path !== "" && existsSync(join(checkout, path)));
  if (paths.length === 0) return undefined;
  for (const path of paths) cpSync(join(checkout, path), join(scratch, "coxeter", path));
  return execFileSync("tar", ["-czf", "-", "coxeter"], { cwd: scratch, maxBuffer: 2 ** 26 });
}
