// Pins the public API. After a deliberate change, run this test with `--update`, and review the diff.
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

test("the names that exist at run time", () => {
  expect(Object.keys(api).sort().join(" ")).toBe(
    "Lattice LatticeError PermutohedralFilter VectorIndex VoronoiCode circularMean dequantize estimatePeriod nearestPoint quantize roundToSum",
  );
});
