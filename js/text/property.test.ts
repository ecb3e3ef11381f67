// Random tables in random dialects. The reader must give back the numbers that were written, or say that it may not have.
import { expect, test } from "vitest";
import { seeded } from "../../bench/inputs.js";
import { readVectors } from "../test/tables.js";
import { TextError } from "./error.js";

const random = seeded(19);
const below = (limit) => Math.floor(random() * limit);
const pick = (list) => list[below(list.length)];
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

const PLAIN_LABELS = ["red", "New York", "Zoë", "2024Q1", "00M", "2026-03-01", "O'Neil", "a_b", "x9"];
const AWKWARD_LABELS = [
  "#1",
  "%age",
  "//x",
  "Smith, J",
  "a;b",
  "7",
  "1.5",
  "NA",
  "",
  "Total",
  "Room 12",
  '5" nail',
  "-",
  "12,5",
  "a|b",
  "[1]",
];
const TITLES = ["Survey results", "Exported by our own little program"];
const AWKWARD_TITLES = ["Run 7, 2026", "12", "2 3", "Table 1: sizes (mm)", "# 1 2 3", "a b c", "x,y"];
const SLIPS = ["", "NA", "1.O", "?", "-", "#N/A", "null", "n.a.", "1..5", "3x"];

const quoted = (delimiter) => (cell) =>
  cell.includes(delimiter) || cell.includes('"') || (delimiter === " " && cell === "")
    ? `"${cell.replaceAll('"', '""')}"`
    : cell;
const joined = (delimiter) => (cells) => cells.map(quoted(delimiter)).join(delimiter);
const DIALECTS = [
  { write: joined(","), mark: "." },
  { write: joined(";"), mark: "," },
  { write: joined("\t"), mark: "." },
  { write: joined(" "), mark: "." },
  {
    write: (cells) => `| ${cells.map((cell) => cell.replace("|", "\\|")).join(" | ")} |`,
    mark: ".",
    rule: "|---|---|",
  },
];

/** Each changes the cells of one row. `at` is a coordinate's column. */
const DAMAGE = [
  (cells, at) => cells.with(at, pick(SLIPS)),
  (cells, at) => cells.toSpliced(at, 1),
  (cells, at) => cells.toSpliced(at, 0, pick(["9", "oops", ""])),
  (cells, at) => cells.slice(0, Math.max(1, at)),
  (cells, _, first, width) => cells.with(first, "").fill(pick(["", "-", "?", "NA"]), first, first + width),
];

function randomTable(isAwkward) {
  const width = pick([2, 3, 3, 8]);
  const { write, mark, rule } = pick(DIALECTS);
  const [leading, trailing] = [pick([0, 1, 1]), pick([0, 0, 1])];
  const hasHeader = Boolean(rule) || random() < 0.6;
  const hasId = hasHeader && random() < 0.25;
  const names = times(width, (i) => "xyzuvwst"[i]);
  const first = leading + Number(hasId);
  const label = () => pick(isAwkward && random() < 0.3 ? AWKWARD_LABELS : PLAIN_LABELS);
  const vectors = times(pick([3, 3, 4, 4, 5, 7, 9, 120]), () => times(width, () => (2 * below(2000) - 1999) / 100));
  const rows = vectors.map((vector, v) => [
    ...(hasId ? [`${100 + 7 * v}`] : []),
    ...times(leading, label),
    ...vector.map((value) => `${value}`.replace(".", mark)),
    ...times(trailing, label),
  ]);
  if (isAwkward && random() < 0.7) {
    const v = pick([0, 0, 1, rows.length - 1]);
    rows[v] = pick(DAMAGE)(rows[v], first + below(width), first, width);
    // With no number left, a row may be a blank line, or at the top of a file a title or a header in a comment.
    const isBareComment = /^(#|%|\/\/)/.test(rows[v][0]) && !/\d/.test(rows[v].slice(first).join());
    const isTitle = v === 0 && !hasHeader && (rows[v].length <= first || isBareComment);
    if (isTitle || rows[v].every((cell) => cell === "")) vectors.splice(v, 1);
  }
  const header = [
    ...(hasId ? ["id"] : []),
    ...times(leading, () => "name"),
    ...names,
    ...times(trailing, () => "note"),
  ];
  const lines = [
    ...times(below(2), () => pick(isAwkward ? AWKWARD_TITLES : TITLES)),
    ...(hasHeader ? [write(header)] : []),
    ...(rule ? [rule] : []),
    ...rows.map(write),
    ...(isAwkward && random() < 0.2 ? ["Source: our survey, 2026"] : []),
  ];
  const options = hasId || (hasHeader && random() < 0.3) ? { columns: names.join() } : {};
  return { text: lines.join(pick(["\n", "\r\n"])), width, options, written: vectors.flat() };
}

function outcomeOf({ text, width, options, written }) {
  try {
    const { values, notice } = readVectors(text, { n: width - 1, m: 1, width }, 1e6, options);
    if (notice) return "notice";
    return `${values}` === `${written}` ? "exact" : "wrong";
  } catch (error) {
    if (error instanceof TextError) return "refused";
    throw error;
  }
}

function tally(count, isAwkward) {
  const tables = { exact: [], notice: [], refused: [], wrong: [] };
  for (const table of times(count, () => randomTable(isAwkward)))
    tables[outcomeOf(table)].push(table.text.slice(0, 150));
  return tables;
}

test("a clean table is read exactly, and almost never with a notice", () => {
  const { wrong, refused, notice } = tally(1000, false);
  expect([...wrong, ...refused].slice(0, 9)).toEqual([]);
  expect(notice.length, notice.slice(0, 9).join("\n\n")).toBeLessThan(10);
});

function expectNoSilentMisreading(count) {
  const { wrong, ...others } = tally(count, true);
  expect(wrong.slice(0, 25)).toEqual([]);
  for (const tables of Object.values(others)) expect(tables.length).toBeGreaterThan(count / 12);
}

test("an awkward or damaged table never gives other numbers in silence", () => expectNoSilentMisreading(2000));
test("nor do many more", { tags: "slow" }, () => expectNoSilentMisreading(12_000));

const PIECES = [..."[](){};,|'\"\t =+#%\u2028é", "[1]", "[1, 2]", "[]", '""', "quay", "Fe", " 1 ", "2020", "a;b"];

/** A table with a header, whose labels have any punctuation. Tabs are written with no quotes, as many programs do. */
function punctuatedTable() {
  const delimiter = pick([",", ";", "\t"]);
  const label = () => {
    const text = `${times(below(3), () => pick(PIECES)).join("")}site${times(below(4), () => pick(PIECES)).join("")}`;
    return delimiter === "\t" ? text.replace(/[\t"]/g, "'").trim() + pick(["", '"', ' "x" y']) : text;
  };
  const write = (cell) =>
    delimiter !== "\t" && (/[",;\t]|^\s|\s$/.test(cell) || random() < 0.2) ? `"${cell.replaceAll('"', '""')}"` : cell;
  const labels = times(2 + below(4), label);
  const leads = random() < 0.6;
  const line = (name, numbers) => (leads ? [name, ...numbers] : [...numbers, name]).join(delimiter);
  const rows = labels.map((text, v) => line(write(text), [`${v}.5`, `-${7 * v + 1}.25`]));
  return { labels, lines: [line("name", ["x", "y"]), ...rows] };
}

const HEXAGONS = { n: 2, m: 3, width: 2 };

test("a label comes back exactly as it was written", () => {
  for (const { labels, lines } of times(2500, punctuatedTable)) {
    const input = readVectors(lines.join("\n"), HEXAGONS, 1e6, { comments: false });
    expect(input.labels[0], lines.join("\n")).toEqual(labels);
  }
});

test("below the header, each line is a row, or is named by a notice or a refusal", () => {
  const intruders = ["TBC", "no data", "mm", "-", "", "#", "# note", "x", "n/a", "see below"];
  let skipped = 0;
  for (const { lines } of times(2500, punctuatedTable)) {
    const [delimiter] = /[,;\t]/.exec(lines[0]);
    const intruder = [pick(intruders.slice(0, 3)), ...times(below(3), () => pick(intruders))].slice(below(2));
    const damaged = lines.toSpliced(1 + below(lines.length), 0, intruder.join(delimiter));
    try {
      const { lines: read, notice } = readVectors(damaged.join("\n"), HEXAGONS, 1e6);
      const named = (notice?.match(/lines? [\d, and]+:/g) ?? []).join().match(/\d+/g)?.map(Number) ?? [];
      const lost = damaged.filter((text, i) => i > 0 && /[^\s,;]/.test(text) && ![...read, ...named].includes(i + 1));
      expect(lost, damaged.join("\n")).toEqual([]);
      skipped += damaged.length - 1 - read.length;
    } catch (error) {
      if (!(error instanceof TextError)) throw error;
    }
  }
  expect(skipped).toBeGreaterThan(500);
});

test("a table of the wrong width is described as it is, for any lattice", () => {
  for (const { text, width, options } of times(1000, () => randomTable(false))) {
    if (options.columns) continue;
    const other = pick([2, 3, 4, 8, 9].filter((length) => length !== width));
    expect(() => readVectors(text, { n: other, m: 1, width: other }, 1e6), text).toThrow(
      `a row has ${width} numbers (`,
    );
  }
});
