import { expect, test } from "vitest";
import { seeded } from "../../bench/inputs.js";
import { plainNumber } from "./number.js";

test("a plain number has the bits that Number() gives, at any length", () => {
  const random = seeded(3);
  const digits = (most) =>
    Array.from({ length: Math.floor(random() * most) }, () => Math.floor(10 * random())).join("");
  const cells = Array.from({ length: 20_000 }, (_, i) => `${["", "-", "+"][i % 3]}${digits(11)}.${digits(11)}`);
  const wrong = cells.filter((cell) =>
    [plainNumber(cell, "."), plainNumber(cell.replace(".", ","), ",")].some((value) => !Object.is(value, Number(cell))),
  );
  expect(wrong).toEqual([]);
});

test.each(["", "-", "1.2.3", "1..", "1.2.", "1,2", "--1", "1-", "0x1f", "1 ", "1:", "1/"])(
  "%j is no plain number",
  (cell) => expect(plainNumber(cell, ".")).toBeNaN(),
);
