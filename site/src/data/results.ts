// The table of answers, a page at a time.
import { find, html } from "../dom.js";
import { range, short, vectorOf } from "../numbers.js";
import type { Results } from "./jobs.js";

const PAGE = 10;
const MOST_SHOWN = 12;

function abridged(vector: Float64Array): string {
  const shown = Array.from(vector.subarray(0, MOST_SHOWN), (value) => short(value));
  return shown.join(", ") + (vector.length > MOST_SHOWN ? ", …" : "");
}

export function showResults(results: Results | undefined, first = 0): void {
  const panel = find("#data-results", HTMLElement);
  panel.hidden = !results;
  if (!results) return;
  const { lines, points, coefficients, squaredDistances, labels, shape } = results;
  const end = Math.min(first + PAGE, lines.length);
  const rows = range(first, end - 1).map((v) => {
    const cells = [
      `${lines[v]}`,
      ...[points, coefficients].map((values) => abridged(vectorOf(values, v, lines.length))),
    ];
    cells.push(`${Number(squaredDistances[v]?.toPrecision(4))}`);
    if (labels.length > 0)
      cells.push(
        labels
          .slice(0, MOST_SHOWN)
          .map((label) => label.cells[v]?.slice(0, 60) ?? "")
          .join(", "),
      );
    return html("tr", {}, ...cells.map((cell) => html("td", {}, cell)));
  });
  find("th", HTMLElement, panel).textContent = shape ? "Row" : "Line";
  find("th:last-child", HTMLElement, panel).hidden = labels.length === 0;
  find("tbody", HTMLElement, panel).replaceChildren(...rows);
  find("#data-pages", HTMLElement).hidden = lines.length <= PAGE;
  find("#data-page", HTMLElement).textContent = `${first + 1} to ${end} of ${lines.length.toLocaleString("en")}`;
  for (const [id, to] of [
    ["#data-previous", first - PAGE],
    ["#data-next", end],
  ] as const) {
    const button = find(id, HTMLButtonElement);
    button.disabled = to < 0 || to === lines.length;
    button.onclick = (): void => showResults(results, to);
  }
}
