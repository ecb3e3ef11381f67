import { Lattice } from "coxeter-lattice";
import { expect, test } from "vitest";
import { uniform } from "../../bench/inputs.js";
import { answerOf } from "../test/tables.js";

const TWO_UNITS = "length_mm,mass_g,price\n35,3500,10\n35,3540,20\n55,3500,\n55,3490,7";
const rowsOf = (text, delimiter = ",") =>
  text
    .trim()
    .split("\n")
    .map((line) => line.split(delimiter));

test.each([
  ["2,200", "1,2", "count,mean:price"],
  ["2 200", "length_mm mass_g", "count mean:price"],
])("each axis has its own radius, with hexagons=%s", (hexagons, columns, summary) => {
  const [header, ...bins] = rowsOf(answerOf(TWO_UNITS, { hexagons, columns, summary }).text);
  expect(header.join()).toBe("bin,nearest_length_mm,nearest_mass_g,count,mean_price");
  expect(bins.map((cells) => cells.map(Number))).toEqual([
    [0, expect.closeTo(20 * Math.sqrt(3), 9), expect.closeTo(3600, 9), 2, 15],
    [1, expect.closeTo(32 * Math.sqrt(3), 9), expect.closeTo(3600, 9), 2, 7],
  ]);
});

test.each([50, 5000])("the bins of %i rows are the library's, and each statistic is that of its rows", (count) => {
  const ys = uniform(2 * count, 40);
  const values = Array.from(uniform(count, 99, 2), (value, v) => (v % 3 ? Math.round(value) : "NA"));
  const table = `x,y,v\n,,5\n${values.map((value, v) => [ys[2 * v], ys[2 * v + 1], value]).join("\n")}`;
  const { indices, counts, points } = Lattice.named("A2", { coordinates: "helmert", scale: 2 * Math.sqrt(1.5) }).bin(
    ys,
  );
  const expected = Array.from(counts, (size, bin) => {
    const own = values.filter((value, v) => indices[v] === bin && value !== "NA");
    const sum = own.reduce((a, b) => a + b, 0);
    const statistics = own.length > 0 ? [Math.max(...own), sum, Math.min(...own), sum / own.length] : ["", "", "", ""];
    return [bin, points[2 * bin], points[2 * bin + 1], ...statistics, size].join();
  });
  const { text, notice } = answerOf(table, {
    hexagons: "2",
    columns: "x,y",
    summary: "max:v,sum:3,min:V,mean:v,count",
  });
  expect(text).toBe(`bin,nearest_x,nearest_y,max_v,sum_v,min_v,mean_v,count\n${expected.join("\n")}\n`);
  expect(notice).toMatch(/^line 2: this row lacks/);
});

test("bins stay apart when their coefficients are too large to pack", () => {
  const sizes = [0, 1, -1, 2 ** 14, -(2 ** 14), 2 ** 15, 2 ** 24, -(2 ** 24), 2 ** 25];
  const far = sizes.flatMap((a) => sizes.map((b) => [a, b]));
  const points = Lattice.named("A2").point([...far, ...far]);
  const bins = rowsOf(answerOf(points.join("\n"), { lattice: "A2", summary: "count" }).text).slice(1);
  expect(bins.map((cells) => cells.at(-1))).toEqual(Array(81).fill("2"));
});

test("a sum loses no small term, and has the table's delimiter and mark", () => {
  const table = "x;y;cost, €\n0;0;1e16\n0;0;0,5\n0;0;-1e16";
  expect(answerOf(table, { hexagons: "1", columns: "x,y", summary: "sum:cost, €,count" }).text).toBe(
    'bin;nearest_x;nearest_y;"sum_cost, €";count\n0;0;0;0,5;3\n',
  );
});

test("an array's columns have positions", () => {
  expect(answerOf("[[0.25, 0], [0.5, 0]]", { hexagons: 1, summary: "mean:1" }).text).toBe(
    "bin,nearest_1,nearest_2,mean_column_1\n0,0,0,0.375\n",
  );
});

test.each([
  [{ hexagons: "0" }, "positive radius"],
  [{ hexagons: "1,2,3" }, "positive radius"],
  [{ scale: 2 }, "leave out scale"],
  [{ hexagons: "1,2", summary: undefined, append: "distance" }, "distance has no unit"],
  [{ append: "bin" }, "not both"],
  [{ summary: "median:v" }, '"median:v" is no statistic; set summary'],
  [{ summary: "mean:v,median:v" }, '"median:v" is no'],
  [{ summary: "mean:w" }, 'from among "x", "y", "v"'],
  [{ summary: "mean:4" }, "positions up to 3"],
  [{ summary: "mean:v" }, 'line 3, column 3: "1.O" is not'],
  [{ hexagons: "1e-20,1" }, "line 2, column 1: the cell is 1;"],
  [{ columns: undefined }, "but hexagons take 2; set columns"],
  [{ summary: "mean:x,max:x,min:x", hexagons: "0.1" }, "a summary may have 5 values"],
])("%j is refused", (fields, message) => {
  const all = { hexagons: "1", columns: "x,y", summary: "count", ...fields };
  expect(() => answerOf("x,y,v\n1,2,3\n4,5,1.O", all, { maxNumbers: 5 })).toThrow(message);
});

test.each([
  ["é", "\ufeffbin"],
  ["e", "bin"],
])("the byte-order mark stays only if the summary's names need it, as with %s", (name, start) => {
  const { text } = answerOf(`\ufefftown,x,y,${name}\nZoë,0,0,1`, { hexagons: 1, columns: "x,y", summary: "sum:4" });
  expect(text.split(",")[0]).toBe(start);
});
