// The first rows under their names, as a spreadsheet's import shows them, with a box to tick for each coordinate.
import { find, html } from "../dom.js";
import { formatCount } from "../numbers.js";
import type { Column, FirstRows, GridLine } from "./first-rows.js";

/** Which coordinate a column is: x, y or z, or in more dimensions a number. */
const axisName = (place: number, width: number): string => (width <= 3 && "xyz"[place]) || `${place + 1}`;

function headingOf({ name, item }: Column, column: number, rows: FirstRows, width: number): HTMLElement {
  const place = rows.coordinates.indexOf(column);
  const box = html("input", { type: "checkbox", value: item }) as HTMLInputElement;
  box.checked = place >= 0;
  box.disabled = !rows.showsCoordinates;
  const label = html("label", { class: "switch" }, box, name || `column ${column + 1}`);
  const isNamed = place >= 0 && place < width && width > 1;
  return html(
    "th",
    { scope: "col" },
    label,
    html("small", { class: "axis-tag" }, isNamed ? `is ${axisName(place, width)}` : ""),
  );
}

function rowOf(one: GridLine, { columns, coordinates }: FirstRows): HTMLElement {
  const number = html("th", { scope: "row" }, `${one.line}`);
  if ("skipped" in one) {
    const text = html("td", { colspan: columns.length }, html("small", {}, "skipped"), one.skipped);
    return html("tr", { class: "skipped" }, number, text);
  }
  const cells = one.cells.map((cell, i) => html("td", { class: coordinates.includes(i) ? "found" : "" }, cell));
  return html("tr", {}, number, ...cells);
}

function adviceFor({ columnCount, showsCoordinates }: FirstRows, width: number): string {
  if (columnCount < width) return `This lattice needs ${width} columns, so choose another above, or hexagons.`;
  if (!showsCoordinates) return "Type below the columns of coordinates.";
  return width === 2
    ? "Tick the column of x, and then of y."
    : `Tick the ${formatCount(width, "column")} of coordinates, in their order.`;
}

function captionOf(rows: FirstRows, width: number): string {
  const { columns, columnCount } = rows;
  const wide = columnCount > columns.length ? ` These are the first ${columns.length} of ${columnCount} columns.` : "";
  return `The first rows, as they were read. ${adviceFor(rows, width)}${wide}`;
}

export class Grid {
  readonly #figure = find("#data-grid", HTMLElement);
  readonly #table = find("table", HTMLElement, this.#figure);
  /** The ticked columns, in the order of their coordinates. */
  #order: number[] = [];

  /** @param ticked Is given the list of the ticked columns, when the visitor changes it. */
  constructor(ticked: (list: string) => void) {
    this.#table.addEventListener("input", ({ target }) => {
      const boxes = this.#boxes;
      // The order is that of the ticks, since a table often has its latitude first.
      const order = new Set([...this.#order, boxes.indexOf(target as HTMLInputElement)]);
      this.#order = [...order].filter((column) => boxes[column]?.checked);
      ticked(this.#order.map((column) => boxes[column]?.value).join());
    });
  }

  get #boxes(): HTMLInputElement[] {
    return [...this.#table.querySelectorAll("input")];
  }

  show(rows: FirstRows | undefined, width: number): void {
    this.#order = rows?.coordinates ?? [];
    this.#figure.hidden = !rows;
    if (!rows) {
      this.#table.replaceChildren();
      return;
    }
    const { columns, lines, headerLine } = rows;
    const focused = this.#boxes.indexOf(document.activeElement as HTMLInputElement);
    const corner = html("th", { scope: "col" }, `${headerLine ?? "Line"}`);
    const headings = columns.map((column, i) => headingOf(column, i, rows, width));
    this.#table.replaceChildren(
      html("thead", {}, html("tr", {}, corner, ...headings)),
      html("tbody", {}, ...lines.map((one) => rowOf(one, rows))),
    );
    this.#boxes[focused]?.focus({ preventScroll: true });
    find("figcaption", HTMLElement, this.#figure).textContent = captionOf(rows, width);
  }
}
