import { readdirSync, readFileSync } from "node:fs";
import { Lattice } from "coxeter-lattice";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { pointsOf, readVectors } from "../test/tables.js";

const A2 = Lattice.named("A2");
const read = (text, options, lattice = A2) => readVectors(text, lattice, 1e3, options);
/** Gives each vector back as it is. */
const IDENTITY = { n: 2, m: 3, width: 3, nearestBatch: (ys) => ys };
const answer = (text, options) => pointsOf(text, IDENTITY, options).text;

const FILES = readdirSync("js/text/testdata").filter((name) => /\.(?:csv|txt)$/.test(name));
const textOf = (name) => readFileSync(`js/text/testdata/${name}`, "utf8");

test.each(FILES.filter((name) => !name.startsWith("e8-")))("%s", (name) => {
  expect([...A2.nearestBatch(read(textOf(name)).values)]).toEqual([1, 0, -1, 2, 1, -3]);
});

test.each(FILES.filter((name) => name.startsWith("e8-")))("%s has eight coordinates", (name) => {
  const e8 = Lattice.named("E8", { coordinates: "intrinsic" });
  expect(e8.nearestBatch(readVectors(textOf(name), e8, 99).values).join()).toBe("0,0,1,1,2,0,-1,1,1,1,0,0,0,0,0,0");
  expect(() => readVectors(textOf(name), Lattice.named("E8"), 99)).toThrow("use intrinsic coordinates");
});

test.each([
  ["1,2,3,NA\n4,5,6,NA", "1,2,3,NA\n4,5,6,NA\n"],
  ["north 1 2 3\nsouth 4 5 6", "north,1,2,3\nsouth,4,5,6\n"],
  ["New York 1 2 3 seen twice\nRome 4 5 6", "New York,1,2,3,seen twice\nRome,4,5,6,\n"],
  ["north 1,5 2,5 3\nsouth 4 5 6", "north,1.5,2.5,3\nsouth,4,5,6\n"],
  ['"x" "y" "z"\n"Mazda RX4" 1 2 3', "Mazda RX4,1,2,3\n"],
  ["  [,1] [,2] [,3]\na 1 2 3", "a,1,2,3\n"],
  ["city\tx\ty\tz\nNew York\t1\t2\t3", "New York,1,2,3\n"],
  [",x,y,z\n2026-03-01 12:00,1,2,3", "2026-03-01 12:00,1,2,3\n"],
  [",x,y,z\n0.5,1,2,3", "0.5,1,2,3\n"],
  ["1.3.2026;12:30;1;2;3\n01/03/2026;9:05;4;5;6", "1.3.2026,12:30,1,2,3\n01/03/2026,9:05,4,5,6\n"],
  ["1,2,3,late; redone\n4,5,6,NA\n7,8,9", '1,2,3,"late; redone"\n4,5,6,NA\n7,8,9,\n'],
  [
    '1,2,3,"two\nlines, ""quoted"""\n4,5,6,5" nail\n7,8,9,6" nail',
    '1,2,3,"two\nlines, ""quoted"""\n4,5,6,"5"" nail"\n7,8,9,"6"" nail"\n',
  ],
  ["a long name of many words,1,2,3\nb,4,5,6\n7,7,8,9", "a long name of many words,1,2,3\nb,4,5,6\n7,7,8,9\n"],
  [`${"1,2,3,\n".repeat(150)}4,5,6,late`, `${"1,2,3,\n".repeat(150)}4,5,6,late\n`],
])("carries the labels of %j", (text, csv) => {
  expect(answer(text)).toBe(csv);
});

test.each(["=1+1", "+cmd", "-a", "@SUM(A1)", "\u200b=A1", "=A1\n+B1", "＝A1", "-1+A1*B2"])("%j stays text", (label) => {
  const [[, , , cell]] = Papa.parse(answer(`1,2,3,"${label}"\n4,5,6,a\n7,8,9,b`)).data;
  expect(cell).toBe(`'${label}`);
});

test.each([
  ["a,1,NA,3\nb,4,5,6", 1, 3, '"NA" is not'],
  ["a,1,2,3\nb,NaN,5,6", 2, 2, '"NaN" is not'],
  ["NA,1,2,3\nNA,4,5,6", 1, 1, '"NA" is not'],
  ["1,2,3,4.O\n4,5,6,7", 1, 4, "has 4 numbers"],
  ["O.5,1,2,3", 1, 1, '"O.5" is not'],
  ["abc,1,2,3\n4,5,6,7", 1, 4, "has 4 numbers"],
  ["abc,2,3", 1, 4, "has 2 numbers (columns 2, 3)"],
  ["New York City,1.O,2,3\nRome,4,5,6", 1, 2, '"1.O" is not'],
  ["New York City 1.O 2 3\nRome 4 5 6", 1, 2, '"1.O" is not'],
  ["in the far north,1,,3\nin the far south,1,,3\nRome,4,5,6", 1, 3, "empty"],
  ["a b c d,NA,NA,NA\nRome,4,5,6", 1, 2, '"NA" is not'],
  ["x,y,z\nNA,NA,NA\n4,5,6", 2, 1, '"NA" is not'],
  ["1,a,2,3", 1, 4, "with text between them"],
  ["id,x,y,z\n7,1,2,3", 2, 4, "choose the coordinates with columns"],
  [",x,y\n0,1,2", 2, 4, "use helmert"],
  ['"x" "y"\n"1" 5.4 5.3', 2, 4, "besides its number"],
  ["1,2,late\n3,4,early", 1, 3, "use helmert"],
  ['1,2,3,"late\n4,5,6,ok', 1, 4, "never closed"],
  ['1,2,3,"a\nb"\n4,x,6', 3, 2, '"x" is not'],
  [`1,2,3${",a".repeat(600)}\n4,5,6`, 2, 1, "1000 labels"],
])("refuses %j at line %i, column %i", (text, line, column, words) => {
  expect(() => read(text)).toThrow(expect.objectContaining({ line, column, message: expect.stringContaining(words) }));
});

test("columns chooses by name or position, and the rest are carried", () => {
  const text = "id,z,note,x,y\n7,3,-1.5,1,2";
  for (const columns of ["x,y,z", "4-5,2", " x, 5 ,z"]) expect(answer(text, { columns })).toBe("7,1,2,3,-1.5\n");
  expect(answer(",0,1,2\n0,4.5,5,6", { columns: "2,1,0" })).toBe("6,5,4.5\n");
  expect(answer(",0,1,2\n0,4.5,5,6", { columns: "2,3,4" })).toBe("4.5,5,6\n");
  for (const [columns, words] of [
    ["x,y", "chooses 2, but A2 takes 3"],
    ["1-9999999", "or choose 3"],
    ["x,y,w", 'one of "id", "z"'],
    ["0,1,2", "position from 1"],
    ["x,y,4", "twice"],
    ["4-6", "ends before column 6"],
  ])
    expect(() => read(text, { columns })).toThrow(words);
  expect(() => read("x,x,y,z\n1,2,3,4", { columns: "x,y,z" })).toThrow("names two columns");
  expect(() => read("[1,2,3]", { columns: "1-3" })).toThrow("for a table");
  expect(() => pointsOf("a,1,1e17,3", A2)).toThrow("line 1, column 3");
});

test("a first row of column numbers", () => {
  const a3 = (text, options) => read(text, options, Lattice.named("A3"));
  expect(a3("0,1,2,3\n4.5,5,6,7")).toMatchObject({ lines: [2], header: 1, skipped: 1, notice: undefined });
  expect(a3("0,1,2,3\n4.5,5,6,7", { header: false })).toMatchObject({ lines: [1, 2], notice: undefined });
  expect(a3("0,1,2,3\n4,5,6,7")).toMatchObject({ lines: [1, 2], notice: expect.stringContaining("line 1") });
  expect(read("0,1,2\n4.5,5,6")).toMatchObject({ lines: [1, 2], notice: expect.stringContaining("header") });
  expect(read("title\n2024,2025,2026\n4,5,6", { header: true })).toMatchObject({ lines: [3], header: 2, skipped: 2 });
  expect(read("x,y,z\n1,2,3", { header: true })).toMatchObject({ lines: [2], header: 1 });
  expect(read("x,y,z\n1,2,3", { header: false })).toMatchObject({
    header: undefined,
    notice: expect.stringMatching(/^line 1: skipped/),
  });
  expect(read("1,2,3\n4,5,6,7").notice).toMatch(/^line 2: has 4 cells, and the other rows 3,/);
  expect(read("id,x,y\n1,.5,2\n2,.5,2\n3,.5,2").notice).toContain("row numbers");
});

test("a first row of years gets a notice, however they are spaced", () => {
  expect(read("2024,2019,2021\n500,300,900\n700,800,250").notice).toContain("could be a header");
});

test("the widest table that the Worker takes, chosen by name, above as many comments", { tags: "slow" }, () => {
  const width = 2 ** 17;
  const values = Array.from({ length: width }, (_, i) => (i % 7) + 0.5);
  const names = values.map((_, i) => `c${i}`);
  const text = `id,${names}\na,${values}\n${"# note\n".repeat(width)}`;
  const shape = { n: width - 1, m: 1, width };
  const guessed = readVectors(text, shape, width);
  expect(guessed).toMatchObject({ lines: [2], skipped: width + 1, notice: expect.stringContaining("131067 more") });
  expect(guessed.values.join()).toBe(values.join());
  const chosen = readVectors(text, shape, width, { columns: names.toReversed().join().toUpperCase() });
  expect(chosen.values.join()).toBe(values.toReversed().join());
});

test("a name fits in any case, unless a column has it exactly", () => {
  const text = "x,X, Y ,z\n1,2,3,4";
  expect([...read(text, { columns: "X,y,x" }).values]).toEqual([2, 3, 1]);
  expect(() => read("ab,AB,y,z\n1,2,3,4", { columns: "Ab,y,z" })).toThrow("names two columns");
  expect(() => read(",x,y\n1,2,3", { columns: ",x,y" })).toThrow("neither a position");
});

test("with no header, a comment gets a notice only if it could be a row", () => {
  const noticeFor = (comment) => read(`a,1.5,2,3\n${comment}`).notice;
  for (const row of ["# b,1,2,unsure", "# b,NA", "#b"]) expect(noticeFor(row)).toContain("could be a row");
  for (const remark of ["# checked", "# checked, twice"]) expect(noticeFor(remark)).toBeUndefined();
});
