// The first rows under their names, as a spreadsheet's import shows them, with a box to tick for each coordinate.
import { find, html } from "../dom.js";
import { formatCount } from "../numbers.js";
import type { Column, FirstRows, GridLine } from "./first-rows.js";

function headingOf({ name, item, isCoordinate }: Column, column: number, isEnabled: boolean): HTMLElement {
  const box = html("input", { type: "checkbox", value: item }) as HTMLInputElement;
  box.checked = isCoordinate;
  box.disabled = !isEnabled;
  return html("th", { scope: "col" }, html("label", { class: "switch" }, box, name || `column ${column + 1}`));
}

function rowOf(one: GridLine, columns: Column[]): HTMLElement {
  const number = html("th", { scope: "row" }, `${one.line}`);
  if ("skipped" in one) {
    const text = html("td", { colspan: columns.length }, html("small", {}, "skipped"), one.skipped);
    return html("tr", { class: "skipped" }, number, text);
  }
  const cells = one.cells.map((cell, i) => html("td", { class: columns[i]?.isCoordinate ? "found" : "" }, cell));
  return html("tr", {}, number, ...cells);
}

function adviceFor({ columnCount, showsCoordinates }: FirstRows, width: number): string {
  if (columnCount < width) return `This lattice needs ${width} columns, so choose another above, or hexagons.`;
  if (!showsCoordinates) return "Type below the columns of coordinates.";
  return width === 2
    ? "Tick the column of x, and then of y."
    : `Tick the ${formatCount(width, "column")} of coordinates.`;
}

function captionOf(rows: FirstRows, width: number): string {
  const { columns, columnCount } = rows;
  const wide = columnCount > columns.length ? ` These are the first ${columns.length} of ${columnCount} columns.` : "";
  return `The first rows, as they were read. ${adviceFor(rows, width)}${wide}`;
}

export class Grid {
  readonly #figure = find("#data-grid", HTMLElement);
  readonly #table = find("table", HTMLElement, this.#figure);
  #width = 0;

  /** @param ticked Is given the list of the ticked columns, when the visitor changes it. */
  constructor(ticked: (list: string) => void) {
    this.#table.addEventListener("input", ({ target }) => {
      const boxes = this.#boxes.filter(({ checked }) => checked);
      // In a plane the later tick is y, since a table often has its latitude first.
      if (this.#width === 2 && boxes.length === 2 && boxes[0] === target) boxes.reverse();
      ticked(boxes.map(({ value }) => value).join());
    });
  }

  get #boxes(): HTMLInputElement[] {
    return [...this.#table.querySelectorAll("input")];
  }

  show(rows: FirstRows | undefined, width: number): void {
    this.#width = width;
    this.#figure.hidden = !rows;
    if (!rows) {
      this.#table.replaceChildren();
      return;
    }
    const { columns, lines, headerLine, showsCoordinates } = rows;
    const focused = this.#boxes.indexOf(document.activeElement as HTMLInputElement);
    const corner = html("th", { scope: "col" }, `${headerLine ?? "Line"}`);
    const headings = columns.map((column, i) => headingOf(column, i, showsCoordinates));
    this.#table.replaceChildren(
      html("thead", {}, html("tr", {}, corner, ...headings)),
      html("tbody", {}, ...lines.map((one) => rowOf(one, columns))),
    );
    this.#boxes[focused]?.focus({ preventScroll: true });
    find("figcaption", HTMLElement, this.#figure).textContent = captionOf(rows, width);
  }
}
