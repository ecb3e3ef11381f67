// Random tables of even width, as a CSV library writes them.
import { stringify } from "csv-stringify/sync";
import { seeded } from "../../bench/inputs.js";

const COORDINATE_NAMES = [
  "x",
  "y",
  "lon",
  "Lat",
  "mass (g)",
  "size, mm",
  "größe",
  "x2",
  "a;b",
  'in "',
  "1st",
  "two\nlines",
];
const OTHER_NAMES = [
  "",
  "",
  "id",
  "id",
  "note",
  "% done",
  "#",
  "2019",
  "NA",
  " padded ",
  "a,b",
  "[1]",
  "Unnamed: 0",
  "=a",
  "名前",
  "7.5",
];
const LABELS = [
  ...[
    "quay",
    "New York",
    "Smith, J",
    "a;b",
    "a\tb",
    '5" nail',
    '"Big" mill',
    "two\nlines",
    "a\r\nb",
    " lead",
    "Zoë",
    "",
    "NA",
  ],
  ...[
    "-",
    "=1+1",
    "-5.2%",
    "02139",
    "2026-03-01",
    "Room 12",
    "[1]",
    "[1, 2]",
    "{a}",
    "1 2 3",
    "a|b",
    "no #1",
    "Totals to come",
  ],
];
const GAPS = ["", "", "NA", "NaN", "null", "#N/A", "n/a"];

export function* ordinaryTables(count, seed) {
  const random = seeded(seed);
  const below = (limit) => Math.floor(random() * limit);
  const pick = (list) => list[below(list.length)];
  const times = (length, make) => Array.from({ length }, (_, i) => make(i));
  const shuffled = (list) =>
    list
      .map((item) => [random(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);

  for (let made = 0; made < count; made++) {
    const delimiter = pick([",", ",", ";", "\t"]);
    const mark = delimiter === ";" ? pick([".", ","]) : ".";
    const decimals = pick([0, 1, 2, 4]);
    const number = () => (200 * random() - 100).toFixed(decimals).replace(".", mark);
    const gapShare = pick([0, 0, 0.1, 0.5]);
    const label = () => (random() < 0.004 ? `${pick(LABELS)} word `.repeat(800) : pick(LABELS));
    const names = shuffled(COORDINATE_NAMES).slice(0, pick([2, 2, 3]));
    const others = times(below(5), () => ({ name: pick(OTHER_NAMES), cell: pick([label, label, number, () => ""]) }));
    const own = names.map((name) => ({ name, cell: () => (random() < gapShare ? pick(GAPS) : number()) }));
    const all = shuffled([...own, ...others]);
    const coordinates = own.map((column) => all.indexOf(column));
    const rows = times(pick([1, 2, 3, 5, 9, 9, 9, 30, 30, 250]), () => all.map(({ cell }) => cell()));
    // One row has its coordinates, and a line of nothing but delimiters is no row.
    const whole = pick(rows);
    for (const column of coordinates) whole[column] = number();
    const cells = [all.map(({ name }) => name), ...rows.filter((row) => row.some(Boolean))];
    const text = stringify(cells, {
      delimiter,
      quoted: random() < 0.2,
      quoted_match: /[\r\n]/,
      record_delimiter: pick(["\n", "\r\n"]),
    });
    yield { text, cells, delimiter, coordinates, columns: names.join() };
  }
}
