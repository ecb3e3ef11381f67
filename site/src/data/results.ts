// The table of answers, a page at a time.
import { find, html } from "../dom.js";
import { clamp, range, vectorOf } from "../numbers.js";
import type { Results } from "./tasks.js";

const ROWS_PER_PAGE = 10;
const MAX_SHOWN = 12;
const MAX_LABEL_LENGTH = 60;

/** Rounds to about a thousandth of the scale. */
function abridged(vector: Float64Array, scale: number): string {
  const step = 10 ** (Math.floor(Math.log10(scale)) - 3);
  const shown = Array.from(vector.subarray(0, MAX_SHOWN), (value) =>
    Number((Math.round(value / step) * step).toPrecision(15)),
  );
  return shown.join(", ") + (vector.length > MAX_SHOWN ? ", …" : "");
}

function rowOf({ lines, points, coefficients, squaredDistances, labels, scale }: Results, v: number): HTMLElement {
  const texts = labels.slice(0, MAX_SHOWN).map(({ cells }) => cells[v]?.slice(0, MAX_LABEL_LENGTH) ?? "");
  const cells = [
    `${lines[v]}`,
    ...(labels.length > 0 ? [texts.join(", ")] : []),
    abridged(vectorOf(points, v, lines.length), scale),
    abridged(vectorOf(coefficients, v, lines.length), 1),
    `${Number(squaredDistances[v]?.toPrecision(4))}`,
  ];
  return html("tr", {}, ...cells.map((cell) => html("td", {}, cell)));
}

export function showResults(results: Results | undefined, first = 0): void {
  const panel = find("#data-results", HTMLElement);
  panel.hidden = !results;
  if (!results) return;
  const { lines, labels, isNpy } = results;
  const end = Math.min(first + ROWS_PER_PAGE, lines.length);
  const unit = isNpy ? "Row" : "Line";
  find("th", HTMLElement, panel).textContent = unit;
  find("th:nth-child(2)", HTMLElement, panel).hidden = labels.length === 0;
  find("tbody", HTMLElement, panel).replaceChildren(...range(first, end - 1).map((v) => rowOf(results, v)));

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
  find("#data-jump-label", HTMLElement).textContent = `Go to ${unit.toLowerCase()}`;
  jump.oninput = (): void => {
    const found = lines.findIndex((line) => line >= Number(jump.value));
    showResults(results, clamp(found < 0 ? last : found, 0, last));
  };
}
