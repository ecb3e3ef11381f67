// The table of answers, a page at a time.
import { find, html } from "../dom.js";
import { clamp, range, vectorOf } from "../numbers.js";
import type { Results } from "./decoded.js";

const ROWS_PER_PAGE = 10;
const MAX_SHOWN = 12;
const MAX_LABEL_LENGTH = 60;
const POINT = "Nearest point";

/** Rounds to about a thousandth of the scale. */
function abridged(vector: Float64Array, scale: number): string {
  const step = 10 ** (Math.floor(Math.log10(scale)) - 3);
  const shown = Array.from(vector.subarray(0, MAX_SHOWN), (value) =>
    Number((Math.round(value / step) * step).toPrecision(15)),
  );
  return shown.join(", ") + (vector.length > MAX_SHOWN ? ", …" : "");
}

/** A column of the table, and its cell for a vector. */
type Column = [heading: string, cellOf: (vector: number) => string];

function columnsOf(results: Results): Column[] {
  const { lines, points, coefficients, squaredDistances, labels, bins, scale } = results;
  const labelsOf = (v: number): string[] =>
    labels.slice(0, MAX_SHOWN).map(({ cells }) => cells[v]?.slice(0, MAX_LABEL_LENGTH) ?? "");
  const columns: Column[] = [[results.countsRows ? "Row" : "Line", (v) => `${lines[v]}`]];
  if (labels.length > 0) columns.push(["Labels", (v) => labelsOf(v).join(", ")]);
  if (bins) columns.push(["Bin", (v) => `${bins.indices[v]}`]);
  columns.push([POINT, (v) => abridged(vectorOf(points, v, lines.length), scale)]);
  columns.push(["Coefficients", (v) => abridged(vectorOf(coefficients, v, lines.length), 1)]);
  if (results.hasDistances) columns.push(["Squared distance", (v) => `${Number(squaredDistances[v]?.toPrecision(4))}`]);
  return columns;
}

function rowOf(columns: Column[], vector: number): HTMLElement {
  const cells = columns.map(([heading, cellOf]) =>
    html("td", { class: heading === POINT ? "found" : "" }, cellOf(vector)),
  );
  return html("tr", {}, ...cells);
}

export function showResults(results: Results | undefined, first = 0): void {
  const panel = find("#data-results", HTMLElement);
  panel.hidden = !results;
  if (!results) return;
  const { lines, countsRows } = results;
  const end = Math.min(first + ROWS_PER_PAGE, lines.length);
  const columns = columnsOf(results);
  find("thead tr", HTMLElement, panel).replaceChildren(...columns.map(([heading]) => html("th", {}, heading)));
  find("tbody", HTMLElement, panel).replaceChildren(...range(first, end - 1).map((v) => rowOf(columns, v)));

  find("#data-pages", HTMLElement).hidden = lines.length <= ROWS_PER_PAGE;
  const [from, to, total] = [first + 1, end, lines.length].map((count) => count.toLocaleString("en"));
  find("#data-page", HTMLElement).textContent = `${from} to ${to} of ${total}`;
  const last = Math.max(0, lines.length - ROWS_PER_PAGE);
  for (const [name, start] of Object.entries({ first: 0, previous: first - ROWS_PER_PAGE, next: end, last })) {
    const button = find(`#data-${name}`, HTMLButtonElement);
    const isThere = name === "next" || name === "last" ? end === lines.length : first === 0;
    // A disabled button would drop the keyboard's focus.
    button.ariaDisabled = `${isThere}`;
    button.onclick = isThere ? null : (): void => showResults(results, Math.max(0, start));
  }
  const jump = find("#data-jump", HTMLInputElement);
  find("#data-jump-label", HTMLElement).textContent = countsRows ? "Go to row" : "Go to line";
  jump.oninput = (): void => {
    const found = lines.findIndex((line) => line >= Number(jump.value));
    showResults(results, clamp(found < 0 ? last : found, 0, last));
  };
}
