// Files that can be misread, each with its right answer and its notice.
import { readFileSync } from "node:fs";
import { Lattice } from "coxeter-lattice";
import { expect, test } from "vitest";
import { pointsOf, readVectors } from "../test/tables.js";

const A2 = Lattice.named("A2");
const saved = (name) => readFileSync(`js/text/testdata/awkward/${name}`);

function answer(content, options = {}, lattice = A2) {
  const { text, notice } = pointsOf(content, lattice, options);
  return [text.trim().replaceAll("\n", " / "), notice];
}

const noticeOf = (pattern) => (pattern ? expect.stringMatching(pattern) : undefined);
const XYZ = { columns: "x,y,z" };
const RED_BLUE = "red,1,0,-1 / blue,2,0,-2";

test.each([
  ["ragged-row.csv", XYZ, "-10,0,10,99,ok, / -10,0,10,99,late,redone", /^line 3: has 6 cells, and the header 5/],
  ["label-comment-mark.csv", {}, "ctrl,0,0,0", /^lines 2 and 3: .* comments to false$/],
  ["label-comment-mark.csv", { comments: false }, "#1,1,0,-1 / #2,2,0,-2 / ctrl,0,0,0"],
  ["labels-cp1251.csv", { charset: "windows-1251" }, "Омск,1,0,-1"],
  ["labels-cp1251.csv", {}, "Îìñê,1,0,-1", /^line 2: .*windows-1252.*charset$/],
  ["numeric-header.csv", {}, "-50,0,50 / 0,0,0 / 2,0,-2 / 0,0,0", /^line 1: .*set header/],
  ["numeric-header.csv", { header: true }, "0,0,0 / 2,0,-2 / 0,0,0"],
  ["thousands-points.tsv", {}, "5,0,-5 / 1,-4,3 / 4,-1,-3", /^line 3: .*thousands/],
  ["total-and-footer.csv", XYZ, `${RED_BLUE} / Total,2,1,-3`, /^line 4: .*total.*line 5: .*footer/],
  ["count-line.vec", { skip: 1 }, RED_BLUE],
  ["digit-led-labels.csv", {}, "01A,1,0,-1 / 02B,2,0,-2"],
  ["commented-header.csv", XYZ, "1,0,-1,9 / 2,0,-2,9"],
  ["records.json", {}, "1,0,-1 / 2,0,-2"],
  ["vector-in-a-cell.csv", {}, RED_BLUE],
  ["vector-in-a-cell.csv", { columns: "Embedding" }, RED_BLUE],
])("%s with %j", (name, options, rows, pattern) => {
  expect(answer(saved(name), options)).toEqual([rows, noticeOf(pattern)]);
});

test("a preamble of counts is refused with the number of lines to skip", () => {
  const bcc = Lattice.named("A3*", { coordinates: "intrinsic", scale: 3 });
  expect(() => answer(saved("count-line.vec"))).toThrow("set skip to 1");
  expect(() => answer("n,x,y,z\na,about 5,2,3\nb,4,5,6")).toThrow(/is not a finite number$/);
  expect(() => answer("n,x,y,z\na,,2,3\nb,4,5,6")).toThrow(/the cell is empty; to keep [^;]*$/);
  expect(() => answer("2\nwater\nO 0 0 0\nH 1 0 0")).toThrow("set skip to 2");
  expect(() => answer(saved("lammps.dump"), { columns: "3-5" }, bcc)).toThrow("set skip to 9");
  expect(answer(saved("lammps.dump"), { columns: "3-5", skip: 9 }, bcc)).toEqual([
    "1,1,0,0,0 / 2,1,1.5,1.5,1.5",
    undefined,
  ]);
});

const RED = "5.4, 5.3, 4.3";
const BLUE = "1.25, -0.5, -2.75";
const RECORDS = [
  { name: "red", x: 5.4, y: 5.3, z: 4.3 },
  { z: -2.75, name: "blue", y: -0.5, x: 1.25 },
];

test.each(
  Object.entries({
    "indented records": JSON.stringify(RECORDS, null, 2),
    "records on lines": RECORDS.map((record) => JSON.stringify(record)).join("\n"),
    "records with numeric keys": '{"n":"red","3":5.4,"2":5.3,"1":4.3}\n{"n":"blue","3":1.25,"2":-0.5,"1":-2.75}',
    "records with vectors": JSON.stringify(
      [
        { id: "red", v: [5.4, 5.3, 4.3] },
        { id: "blue", v: [1.25, -0.5, -2.75] },
      ],
      null,
      1,
    ),
    Markdown: "| name | x | y | z |\n|:--|--:|--:|--:|\n| red | 5.4 | 5.3 | 4.3 |\n| blue | 1.25 | -0.5 | -2.75 |",
    "Markdown with years": "name | 2019 | 2020 | 2021\n-|-|-|-\nred | 5.4 | 5.3 | 4.3\nblue | 1.25 | -0.5 | -2.75",
    "a boxed table":
      "+--+\n| n | x | y | z |\n+------+\n| red | 5.4 | 5.3 | 4.3 |\n| blue | 1.25 | -0.5 | -2.75 |\n+------+",
    "vectors between tabs": `red\t[${RED}]\nblue\t[${BLUE}]`,
    "vectors with no quotes": `red,[${RED}]\nblue,[${BLUE}]`,
    "vectors with no brackets": `red,"${RED}"\nblue,"${BLUE}"`,
    "vectors as NumPy prints them": 'name,v\nred,"[ 5.4  5.3\n 4.3 ]"\nblue,[ 1.25 -0.5  -2.75]',
    "a padded title": `Survey 7,,,\nname,x,y,z\nred,${RED}\nblue,${BLUE}`,
    "comments that are no rows": `# made in 2026, by me\nred,${RED}\n# checked\nblue,${BLUE}`,
  }),
)("reads %s with no notice", (_, text) => {
  expect(answer(text)).toEqual([RED_BLUE, undefined]);
});

test.each(["2024Q1", "00M", "3rd", "10-19", "65+"])("%s is a label", (label) => {
  expect(answer(`${label},${RED}`)).toEqual([`${label},1,0,-1`, undefined]);
});

test("a commented header, with any delimiter and letter case", () => {
  for (const header of ["# Z Y X", "# z, y, x", "%z,y,x"])
    expect(answer(`${header}\n4.3,5.3,5.4`, XYZ)).toEqual(["1,0,-1", undefined]);
  expect(answer("x,X,y,z\n0,5.4,5.3,4.3", { columns: "X,Y,Z" })[0]).toBe("0,1,0,-1");
});

test.each([
  ["country,2019,2020,2021\nPeru,7,1,3\nChad,2,9,1", {}, /^line 1: .*header/],
  ["400.5,451.2,499\n0.5,0.1,0.2", {}, /^line 1: .*header/],
  ["0.5,1,1.5\n7,1,3", {}, /^line 1: .*header/],
  ["x,y,z,t,note\n1,2,3,4,a,b\n5,6,7,8,c,d", XYZ, /^line 1: one cell short/],
  ["x,y,z,t\n1.5,2,3,4\n6,7,8\n1,1,1,1", XYZ, /^line 3: has 3 cells, and the header 4/],
  [`name,x,y,z\na,TBC,TBC,TBC\nb,no,no,no\nc,${RED}`, {}, /^lines 2 and 3: .*lacks numbers/],
  [`name,x,y,z\n,mm,mm,mm\nred,${RED}`, {}, /^line 2: skipped/],
  [`name,x,y,z\nred,${RED}\n# checked`, {}, /^line 3: skipped as a comment/],
  [`"12,${RED}\nnail 5",${RED}`, {}, /^line 1: a quote joins/],
  [`a,,,\nb,${RED}`, {}, /^line 1: .*lacks numbers/],
  ["New York 5.4 5.3\nRome 1.5 2 3", {}, /^line 1: /],
  ["a,1,2.5,3\nb,4,0.5,6\n,5,3,9", {}, /^line 3: .*total/],
  ["1.250\t2.500\t3.125\n0,5\t1.500\t2.250", {}, /^lines 1 and 2: read as thousands/],
  [`a,${RED},"[1, 2, 3]"`, {}, /^line 1: column 5 .*columns$/],
  ["# x y z\n1.5 2 3\n4 5 6", { header: true }, /^line 2: .*leave header unset/],
  [`${RED}\n\n[1 rows x 3 columns]`, {}, /^line 3: .*footer/],
  [`${`a,${RED}\n`.repeat(200)}${`#b,${RED}\n`.repeat(7)}`, {}, /^lines 201, 202, 203, 204, 205 and 2 more: /],
  [`é,${RED}`, { charset: "iso-8859-1" }, /^line 1: valid UTF-8/],
  [RED, { charset: "binary" }, /charset is unknown/],
])("has a doubt about case %#", (text, options, pattern) => {
  expect(answer(text, options)[1]).toMatch(pattern);
});

test.each([
  ["1.O,5.4,5.3,4.3", {}, '"1.O" is not'],
  [saved("first-row-missing.csv"), {}, "line 2, column 2: the cell is empty; to keep rows"],
  ["#a,1,2,3\n#b,4,5,6", {}, "set comments to false"],
  ["2024Q1,2024Q2,2024Q3\n1,2,3", {}, "set header to true"],
  ["7,red,1,2,3", {}, "choose the coordinates with columns"],
  ["1,2,3\nSource: us\n4,5,6", {}, "line 2"],
  ["1,2,3", { skip: 1 }, "no numbers after line 1"],
  ['a,"[1,2,3]","[4,5,6]"', {}, "choose one with columns"],
  ["[,[1,2,3],[4,5,6]]", {}, "choose the coordinates with columns"],
  ['a,"[1,2]"', {}, "use helmert"],
  ['a,"[1,2,3]"\nb,"[1 2 ... 3]"', {}, "line 2, column 2: the array was cut short"],
  ['a,"[1,2,3]"\nb,"[1,2,3,4]"', {}, "this has 4"],
  ['{"x":1,"y":2,"z":3}\n{"x":1,"z":3}', {}, "line 2, column 2: the cell is empty"],
  ['{"x":1,"y":2,"z":3}\n{"x":1,"y":null,"z":3}', {}, '"null" is not'],
  ['{"x":1,"y":2,"z":3,"x":4}', {}, "comes twice"],
  ['{"x":1,"y":2 2,"z":3}', {}, "a comma is missing"],
  ['{"v":[1,2,3 4]}', {}, '"3 4" is not'],
  ['[{"x":1,"y":2,"z":3}', {}, "never closed"],
  ['[{"x":1,"y":2,"z":3},[4,5,6]]', {}, "outside the records"],
  [saved("labels-cp1251.csv"), { charset: "russian" }, 'the charset "russian" is unknown'],
])("refuses case %#", (text, options, words) => {
  expect(() => answer(text, options)).toThrow(words);
});

const HEXAGONS = Lattice.named("A2", { coordinates: "helmert" });
const labelsOf = (content, options = {}) => readVectors(content, HEXAGONS, 1e6, options).labels.at(-1);

test.each([
  ["brackets-in-labels.csv", ["Survey 2020 [12]", "batch []"]],
  ["quotes-in-labels.tsv", ["[1] quay", '"Big" mill', "Fe [1 1 0]"]],
  ["semicolons-in-labels.csv", ["Ash, J.; Elm, K.; Oak, L.", "Fir, A.; Yew, B."]],
  ["hash-header.csv", ["quay", "mill"], { columns: "x,y" }],
  ["line-separator.csv", ["upper\u2028quay"]],
  ["utf16-no-mark.csv", ["Омск"]],
  ["numbers-as-labels.csv", ["2019", "2021", "02139"]],
])("%s has the labels %j", (name, labels, options) => {
  expect(labelsOf(saved(name), options)).toEqual(labels);
});

test("a line that is left out has a notice that says how to keep it", () => {
  expect(answer(saved("words-under-header.csv"), {}, HEXAGONS)[1]).toMatch(/^lines 2 and 3: skipped/);
  expect(answer(saved("numbers-as-labels.csv"), {}, HEXAGONS)[1]).toMatch(/left out; to keep it, use append$/);
  expect(answer(",x,y\n0,1.5,2\n1,3,4", {}, HEXAGONS)[1]).toBeUndefined();
});

test("a text with Unicode's line breaks and no others is cut at them", () => {
  expect(labelsOf("a,1,2\u2028b,3,4\u2029c,5,6\n")).toEqual(["a", "b", "c"]);
});

test.each([
  ["units-in-cells.csv", HEXAGONS, /^line 2, column 2: "54%" is not a finite number$/],
  ["typo-in-last-row.csv", HEXAGONS, /^line 4, column 2: "x1.3" is not a finite number$/],
  [
    "too-few-numbers.csv",
    Lattice.named("E8"),
    /has 2 numbers \(columns "lat", "lon"\), but E8 takes 9 .* 8 .*; use a lattice with n = 2, such as A2, .*; or .* n = 1/,
  ],
  [
    "one-short.tsv",
    Lattice.named("BCC", { coordinates: "intrinsic" }),
    /has 2 numbers \(columns "x", "y"\), but BCC takes 3, or 4 in embedded coordinates; use .* A2/,
  ],
  [
    "commented-header.csv",
    Lattice.named("FCC", { coordinates: "helmert" }),
    /; use embedded .*; or .*; or .* columns$/,
  ],
])("%s is refused for its true cause", (name, lattice, message) => {
  expect(() => answer(saved(name), {}, lattice)).toThrow(message);
});

test.each([
  ["cp932", [0x93, 0x8c, 0x87, 0x40], "東①"],
  ["cp949", [0xbc, 0xad], "서"],
  ["CP936", [0xb1, 0xb1], "北"],
  ["cp950", [0xa5, 0x78], "台"],
  ["latin-1", [0x80, 0xe9], "€é"],
  ["iso8859_2", [0xa3], "Ł"],
  ["euc_jp", [0xc5, 0xec], "東"],
  ["mac_roman", [0x8e], "é"],
  ["utf-8-sig", [0xc3, 0xa9], "é"],
])("Python's %s is known", (charset, bytes, label) => {
  expect(answer([...bytes, ...Buffer.from(",1,0,-1")], { charset })).toEqual([`${label},1,0,-1`, undefined]);
});
