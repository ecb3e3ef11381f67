import { readFileSync } from "node:fs";
import { Lattice } from "coxeter-lattice";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { expect, test } from "vitest";
import { uniform } from "../../bench/inputs.js";
import { answerOf } from "../test/tables.js";
import { writeNpy } from "./npy.js";

const A2 = new Lattice(2, 3, { scale: 0.5 });

const append = (content, additions = ["point"], options = {}) =>
  answerOf(content, { lattice: "A2", scale: 0.5, append: additions.join(), ...options });

const NEAREST = "nearest_x,nearest_y,nearest_z";

test.each([
  [
    "cells as written",
    "id,x,y,z, note\n007, 0.50,+0,−.5, a b ",
    `id,x,y,z, note,${NEAREST}\n007, 0.50,+0,−.5, a b ,0.5,0,-0.5\n`,
    { columns: "x,y,z" },
  ],
  ["row numbers", ",x,y,z\n02139,1,0,-1", `,x,y,z,${NEAREST}\n02139,1,0,-1,1,0,-1\n`],
  ["R's short header", '"x" "y" "z"\n"a, b" 1 0 -1', `,x,y,z,${NEAREST}\n"a, b",1,0,-1,1,0,-1\n`],
  [
    "semicolons and decimal commas",
    "n;x;y;z\na,b;0,5;0;-0,5",
    `n;x;y;z;${NEAREST.replaceAll(",", ";")}\na,b;0,5;0;-0,5;0,5;0;-0,5\n`,
  ],
  [
    "semicolons and points",
    "0.5;0;-0.5",
    "column_1;column_2;column_3;nearest_1;nearest_2;nearest_3\n0.5;0;-0.5;0.5;0;-0.5\n",
  ],
  [
    "tabs",
    'n\tx\ty\tz\n5" nail\t0,5\t0\t-0,5',
    `n\tx\ty\tz\t${NEAREST.replaceAll(",", "\t")}\n5" nail\t0,5\t0\t-0,5\t0,5\t0\t-0,5\n`,
  ],
  ["quoted decimal commas", 'x,y,z\n"0,5",0,"-0,5"', `x,y,z,${NEAREST}\n"0,5",0,"-0,5","0,5",0,"-0,5"\n`],
  ["a header with a mark", "#n,x,y,z\na,1,0,-1", `#n,x,y,z,${NEAREST}\na,1,0,-1,1,0,-1\n`],
  ["a title, and padding", "Survey,,,,\nx,y,z,,\n1,0,-1,,", `x,y,z,,,${NEAREST}\n1,0,-1,,,1,0,-1\n`],
  ["quotes that it does not need", '"n",x,y,z\n"a","1",0,-1', `"n",x,y,z,${NEAREST}\n"a","1",0,-1,1,0,-1\n`],
  [
    "a tab in quotes",
    'n\tx\ty\tz\n"a\tb"\t1\t0\t-1',
    `n\tx\ty\tz\t${NEAREST.replaceAll(",", "\t")}\n"a\tb"\t1\t0\t-1\t1\t0\t-1\n`,
  ],
  ["NumPy's header", "# x y z\n1 0 -1", `x,y,z,${NEAREST}\n1,0,-1,1,0,-1\n`],
  ["a mark before a label's name", "# n x y z\na 1 0 -1", `n,x,y,z,${NEAREST}\na,1,0,-1,1,0,-1\n`],
  [
    "a byte-order mark that only the header needs",
    "\ufeffé,x,y,z\na,1,0,-1",
    `\ufeffé,x,y,z,${NEAREST}\na,1,0,-1,1,0,-1\n`,
  ],
  ["a byte-order mark that is not needed", "\ufeffx,y,z\n1,0,-1", `x,y,z,${NEAREST}\n1,0,-1,1,0,-1\n`],
  ["an array", "[[1, 0, -1]]", "column_1,column_2,column_3,nearest_1,nearest_2,nearest_3\n1,0,-1,1,0,-1\n"],
  [
    "records on one line",
    '[{"v":[1,0,-1]},{"v":[0,0,0],"n":"b"}]',
    'v,n,nearest_1,nearest_2,nearest_3\n"[1,0,-1]",,1,0,-1\n"[0,0,0]",b,0,0,0\n',
  ],
  [
    "names that are taken",
    "x,y,z,Nearest_x,nearest_x_2\n1,0,-1,a,b",
    "x,y,z,Nearest_x,nearest_x_2,nearest_x_3,nearest_y,nearest_z\n1,0,-1,a,b,1,0,-1\n",
  ],
  ["a byte-order mark that is needed", "\ufeffn,x,y,z\né,1,0,-1", `\ufeffn,x,y,z,${NEAREST}\né,1,0,-1,1,0,-1\n`],
])("the table comes back with %s", (_, given, text, options) => {
  expect(append(given, ["point"], options)).toEqual({ text, notice: undefined });
});

test.each(["a\tb", "a,b", "a;b", 'a"b', "a\nb", "a\rb", " a", "a "])(
  "a cell that is written anew has quotes around %j",
  (label) => {
    const { text } = append(JSON.stringify({ n: label, v: [1, 0, -1] }), ["bin"]);
    expect(text).toBe(`n,v,bin\n"${label.replace('"', '""')}","[1,0,-1]",0\n`);
  },
);

test("a new name has quotes if it has the delimiter", () => {
  expect(append('"a\tb"\ty\tz\n1\t0\t-1').text).toContain('\t"nearest_a\tb"\t');
});

test("a new name differs from the others in more than its letter case", () => {
  expect(append("X,x,z,nearest_X\n1,0,-1,a").text).toMatch(/^X,x,z,nearest_X,nearest_X_2,nearest_x_3,nearest_z\n/);
});

test("a key that first comes late still has its name", () => {
  const { text } = append(`${'{"v":[0,0,0]}\n'.repeat(150)}{"v":[0,0,0],"late":"a"}`, ["bin"]);
  expect([text.split("\n")[0], text.split("\n").at(-2)]).toEqual(["v,late,bin", '"[0,0,0]",a,0']);
});

test("a formula is guarded with a notice, and a number or a dash is not", () => {
  const { text, notice } = append("=n;x;y;z;t\n-;1;0;-1;-0,5\n@a;1;0;-1;+1", ["bin"], { columns: "x,y,z" });
  expect(text).toBe("'=n;x;y;z;t;bin\n-;1;0;-1;-0,5;0\n'@a;1;0;-1;+1;0\n");
  expect(notice).toMatch(/^line 1: the first of 2 .*formula/);
});

test.each([30, 30_000])("each new column of %i rows is what the library gives, in the order asked", (count) => {
  const ys = uniform(3 * count, 2);
  const rows = Array.from({ length: count }, (_, v) => [`a "${v}",\nb`, ...ys.subarray(3 * v, 3 * v + 3)].map(String));
  const { text } = append(stringify([["n", "x", "y", "z"], ...rows]), ["bin", "distance", "coefficients", "point"]);
  const [header, ...back] = parse(text);
  expect(header.slice(4).join()).toBe(`bin,squared_distance,coefficient_1,coefficient_2,${NEAREST}`);
  const { points, coefficients, squaredDistances } = A2.decode(ys);
  const { indices } = A2.bin(ys);
  const added = (v) => [
    indices[v],
    squaredDistances[v],
    ...coefficients.subarray(2 * v, 2 * v + 2),
    ...points.subarray(3 * v, 3 * v + 3),
  ];
  expect(back.join("|")).toBe(rows.map((row, v) => [...row, ...added(v)]).join("|"));
});

test("a .npy file comes back as a table, and its bad number is named by row and column", () => {
  expect(append(readFileSync("js/table/testdata/fortran-order.npy"), ["bin"]).text).toMatch(
    /^column_1,column_2,column_3,bin\n5.4,5.3,4.3,0\n/,
  );
  const damaged = writeNpy({ shape: [2, 3], values: Float64Array.of(1, 2, 3, 4, Number.NaN, 6) });
  expect(() => append(damaged)).toThrow(
    expect.objectContaining({ index: 4, message: expect.stringMatching(/^row 2, column 2: the cell is NaN/) }),
  );
});
