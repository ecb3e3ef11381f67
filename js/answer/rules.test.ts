// The rules that hold whatever the reader guesses, and the messages that must name a cure.
import { readFileSync } from "node:fs";
import { Lattice } from "coxeter-lattice";
import { describe, expect, test } from "vitest";
import { answerOf, pointsOf, readVectors } from "../test/tables.js";

const HEXAGONS = { lattice: "A2", coordinates: "helmert" };
const LATTICE = Lattice.named("A2", { coordinates: "helmert" });
const saved = (name) => readFileSync(`js/text/testdata/tables/${name}`);
const binned = (content, fields = {}) => answerOf(content, { ...HEXAGONS, append: "bin", ...fields });
const XY = { columns: "x,y" };

test.each([
  ["unnamed-last-column.tsv", { columns: "lon,lat" }, ["\tbin", "\t0", "\t1", "\t2"]],
  ["spacer-column.csv", {}, [",bin", ",0", ",1", ",2"]],
  [
    "missing-coordinates.csv",
    {},
    [",bin", ",", ",0", ",", ",", ",1", ","],
    /^line 2: the first of 4 rows that lack[^.]*$/,
  ],
  ["header-only.csv", {}, [",bin"]],
  ["long-cell.csv", {}],
  ["cells-as-written.csv", { ...XY, guard: "false" }, [",bin", ",0", ",1", ",2"]],
  ["comma-for-a-point.tsv", {}, ["\tbin", "\t0", "\t1", "\t0"], /^line 3: read as thousands/],
])("%s comes back as it was, with a new cell on each line", (name, fields, cells, notice) => {
  const answer = binned(saved(name), fields);
  const given = `${saved(name)}`;
  if (cells) expect(answer.text).toBe(given.replace(/\n/g, () => `${cells.shift()}\n`));
  else expect(answer.text.replace(/,(bin|0|1)$/gm, "")).toBe(given);
  expect(answer.notice).toEqual(notice && expect.stringMatching(notice));
});

test("the named columns are decoded, though the last has no name", () => {
  expect(readVectors(saved("unnamed-last-column.tsv"), LATTICE, 99, { columns: "lon,lat" }).values).toEqual([
    2.9, 0.1, 1.3, 0.1, 0.1, 0.2,
  ]);
});

test("a header that starts like a comment is kept, whatever its other names and the first row", () => {
  expect(binned("% done,7.5,x,y\na,b,NA,1\nc,d,0,0\ne,f,0,0").text).toMatch(/^% done,7.5,x,y,bin\na,b,NA,1,\n/);
});

test("a header alone gets the new names", () => {
  expect(binned(saved("header-only.csv"), { append: "point" }).text).toBe("id,x,y,nearest_x,nearest_y\n");
  expect(binned("a;b;c", { append: "point" }).text).toBe("a;b;c;nearest_1;nearest_2\n");
  expect(binned("a,b,c", { append: "point", columns: "c,a" }).text).toBe("a,b,c,nearest_c,nearest_a\n");
});

describe("a line with the table's number of cells is a row", () => {
  const rows = (count) => Array(count).fill("a,2.9,0.1");
  const everywhere = (line) =>
    [3, 300].flatMap((count) =>
      [0, 1, count].map((at) => ["id,x,y", ...rows(count).toSpliced(at, 0, line)].join("\n")),
    );

  test.each([
    "b,,",
    "b,NA,1",
    "b,1,NaN",
    "b,null,null",
    "b,#N/A,2",
    "b,n.a.,2",
    "b,-,-",
    "b,\\N,3",
    ",mm,mm",
    "b,no data,no data",
    "Source: our survey,,",
  ])("%j comes back with empty new cells, wherever it stands", (line) => {
    for (const table of everywhere(line)) {
      const { text, notice } = binned(table, { guard: "false" });
      expect(text).toBe(
        `${table
          .replace(/y$/m, "y,bin")
          .replaceAll("0.1", "0.1,0")
          .replace(`\n${line}`, () => `\n${line},`)}\n`,
      );
      expect(notice).toBe(
        `line ${table.split("\n").indexOf(line) + 1}: this row lacks a coordinate, and so was not decoded`,
      );
    }
  });

  test.each(["b,1.O,2", "b,abc,2", "b,,2.O", "b,inf,1", "b,5%,6%"])("%j is refused, wherever it stands", (line) => {
    for (const table of everywhere(line))
      expect(() => binned(table)).toThrow(`line ${table.split("\n").indexOf(line) + 1}, column`);
  });

  test("bare points have no place for a gap, wherever it stands", () => {
    for (const table of everywhere("b,,")) expect(() => pointsOf(table, LATTICE)).toThrow(/is empty; .*use append$/);
  });

  test("gaps may fill the first 300 rows, but not all", () => {
    const gaps = `id,x,y\n${"a,,\n".repeat(300)}`;
    for (const fields of [{}, XY])
      expect(binned(`${gaps}b,2.9,0.1`, fields).text.endsWith("a,,,\nb,2.9,0.1,0\n")).toBe(true);
    for (const table of [gaps, "id,x,y\na,,"]) expect(() => binned(table)).toThrow("no row has its coordinates");
  });
});

test("a line of delimiters is skipped and counted, with a notice only if rows follow", () => {
  const read = (content) => readVectors(content, LATTICE, 99, {}, "keep");
  expect(read(saved("row-of-delimiters.csv"))).toMatchObject({
    skipped: 2,
    notice: expect.stringMatching(/^line 3: skipped/),
  });
  expect(read("x\ty\n1\t2\n\t\n\t\n3\t4\n\t\n")).toMatchObject({
    skipped: 4,
    notice: expect.stringMatching(/^lines 3 and 4: /),
  });
  expect(read("x,y\n1,2\n,\n")).toMatchObject({ skipped: 2, notice: undefined });
});

test("a row with another number of cells has a notice that gives both numbers", () => {
  expect(binned(saved("shifted-row.csv"), XY).notice).toMatch(/^line 3: has 6 cells, and the header 5,/);
  expect(binned("x,y,n\n1,2,a\n3,4\n5,6,c").notice).toMatch(/^line 3: has 2 cells, and the header 3,/);
  expect(binned("x,y\n1,2,\n3,4,").notice).toBeUndefined();
  expect(binned("x,y\n1,2,\n3,4,\n5,6,a").notice).toMatch(/^line 4: has 3 cells, and the header 2,/);
  expect(binned("n,x,y\na,1,2\nb\nc,3,4").text).toBe("n,x,y,bin\na,1,2,0\nb,,,\nc,3,4,1\n");
  const ragged = Array.from({ length: 500 }, (_, i) => `1,2${",a".repeat(i)}`).join("\n");
  expect(binned(`x,y\n${"1,2\n".repeat(200)}${ragged}`).notice.length).toBeLessThan(2500);
});

describe("encodings", () => {
  const late = (...parts) => Buffer.concat([Buffer.from(`n,x,y\r\n${"a,1,2\r\n".repeat(20_000)}`), ...parts]);
  const LATIN = Buffer.from("Zürich,1,2\n", "latin1");

  test("a stray byte in UTF-8 is refused at its line", () => {
    for (const fields of [{}, { charset: "utf-8" }])
      expect(() => binned(saved("one-bad-byte.csv"), fields)).toThrow(/^line 4, .*not UTF-8/);
    expect(() => binned(late(LATIN, Buffer.from("Zoë,1,2\nKøge,1,2")))).toThrow(/^line 20002, /);
  });

  test("Windows-1252 comes back with a byte-order mark, however late it shows", () => {
    expect(binned(saved("windows-1252.csv")).text).toBe("\ufeffname,x,y,bin\nZürich,2.9,0.1,0\n");
    const { text, notice } = binned(late(LATIN));
    expect([text[0], text.slice(-13), notice]).toEqual([
      "\ufeff",
      "Zürich,1,2,0\n",
      expect.stringMatching(/^line 20002: not UTF-8/),
    ]);
  });
});

test("only what a spreadsheet would run is guarded, by one rule in both kinds of answer", () => {
  expect(binned(saved("cells-as-written.csv"), XY).text.match(/'.*?,/g)).toEqual(["'+44 20 7946 0958,"]);
  for (const [cell, guarded] of [
    ["-5.2%"],
    ["-$3.00"],
    ["-inf"],
    ["+3 €"],
    ["-"],
    ["-1e5"],
    ["-1-1", true],
    ["=1", true],
    ["-$A1", true],
  ]) {
    const table = `x,y,n\n0,0,${cell}`;
    const expected = guarded ? `'${cell}` : cell;
    expect(binned(table, XY).text).toBe(`x,y,n,bin\n0,0,${expected},0\n`);
    expect(pointsOf(table, LATTICE, XY).text).toBe(`0,0,${expected}\n`);
  }
  expect(binned('x,y,n\n0,0,"=a,b"\n=b,=c,d').text).toBe(`x,y,n,bin\n0,0,"'=a,b",0\n'=b,'=c,d,\n`);
});

test("the decimal mark may first show in a late row, and thousands are exact", () => {
  const valuesOf = (text) => readVectors(text, LATTICE, 1e4).values;
  expect(valuesOf(`1.001;2\n${"1;2\n".repeat(500)}0,5;1`).filter((v) => v !== 1 && v !== 2)).toEqual([1001, 0.5]);
  const thousands = Array.from({ length: 999 }, (_, i) => 1001 + i);
  expect(valuesOf(`0,5;0\n${thousands.map((v) => `${(v / 1000).toFixed(3)};0`).join("\n")}`).slice(2)).toEqual(
    thousands.flatMap((v) => [v, 0]),
  );
});

test.each([
  [
    "a cell too many",
    "n,x,y\na,1,2\nWashington, DC,3,4\nb,5,6",
    {},
    /has 4 cells, and the header 3, so put .* in quotes$/,
  ],
  ["four numbers under E8", "a,b,c,d\n1,2,3,4", { lattice: "E8" }, /choose fewer with columns/, { columns: "a,b" }],
  [
    "years as names",
    "n,2019,2020\na,1,2",
    { columns: "2019,2020" },
    /set header to true$/,
    { columns: "2019,2020", header: "true" },
  ],
  [
    "a lattice called hexagonal",
    "1,2",
    { lattice: "hexagonal" },
    /set hexagons to a radius/,
    { lattice: undefined, coordinates: undefined, hexagons: "1" },
  ],
])("the refusal of %s names a cure that works", (_, table, fields, message, cure) => {
  expect(() => binned(table, fields)).toThrow(message);
  expect(binned(table.replace("Washington, DC", '"Washington, DC"'), cure).text).toMatch(/,\d\n$/);
});

test("a null in the first record is a gap", () => {
  const records = '{"x":null,"y":2}\n{"x":1,"y":2}';
  expect(binned(records).text).toBe("x,y,bin\nnull,2,\n1,2,0\n");
  expect(() => pointsOf(records, LATTICE)).toThrow(/"null" is not a finite number; to keep [^;]* use append$/);
});

test.each(["mass, g,y", '"mass, g",y', "2,y", "2 y"])("columns=%s chooses a name that has a comma", (columns) => {
  expect(readVectors('g,"mass, g",y\n1,2,3', LATTICE, 9, { columns }).values).toEqual([2, 3]);
});
