// Ordinary tables, written by Papa Parse, whose answers Papa Parse reads back. None may be refused.
import { Lattice } from "coxeter-lattice";
import Papa from "papaparse";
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
    const { data } = Papa.parse(answer.slice(0, -1), { delimiter, newline: "\n" });
    if (JSON.stringify(data) !== JSON.stringify(expected)) expect(data, context).toEqual(expected);
  }
}

test("every cell comes back in its row and column, beside the point of the named columns", () => checkTables(1500, 1));
test("and so in many more tables", { tags: "slow" }, () => checkTables(20_000, 2));

function checkLongCell(length) {
  const cell = 'a "b",\r\n'.repeat(length / 8);
  const text = Papa.unparse(
    [
      ["n", "x", "y"],
      [cell, "0", "0"],
      ["c", "0", "0"],
    ],
    { newline: "\n" },
  );
  expect(
    answerOf(text, { hexagons: 1, append: "bin" }).text ===
      `${text.replace("y\n", "y,bin\n").replaceAll("0,0", "0,0,0")}\n`,
  ).toBe(true);
}

test.each([1000, 100_000])("a cell of %i characters may have line breaks and quotes", checkLongCell);
test("and so may a cell of three million", { tags: "slow" }, () => checkLongCell(3_000_000));

test("a piece may end anywhere in a row", () => {
  const row = '"é ""x""\r\ny" ,1.5,2\r\n';
  for (let shift = 0; shift <= row.length + 1; shift++) {
    const header = `n${"n".repeat(2 ** 16 - 7 - shift)},x,y`;
    const { text } = answerOf(`${header}\r\n${row}${row}`, { hexagons: 9, append: "bin" });
    expect(text.slice(header.length)).toBe(`,bin\n${`${row.slice(0, -2)},0\n`.repeat(2)}`);
  }
});
