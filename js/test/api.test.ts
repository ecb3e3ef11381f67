// Pins the public API. After a deliberate change, run `make update`, and review the diff.
import { readFileSync } from "node:fs";
import * as api from "coxeter-lattice";
import ts from "typescript";
import { expect, test } from "vitest";

test("the built types, without their comments", async () => {
  const source = ts.createSourceFile("index.d.ts", readFileSync("dist/index.d.ts", "utf8"), ts.ScriptTarget.Latest);
  const printer = ts.createPrinter({ removeComments: true });
  // Sorted, so that moving a declaration to another file is no change.
  const declarations = source.statements.map((node) => printer.printNode(ts.EmitHint.Unspecified, node, source)).sort();
  await expect(`${declarations.join("\n")}\n`).toMatchFileSnapshot("api.txt");
});

test("the names that exist at run time are the classes and functions of those types", () => {
  const declared = readFileSync("dist/index.d.ts", "utf8").match(/(?<=^export declare (?:class|function|const) )\w+/gm);
  expect(Object.keys(api).sort()).toEqual([...new Set(declared)].sort());
});
