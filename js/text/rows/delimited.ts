// A line of CSV and its kin, as a row of cells.
import { cellsOf, joinWords, plainCells } from "../cells.js";
import type { Format } from "../layout.js";
import type { Line } from "../lines.js";
import { newRow, type Row } from "./row.js";

export function rowOf({ text, line }: Line, { delimiter = ",", maxCells, joinsWordsExceptAt }: Format): Row {
  const cut = cellsOf(text, delimiter, maxCells);
  const joinsWords = joinsWordsExceptAt !== undefined && !joinsWordsExceptAt.includes(cut.cells.length);
  return newRow(line, text, joinsWords ? plainCells(joinWords(cut.cells)) : cut);
}
