// The grammar of docs/tables.md: what gives the same answer as a clean file, and what is refused.
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { answerOf } from "../test/tables.js";

const saved = (name) => readFileSync(`js/table/testdata/${name}`);
const PLANE = { lattice: "A2", coordinates: "helmert", append: "coefficients" };
const A2 = { coordinates: "embedded" };

/** Returns the first coefficient of each row. Those of (2.9, 0.1), (1.3, 0.1) and (0.1, 0.2) are 2, 1 and 0. */
function keysOf(content, fields = {}) {
  const { text } = answerOf(content, { ...PLANE, ...fields });
  const [delimiter] = /.(?=coefficient_2\n)/.exec(text);
  return parse(text, { delimiter, from: 2, bom: true, relax_quotes: true }).map((cells) => cells.at(-2));
}

const CLEAN = "site,x,y\nweir,2.9,0.1\nford,1.3,0.1\n";
const RECORDS = [
  { site: "weir", x: 2.9, y: 0.1 },
  { y: 0.1, site: "ford", x: 1.3 },
];
const withCommas = (delimiter) => CLEAN.replaceAll(",", delimiter).replaceAll(".", ",");

test.each(
  Object.entries({
    tabs: CLEAN.replaceAll(",", "\t"),
    spaces: CLEAN.replaceAll(",", "   ").replaceAll("\n", " \n "),
    "spaces after commas": CLEAN.replaceAll(",", ", "),
    "semicolons and decimal commas": withCommas(";"),
    "tabs and decimal commas": withCommas("\t"),
    "quoted decimal commas": 'site,x,y\nweir,"2,9","0,1"\nford,"1,3","0,1"',
    CRLF: CLEAN.replaceAll("\n", "\r\n"),
    CR: CLEAN.replaceAll("\n", "\r"),
    CRCRLF: CLEAN.replaceAll("\n", "\r\r\n"),
    "mixed line ends": CLEAN.replace("\n", "\r\n"),
    "a byte-order mark": `\ufeff${CLEAN}`,
    "UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le"),
    "big-endian UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le").swap16(),
    titles: `Survey of 3 May 2026\nRun,7\n\n${CLEAN}`,
    "a padded title": `Survey,,\n,,\n${CLEAN},,\n`,
    "Excel's hint": `sep=;\n${withCommas(";")}`,
    comments: `# a;1;2\n# by me, at home\n${CLEAN.replace("ford", "# moved\nford")}`,
    "names in capitals": CLEAN.toUpperCase(),
    "a delimiter after each row": CLEAN.replaceAll("1\n", "1,\n"),
    "a delimiter after the header": CLEAN.replace("y\n", "y,\n"),
    pandas: ",x,y\n0,2.9,0.1\n1,1.3,0.1\n",
    "R's write.csv": '"","x","y"\n"1",2.9,0.1\n"2",1.3,0.1\n',
    "R's write.table": '"site" "x" "y"\n"1" "" 2.9 0.1\n"2" "old ford" 1.3 0.1\n',
    NumPy: "# x y\n2.9e+00 1.0e-01\n1.3e+00 1.0e-01\n",
    "NumPy, with commas in its header alone": "# x,y\n2.9 0.1\n1.3 0.1\n",
    "pasted numbers": "x,y\n\u00a02.9\u200e,−0.1\n+1.3,.1",
    "JSON records": JSON.stringify(RECORDS, null, 2),
    "JSON lines": RECORDS.map((record) => `${JSON.stringify(record)}\r\n`).join(""),
  }),
)("a table with %s is read as a clean one", (_, content) => {
  for (const columns of [undefined, "x,y"]) expect(keysOf(content, { columns })).toEqual(["2", "1"]);
});

test.each([
  ["[[2.9, 0.1],\n [1.3, 0.1]]", {}],
  ["[2.9, 0.1]\n[1.3, 0.1]", {}],
  ["Survey\nweir,2.9,0.1\nford,1.3,0.1", {}],
  ['site,v\nweir,"[2.9, 0.1]"\nford,"[1.3,0.1]"', {}],
  ['{"id":7,"v":[2.9,0.1]}\n{"id":8,"v":[1.3,0.1]}', { columns: "V" }],
  [",0,1\n0,2.9,0.1\n1,1.3,0.1", {}],
  ["0,1,2,3\n7,2.9,0.1,7\n7,1.3,0.1,7", { columns: "2-3", header: "true" }],
  ["2024,2025\n2.9,0.1\n1.3,0.1", { columns: "2024,2025" }],
  ["2024,2025\n2.9,0.1\n1.3,0.1", { header: "true" }],
  ["2 2\nweir 2.9 0.1\nford 1.3 0.1", { skip: "1" }],
  [CLEAN.replaceAll(",", "|"), { delimiter: "|" }],
  ["[1] weir,2.9,0.1\n[2] ford,1.3,0.1", { delimiter: "comma" }],
  ["x,y\n2.9,0.1\n#0.1,0.2\n1.3,0.1", {}],
  ["x,y\n2.9,0.1\n1.3,0.1\n#7,8,9", {}],
  [`${CLEAN}#dam,0.1,0.2`, { comments: "true" }],
  ["#weir,2.9,0.1\n%ford,1.3,0.1", {}],
  ["x;y\n2,900;0\n1,300;0", {}],
  ["x;y\n2.900;0.1\n1.300;0.1", {}],
  ['x,y\n"2,900.0",100\n1 300,100', { scale: 1000 }],
  ["x;y\n2.900;100\n1'300;100", { scale: 1000, decimal: "comma" }],
  ['x,y\n"2,90,000",0\n"130,000",0', { scale: 1e5, decimal: "." }],
])("%j with %j", (content, fields) => expect(keysOf(content, fields)).toEqual(["2", "1"]));

test.each([
  ["hash-labels.csv", {}, ["2", "1", "0"]],
  ["total.csv", {}, ["2", "1", ""]],
  ["years.csv", { columns: "2,3" }, ["2"]],
  ["three-decimals.tsv", { decimal: ",", scale: 20 }, ["2", "2"]],
  ["pandas-default.csv", A2, ["1", "2"]],
  ["pandas-index.csv", A2, ["1", "2"]],
  ["r-write-csv.csv", A2, ["1", "2"]],
  ["r-write-table.txt", A2, ["1", "2"]],
])("%s with %j", (name, fields, keys) => expect(keysOf(saved(name), fields)).toEqual(keys));

test("pandas's numbered names are a header from four columns up", () => {
  const { text } = answerOf("0,1,2,3\n0.5,0,0,-0.5", { lattice: "A3", append: "bin" });
  expect(text).toBe("0,1,2,3,bin\n0.5,0,0,-0.5,0\n");
});

test.each([
  ["windows-1251", saved("windows-1251.csv"), "Тверь"],
  ["windows-1252", Buffer.from("\x80\xe9,0,0", "latin1"), "€é"],
  ["euc-kr", Buffer.from("\x8c\x63,0,0", "latin1"), "똠"],
  ["shift_jis", Buffer.from("\ufeffZoë,0,0"), "Zoë"],
])("charset %s keeps the label, and gives Excel its mark", (charset, content, label) =>
  expect(answerOf(content, { ...PLANE, charset }).text).toMatch(new RegExp(`^\ufeff.*\n${label},`)),
);

describe("a row that lacks its coordinates", () => {
  test.each(["a,,", "a,NA,1", "#N/A,#DIV/0!,", ",mm,1/s", "a,TBC,TBC", "Source: us", "Source: us, you, and them, too"])(
    "comes back, as with %s",
    (row) => {
      for (const at of [1, 2, 3]) {
        const table = CLEAN.split("\n").toSpliced(at, 0, row).join("\n");
        expect(keysOf(table)).toEqual(["2", "1"].toSpliced(at - 1, 0, ""));
        expect(answerOf(table, PLANE)).toEqual({
          text: expect.stringContaining(row),
          notice: `line ${at + 1}: this row lacks a coordinate, and so was not decoded`,
        });
      }
    },
  );

  test("may start with Excel's #N/A", () => expect(keysOf("x,y\n#N/A,1\n2.9,0.1")).toEqual(["", "2"]));

  test("may fill the first rows, if the columns are named", () =>
    expect(keysOf(`site,x,y\n${"a,,\n".repeat(300)}b,2.9,0.1`, { columns: "x,y" }).slice(-2)).toEqual(["", "2"]));

  test.each([3, 682, 683, 684, 5000])("is the total after %i rows, but only if that is last", (count) => {
    const rows = "a,1.3,0.1\n".repeat(count);
    expect(keysOf(`n,x,y\n${rows}Grand total,2.9,0.1\nSource: us`).slice(-3)).toEqual(["1", "", ""]);
    expect(keysOf(`n,x,y\n${rows}Total,2.9,0.1\nb,0,0`).slice(-3)).toEqual(["1", "2", "0"]);
    expect(keysOf(`n,x,y\n${rows}Total,2.9`).slice(-2)).toEqual(["1", ""]);
    expect(() => keysOf(`n,x,y\n${rows}Total,2.9\nb,0,0`)).toThrow(`line ${count + 2}: this has 2 cells`);
  });
});

test("a column that the summary uses is no coordinate, unless too few are left", () => {
  const summary = (content, list, more) =>
    answerOf(content, { hexagons: 9, summary: list, ...more }).text.split("\n")[1];
  expect(summary(saved("unnamed-coordinates.csv"), "mean:price")).toBe("0,0,0,15");
  expect(summary("x,y\n1,2\n1,3", "mean:y")).toBe("0,0,0,2.5");
  expect(summary(saved("thousands.csv"), "mean:price", { decimal: "," })).toBe("0;0;0;1075");
});

test("a long id in JSON keeps its digits", () => {
  const { text } = answerOf(
    '{"id":12345678901234567891,"n":"a: 12345678901234567","v":[0.12345678901234567,0]}',
    PLANE,
  );
  expect(text).toContain('\n12345678901234567891,a: 12345678901234567,"[0.12345678901234566,0]",0,0');
});

const LATE = "a,1.3,0.1\n".repeat(300);

test.each([
  [saved("shifted-row.csv"), { columns: "x,y" }, /^line 3: this has 5 cells, and the table 4/],
  [saved("windows-1251.csv"), {}, /^line 1: .* set charset .* windows-1252/],
  [saved("stray-quotes.csv"), {}, /^line 2: a quoted cell holds the row/],
  [saved("three-decimals.tsv"), {}, /^line 2, column 2: .* set decimal/],
  [saved("two-marks.csv"), { columns: "x,y" }, /^line 2, column 2: .* set decimal/],
  [saved("thousands.csv"), { append: undefined, summary: "mean:price" }, /^line 2, column 4: .* set decimal/],
  ["x\ty\n0.5\t1\n0,5\t1", {}, /^line 3: .* set decimal/],
  [`${LATE}b,"1,3",0`, {}, /^line 301, column 2: .* set decimal/],
  [Buffer.from(`${LATE}\xe9,0,0`, "latin1"), {}, /^line 301: .* set charset/],
  [Buffer.from(`${CLEAN}\xc3`, "latin1"), {}, /^line 4: .* set charset/],
  [Buffer.from(CLEAN, "utf16le"), {}, /^line 1: .* set charset to utf-16le/],
  [CLEAN, { charset: "utf-8-sig" }, /is unknown; set charset/],
  [`n,x,y\n"a\nb\n\nc",1,2\nd,1.O,2`, {}, /^line 6, column 2: "1.O" is not a finite number$/],
  [`${CLEAN}a,1.O,2.O`, {}, /^line 4, column 2: "1.O"/],
  [`${CLEAN}a,x1.3,0.1`, {}, /^line 4, column 2: "x1.3"/],
  [`${CLEAN}a,NA,1/3`, {}, /^line 4, column 3: "1\/3"/],
  [`${CLEAN}a,inf,inf`, {}, /^line 4, column 2: "inf"/],
  [`${CLEAN}a,1,1e17`, {}, /^line 4, column 3: the cell is 100000000000000000/],
  [`${CLEAN}a,$410,12%`, {}, /^line 4, column 2: .* without the sign of its unit/],
  [`${CLEAN}a,1`, {}, /^line 4: this has 2 cells/],
  [`${CLEAN}a;1;2\nb,1,2`, { delimiter: "," }, /^line 4: this has numbers, but not the delimiter/],
  [`${CLEAN}a;1;2\nb,1,2`, {}, /set delimiter/],
  [`${CLEAN}"Big" mill,1,2\nb,1,2`, {}, /^line 4: a cell starts with a quote/],
  [`${LATE}"Big mill,1,2\nb,1,2`, {}, /^line 301: a cell starts with a quote/],
  ["2 2\nweir 2.9 0.1\nford 1.3 0.1", {}, /^line 1: .* set skip to 1$/],
  ["country,2019,2020\nPeru,7,1", {}, /^line 1: .* set header/],
  ["0,1\n2.5,1", {}, /^line 1: .* set header/],
  ["x,y,z\n1,2,3", {}, /^line 2: a row has 3 numbers \(columns "x", "y", "z"\).* use embedded .* set columns/],
  ["id,site,x\n1,a,3", {}, /^line 2: it is not clear .* set columns/],
  ['x,y,v\n1,2,"[1,2]"', {}, /^line 2: it is not clear/],
  ['n,v\na,"[1,2]"\nb,"[1,2,3]"', {}, /^line 3, column 2: .* not a JSON array of 2/],
  ["x,y\n1,2", { lattice: "E8" }, /^line 2: a row has 2 numbers .* but E8 takes 8/],
  [CLEAN, { columns: "x,z" }, /^there is no column "z"; set columns from among "site", "x", "y"/],
  [CLEAN, { columns: "x,2" }, /chosen twice/],
  [CLEAN, { columns: "x" }, /has 1 coordinate, .* set columns to 2/],
  ["x,X,x,y\n1,2,3,4", { columns: "x,y" }, /two columns are named "x"/],
  ["n,x,y\na,,\nb,NA,", { columns: "x,y" }, /^line 2: no row has its coordinates/],
  ["", {}, /no numbers/],
  [CLEAN, { skip: "9" }, /no numbers/],
  [CLEAN, { delimiter: '"' }, /set delimiter/],
  [CLEAN, { decimal: ";" }, /set decimal/],
  ["[[1.5 2.5 3.5 4.5]\n [1.5 2.5 3.5 4.5]]", {}, /^line 1: .* save it as/],
  ["array([[1.5, 2.5, 3.5, 4.5]])", {}, /^line 1: .* save it as/],
  ["     [,1] [,2]\n[1,]  5.4  5.3", {}, /save it as/],
  ["ans =\n\n   1.0e+03 *\n\n 0.001 0.002", {}, /^line 3: .* save it as/],
  ["{{5.4, 5.3}}", {}, /save it as/],
  ["[[1,2],\n[3,4],\n[5]]", {}, /^row 3: this has 1 cell/],
  ['[{"x":1,"y":2},[3,4]]', {}, /^row 2: the rows must be all arrays/],
  ['{"x":1,"y":2}\n\n{"x":1 "y":2}', {}, /^line 3: this starts like JSON/],
])("refusal %#", (content, fields, message) => expect(() => keysOf(content, fields)).toThrow(message));

test("a key that first comes after the head is refused, and not dropped", () => {
  const record = `{"n":"${"a".repeat(2 ** 12)}","x":1,"y":2}\n`;
  expect(() => keysOf(`${record.repeat(1100)}{"x":1,"y":2,"late":3}`)).toThrow(/^line 1101: the key "late" comes late/);
});

test.each([
  ["rows", "0,0\n".repeat(51), "100 numbers"],
  ["rows without coordinates", `0,0\n${"a,\n".repeat(50)}`, "100 numbers"],
  ["empty lines", `0,0${"\n".repeat(201)}`, "200 cells"],
  ["labels", `0,0${",a".repeat(70)}\n`.repeat(3), "200 cells"],
  ["the cells of one line", `0,0${",a".repeat(100)}`, "100 delimiters"],
  ["JSON values", `[${"[],".repeat(100)}[]]`, "200 cells"],
])("%s count towards a host's limit", (_, content, message) => {
  expect(answerOf("0,0\n".repeat(50), PLANE, { maxNumbers: 100 }).text.split("\n")).toHaveLength(52);
  expect(() => answerOf(content, PLANE, { maxNumbers: 100 })).toThrow(message);
});

test("records that share few keys cannot make a vast table", () => {
  const records = Array.from({ length: 4200 }, (_, i) => ({ x: 1, y: 2, [`k${i}`]: "" }));
  expect(() => keysOf(JSON.stringify(records))).toThrow("2^24 cells empty");
});

test.each([
  ["=1+1", "'=1+1"],
  ['" @a"', `"' @a"`],
  ["-2+3", "'-2+3"],
  ["+44 20 7946 0958", "'+44 20 7946 0958"],
  ["-5.2%", "-5.2%"],
  ["-$3.00", "-$3.00"],
  ["-inf", "-inf"],
])("the label %s comes back as %s", (label, back) => {
  const table = `"a ""b""",n,x,y\n"c,d" ,${label},0,0`;
  const lastLine = (fields) => answerOf(table, { ...PLANE, columns: "x,y", ...fields }).text.split("\n")[1];
  expect([lastLine({}), lastLine({ guard: "false" })]).toEqual([`"c,d" ,${back},0,0,0,0`, `"c,d" ,${label},0,0,0,0`]);
});
