// Ordinary tables, which another CSV library writes, and whose answers it reads back. None may be refused.
import { Lattice } from "coxeter-lattice";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { expect, test } from "vitest";
import { ordinaryTables } from "../test/ordinary-tables.js";
import { answerOf } from "../test/tables.js";

function checkTables(count, seed) {
  for (const { text, cells, delimiter, coordinates, columns } of ordinaryTables(count, seed)) {
    const n = coordinates.length;
    const lattice = new Lattice(n, 1, { coordinates: "intrinsic" });
    const context = `columns=${columns}\n${text.slice(0, 600)}`;
    const fields = { n, m: 1, coordinates: "intrinsic", columns, append: "coefficients", guard: "false" };
    let answer: string;
    try {
      answer = answerOf(text, fields).text;
    } catch (error) {
      expect.fail(`${error.message}\n${context}`);
    }
    const expected = cells.map((row, line) => {
      if (line === 0) return [...row, ...coordinates.map((_, i) => `coefficient_${i + 1}`)];
      const vector = coordinates.map((column) => Number.parseFloat(row[column].replace(",", ".")));
      return [
        ...row,
        ...(vector.some(Number.isNaN) ? Array(n).fill("") : Array.from(lattice.decode(vector).coefficients, String)),
      ];
    });
    const data = parse(answer, { delimiter, record_delimiter: "\n" });
    if (JSON.stringify(data) !== JSON.stringify(expected)) expect(data, context).toEqual(expected);
  }
}

test("every cell comes back in its row and column, beside the point of the named columns", () => checkTables(1500, 1));
test("and so in many more tables", { tags: "slow" }, () => checkTables(20_000, 2));

function checkLongCell(length) {
  const cell = 'a "b",\r\n'.repeat(length / 8);
  const text = stringify(
    [
      ["n", "x", "y"],
      [cell, "0", "0"],
      ["c", "0", "0"],
    ],
    { eof: false },
  );
  expect(
    answerOf(text, { hexagons: 1, append: "bin" }).text ===
      `${text.replace("y\n", "y,bin\n").replaceAll("0,0", "0,0,0")}\n`,
  ).toBe(true);
}

test.each([1000, 100_000])("a cell of %i characters may have line breaks and quotes", checkLongCell);
test("and so may a cell of three million", { tags: "slow" }, () => checkLongCell(3_000_000));

test("a piece may end anywhere in a row, or in a character", () => {
  const row = '"é ""x""\r\ny" ,1.5,"2"\r\n';
  // Only the text after the head is parsed piece by piece.
  const filler = `${"n".repeat(2 ** 12)},1,2\r\n`.repeat(2 ** 10);
  const table = `n,x,y\r\n${filler}${row.repeat(5000)}`;
  const expected = `n,x,y,bin\n${filler.replaceAll("\r", ",0")}${`${row.slice(0, -2)},0\n`.repeat(5000)}`;
  expect(
    answerOf(table, { hexagons: 9, append: "bin" }, { pieceBytes: 2 * Buffer.byteLength(row) + 1 }).text === expected,
  ).toBe(true);
  const short = Buffer.from(`\ufeffTitle\r\nn,x,y\r\n${row}`, "utf16le");
  const fields = { hexagons: 9, skip: "1" };
  expect(answerOf(short, fields, { pieceBytes: 1 })).toEqual(answerOf(short, fields));
});
