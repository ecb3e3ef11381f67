// The table of answers, a page at a time.
import { find, html } from "../dom.js";
import { formatNumber, range, vectorOf } from "../numbers.js";
import type { Results } from "./tasks.js";

const ROWS_PER_PAGE = 10;
const MAX_SHOWN = 12;

function abridged(vector: Float64Array): string {
  const shown = Array.from(vector.subarray(0, MAX_SHOWN), (value) => formatNumber(value));
  return shown.join(", ") + (vector.length > MAX_SHOWN ? ", …" : "");
}

export function showResults(results: Results | undefined, first = 0): void {
  const panel = find("#data-results", HTMLElement);
  panel.hidden = !results;
  if (!results) return;
  const { lines, points, coefficients, squaredDistances, labels, shape } = results;
  const end = Math.min(first + ROWS_PER_PAGE, lines.length);
  const rows = range(first, end - 1).map((v) => {
    const cells = [
      `${lines[v]}`,
      ...[points, coefficients].map((values) => abridged(vectorOf(values, v, lines.length))),
    ];
    cells.push(`${Number(squaredDistances[v]?.toPrecision(4))}`);
    if (labels.length > 0)
      cells.push(
        labels
          .slice(0, MAX_SHOWN)
          .map((label) => label.cells[v]?.slice(0, 60) ?? "")
          .join(", "),
      );
    return html("tr", {}, ...cells.map((cell) => html("td", {}, cell)));
  });
  find("th", HTMLElement, panel).textContent = shape ? "Row" : "Line";
  find("th:last-child", HTMLElement, panel).hidden = labels.length === 0;
  find("tbody", HTMLElement, panel).replaceChildren(...rows);
  find("#data-pages", HTMLElement).hidden = lines.length <= ROWS_PER_PAGE;
  find("#data-page", HTMLElement).textContent = `${first + 1} to ${end} of ${lines.length.toLocaleString("en")}`;
  for (const [id, to] of [
    ["#data-previous", first - ROWS_PER_PAGE],
    ["#data-next", end],
  ] as const) {
    const button = find(id, HTMLButtonElement);
    button.disabled = to < 0 || to === lines.length;
    button.onclick = (): void => showResults(results, to);
  }
}
