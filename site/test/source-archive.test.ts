import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { sourceArchive } from "../plugins/source-archive.js";

test("the source archive has only what git tracks", () => {
  const folder = mkdtempSync(join(tmpdir(), "coxeter-archive-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const checkout = join(folder, "checkout");
  mkdirSync(join(checkout, "js"), { recursive: true });
  for (const name of ["kept.ts", "deleted.ts", "customers.csv"]) writeFileSync(join(checkout, "js", name), name);
  expect(sourceArchive(checkout, folder)).toBeUndefined();

  for (const command of [["init"], ["add", "js/kept.ts", "js/deleted.ts"]])
    execFileSync("git", command, { cwd: checkout, stdio: "pipe" });
  rmSync(join(checkout, "js/deleted.ts"));
  const listed = execFileSync("tar", ["-tzf", "-"], { input: sourceArchive(checkout, folder), encoding: "utf8" });
  expect(listed.trim().split("\n")).toEqual(["coxeter/", "coxeter/js/", "coxeter/js/kept.ts"]);
});
