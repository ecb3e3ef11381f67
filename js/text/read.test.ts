import { Lattice } from "coxeter-lattice";
import { expect, test } from "vitest";
import { seeded } from "../../bench/inputs.js";
import { pointsOf, readVectors } from "../test/tables.js";
import { TextError } from "./error.js";

const A2 = Lattice.named("A2");
const read = (text) => readVectors(text, A2, 1000);
const CLEAN = [1.5, -2, 3, 0.25, 5000, -0.006];

const SAME = {
  commas: "1.5,-2,3\n0.25,5000,-0.006\n",
  "commas and spaces": " 1.5, -2 , 3\n0.25,\t5000, -0.006",
  tabs: "1.5\t-2\t3\n0.25\t5000\t-0.006",
  "aligned spaces": "   1.5    -2     3  \n  0.25  5000 -0.006",
  "tabs and spaces": "1.5 -2\t3\n0.25\t5000 -0.006",
  "no-break spaces": "1.5\u00a0-2\u00a03\n0.25\u20095000 -0.006",
  semicolons: "1.5;-2;3\n0.25;5000;-0.006",
  "semicolons, decimal commas": "1,500;-2;3\n0,25; 5000; -6,0E-3",
  "tabs, decimal commas": "1,500\t-2\t3\n0,25\t5000\t-0,006",
  "spaces, decimal commas": "1,5 -2 3\n0,25 5000 -0,006",
  "quoted decimal commas": '"1,5",-2,3\n"0,25",5000,"-0,006"',
  quoted: '"1.5","-2","3"\n"0.25", "5000", \'-0.006\'',
  "CRLF, a mark and blank rows": "\ufeff\r\n1.5,-2,3\r\n,,\r\n  \r\n0.25,5000,-0.006\r\n\r\n",
  "CR and Ctrl-Z": "1.5,-2,3\r0.25,5000,-0.006\r\x1a",
  header: "x1,x2,x3\n1.5,-2,3\n0.25,5000,-0.006",
  "numbered header": "axis 1,axis 2,axis 3\n1.5,-2,3\n0.25,5000,-0.006",
  "title, header and units": "Run 7 of the survey, 2026-03-01,,\n\nx,y,z\n[mm],[mm],[mm]\n1.5,-2,3\n0.25,5000,-0.006",
  "title with a year first": "2026 results\n-----\n1.5 -2 3\n0.25 5000 -0.006",
  "Excel's sep line and padding": 'sep=;\n"x\n(mm)";y;z;;\n1,5;-2;3;;\n0,25;5000;-0,006;;',
  Markdown: "```json\n[[1.5,-2,3],[0.25,5000,-0.006]]\n```",
  comments: "# 1 2 3\n1.5 -2 3\n% more\n0.25 5000 -0.006",
  exponents: "+15e-1,-2.,3.0D+00\n.25,5E3,-6e-03",
  "Unicode minus": "1.5,−2,3\n0.25,5000,\u200e–6e−3",
  JSON: "[[1.5,-2,3],[0.25,5000,-0.006]]",
  "indented JSON": JSON.stringify([CLEAN.slice(0, 3), CLEAN.slice(3)], null, 2),
  "JSON lines": '[1.5,-2,3]\n["0.25","5000","-0.006"]',
  tuples: "[(1.5, -2, 3), (0.25, 5000, -0.006),]",
  "NumPy print": "[[ 1.5e+00 -2.0e+00\n   3.0e+00]\n [ 2.5e-01  5.0e+03\n  -6.0e-03]]",
  "NumPy repr": "y = np.array([[1.5, -2., 3.],\n       [0.25, 5000., -0.006]], dtype=float32)",
  "NumPy scalars": "[[np.float64(1.5), np.int64(-2), 3], [0.25, 5000, np.float64(-0.006)]]",
  PyTorch: "tensor([[1.5, -2, 3],\n [0.25, 5000, -0.006]], device='cuda:0')",
  MATLAB: "A = [1.5 -2 3; 0.25, 5000, -0.006];",
  "MATLAB on lines": "A = [\n1.5 -2 3\n0.25 5000 -0.006\n];",
  "a blank first column": ",x,y,z\n,1.5,-2,3\n,0.25,5000,-0.006",
  fractions: "3/2 -2/1 3\n1/4 5000 -3/500",
  "thousands, beside decimal points": '1.5,-2,3\n0.25,"5,000",-0.006',
  "thousands, beside decimal commas": "1,5;-2;3\n0,25;5.000;-0,006",
  "thousands in spaces": "1,5;-2;3\n0,25;5\u202f000,0;-0,006",
  "Swiss thousands": "1.5;-2;3\n0.25;5'000;-0.006",
  "a title of two words": "My data\n1.5 -2 3\n0.25 5000 -0.006",
  "units with digits": "f,v,k\n[1/s],m/s^2,[-]\n1.5,-2,3\n0.25,5000,-0.006",
  "a column without a unit": "n,x,y\n,mm,mm\n1.5,-2,3\n0.25,5000,-0.006",
  Mathematica: "Out[3]= {{3/2, -2, 3.`},\n {0.25`16., 5.*^3, -6.*^-3}}",
  "R, in blocks": "     [,1] [,2]\n[1,] 1.50   -2\n[2,] 0.25 5000\n       [,3]\n[1,]  3.000\n[2,] -0.006",
  "R, with names": "        x    y      z\n[1,] 1.50   -2  3.000\n[2,] 0.25 5000 -0.006",
  "pandas print": "      0     1      2\n0  1.50    -2  3.000\n1  0.25  5000 -0.006",
  "pandas, filtered and saved twice": "Unnamed: 0,x,y,z\n7,1.5,-2,3\n3,0.25,5000,-0.006",
  labels: 'id,x,y,z,note\na,1.5,-2,3,\nb,0.25,5000,-0.006,"so, so"',
  "MATLAB display":
    "ans =\n\n   1.0e+03 *\n\n    0.001500   -0.002000    0.003000\n    0.000250    5.000000   -0.000006\n",
};

test.each(Object.entries(SAME))("reads %s as the clean file", (_, text) => {
  expect([...read(text).values]).toEqual(CLEAN);
});

test.each(["[1.5 -2\n 3]", "[\n 1.5,\n -2,\n 3\n]", "(1.5, -2, 3)"])("reads the lone vector %j", (text) => {
  expect([...read(text).values]).toEqual([1.5, -2, 3]);
});

test("reads every encoding", () => {
  const text = `µm\r\n${SAME["no-break spaces"].replace("\u2009", " ")}`;
  const wide = (content) => Buffer.from(content, "utf16le");
  const marked = `\ufeff${text}`;
  for (const bytes of [
    Buffer.from(marked),
    Buffer.from(text, "latin1"),
    wide(text),
    wide(marked),
    wide(text).swap16(),
    wide(marked).swap16(),
  ]) {
    expect([...readVectors(bytes, A2, 1000, {}).values]).toEqual(CLEAN);
  }
});

test("says which lines were read, and how many were skipped", () => {
  expect(read("title\nx,y,z\n\n1,2,3\n# note\n4,5,6")).toMatchObject({ lines: [4, 6], skipped: 3 });
});

test.each([
  ["1,2,3\n4,,6", 2, 2, "empty"],
  ["1,2,3\n4,5,", 2, 3, "empty"],
  ["1\t\t2\t3", 1, 2, "empty"],
  ["\t2\t3\n4\t5\t6", 1, 1, "empty"],
  ["\t\t3\n4\t5\t6", 1, 1, "empty"],
  ["1,2,3\n\n4,5", 3, 3, "must have 3 numbers, but this has 2"],
  ["1,2\n3,4", 1, 3, "use helmert coordinates"],
  ["7\n1,2,3", 1, 2, "set skip to 1"],
  ["1,5,2,5,3,5", 1, 4, "has 6 numbers"],
  ['1,"2,345",3', 1, 2, "write 2.345 or 2345"],
  ["1\t2\t3,000", 1, 3, "ambiguous"],
  ["1,5;2;3\n1.23;2;3", 2, 1, "ambiguous"],
  ["1.500;2,000;3", 1, 2, "ambiguous"],
  ['"1,234.5","2,5",3', 1, 2, "ambiguous"],
  ['4,5,6\n"1,23.5",2,3', 2, 1, "is not"],
  ["1.23.456;2;3\n4;5;6", 1, 1, "is not"],
  ["1,1/0,3", 1, 2, "is not"],
  ["{{1,2,3]}", 1, 4, "closes nothing"],
  ["[1,] 1 2\n[2,] 3 4", 1, 3, "use helmert"],
  ["[1,] 1 2 NA", 1, 3, '"NA" is not'],
  ['[1,] 1 2 3\n [ reached getOption("max.print") -- omitted 9 rows ]', 2, 1, "no row"],
  ["[1,] 1 2\n[2,] 3 4\n  [,3]\n[2,] 5", 4, 1, "not those of the first"],
  ["1.O,2,3\n4,5,6", 1, 1, '"1.O" is not'],
  ["1,2 x,3\n4,5,6", 1, 2, '"2 x" is not'],
  ["abc,def,3\n4,5,6", 1, 1, '"abc" is not'],
  ["1 mm,2 mm,3 mm\n4,5,6", 1, 1, '"1 mm" is not'],
  ["1 mm 2 mm 3 mm\n4 5 6", 1, 4, "columns"],
  ["x=1,y=2,z=3\n4,5,6", 1, 1, '"x=1" is not'],
  ["１,２,３\n4,5,6", 1, 1, "is not"],
  ["?,?,?\n4,5,6", 1, 1, "is not"],
  ["a,1,2,3\n4,5,6", 1, 4, "columns"],
  ["NaN,NaN,NaN\n4,5,6", 1, 1, "NaN"],
  ["#N/A,#N/A,#N/A\n4,5,6", 1, 1, "#N/A"],
  ["1,2,3\nx,y,z\n4,5,6", 2, 1, '"x" is not'],
  ["1,0x10,3", 1, 2, "0x10"],
  ["1,10²,3", 1, 2, "10²"],
  ["1,2,1e999", 1, 3, "finite"],
  ['1,2,"3\n4,5,6', 1, 3, "never closed"],
  ["[[1 2 3]\n ...\n [4 5 6]]", 2, 1, "cut short"],
  ["[[1,2,3],[4,5,6]", 1, 1, "never closed"],
  ["[1,2,3]]", 1, 1, "closes nothing"],
  ["[[1,2,3],[],[4,5,6]]", 1, 1, "this has 0"],
  ["[1,,2,3]", 1, 2, "empty"],
  ["[1,null,3]", 1, 2, "null"],
  ["[1,[2,3]]", 1, 2, "only numbers"],
  ["[1 2 3\n4 5\n6]", 2, 3, "this has 2"],
  ["[1 2\n3\n4 5 6]", 3, 4, "has 6 numbers"],
  ["[1,2,3]\n4,5,6", 2, 1, "outside"],
  [`${"[".repeat(100)}1`, 1, 1, "nest"],
  ["x,y,z\n", 1, 1, "no numbers"],
  ["PK\x03\x04\0\0", 1, 1, "not text"],
  ["1,2,3\n".repeat(334), 334, 1, "limit is 1000"],
])("refuses %j at line %i, column %i", (text, line, column, words) => {
  expect(() => read(text)).toThrow(expect.objectContaining({ line, column, message: expect.stringContaining(words) }));
});

test("a value that the library refuses is placed too", () => {
  expect(() => pointsOf("x,y,z\n1,2,3\n\n4,1e17,6", A2)).toThrow(
    /^line 4, column 2: the cell is 100000000000000000; .* 1e12/,
  );
});

function fuzz(trials) {
  const random = seeded(7);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const pieces = [...",;\t \n\r\"'[](){}/=.-−e#%x0179\ufeff", "", "", "...", "NaN", "np.array("];
  const outcomes = { read: 0, refused: 0 };
  for (let trial = 0; trial < trials; trial++) {
    let text = pick(Object.values(SAME));
    for (let edits = 1 + (trial % 4); edits > 0; edits--) {
      const at = Math.floor(random() * text.length);
      text = text.slice(0, at) + pick(pieces) + text.slice(at + pick([0, 0, 1, 3]));
    }
    const lines = text.split(/\r\n|\n|\r/);
    let table: ReturnType<typeof read>;
    try {
      table = read(text);
    } catch (error) {
      if (!(error instanceof TextError && error.line <= lines.length && error.column >= 1))
        throw new Error(`${error} for ${JSON.stringify(text)}`);
      outcomes.refused++;
      continue;
    }
    outcomes.read++;
    const lost = lines.some(
      (line, i) => /^-?\d[\d.]*([,; \t]-?\d[\d.]*){2}$/.test(line) && !table.lines.includes(i + 1),
    );
    if (lost || table.values.length !== 3 * table.lines.length || !table.values.every(Number.isFinite))
      expect.fail(JSON.stringify(text));
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(0.075 * trials);
}

test("damaged text is read whole or refused with a place, and never loses a clean row", () => fuzz(2000));
test("so is far more of it", { tags: "slow" }, () => fuzz(40_000));

const PIECES = [
  "1",
  ",",
  " ",
  "\n",
  '"',
  "[",
  "a",
  "1,",
  "1 ",
  '"",',
  "1.",
  "a=",
  "\t",
  "#\n",
  "1,000",
  ',"a\n',
  ', "',
  "a ",
  "[,1]",
  "[1,] 1\n",
  "1/",
  "1`",
  "{",
  "1,2,3,a\n",
  " \t",
  "1,000,",
  "|",
  "| 1 ",
  "-",
  ",[1",
  ',"[1]"',
  '"a":',
  '\\"',
  " [",
];

function expectRefusals(piece, length) {
  for (const start of ["", "1,2,3\n", "[[1,2,3],", "1 2 3\n", "[1,] 1 2 3\n", 'x,y,z\n"a",1,', '{"x":', '{"x":["']) {
    expect(() => read(`${start}${piece.repeat(length / piece.length)}1x`), start).toThrow(TextError);
  }
}

test.each(PIECES)("100 kB of %j ends in a refusal", (piece) => expectRefusals(piece, 1e5));
test.each(PIECES)("so does a megabyte of %j", { tags: "slow" }, (piece) => expectRefusals(piece, 1e6));
