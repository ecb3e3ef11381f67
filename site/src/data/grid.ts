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

function captionOf({ columns, columnCount, showsCoordinates }: FirstRows, width: number): string {
  const wide = columnCount > columns.length ? ` These are the first ${columns.length} of ${columnCount} columns.` : "";
  const action = showsCoordinates ? `Tick the ${formatCount(width, "column")}` : "Type below the columns";
  return `The first rows, as they were read. ${action} of coordinates.${wide}`;
}

export class Grid {
  readonly #figure = find("#data-grid", HTMLElement);
  readonly #table = find("table", HTMLElement, this.#figure);

  /** @param ticked Is given the list of the ticked columns, when the visitor changes it. */
  constructor(ticked: (list: string) => void) {
    this.#table.addEventListener("input", () =>
      ticked(
        this.#boxes
          .filter(({ checked }) => checked)
          .map(({ value }) => value)
          .join(),
      ),
    );
  }

  get #boxes(): HTMLInputElement[] {
    return [...this.#table.querySelectorAll("input")];
  }

  show(rows: FirstRows | undefined, width: number): void {
    this.#figure.hidden = !rows;
    if (!rows) return;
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
