// The paper's tables, to which the visitor's times are added as they are measured.
import type { Contender } from "../../../bench/contenders.js";
import { contendersOf, PAPER_SIZES, PAPER_TABLES, type PaperTable } from "../../../bench/paper.js";
import { find, html } from "../dom.js";
import { formatDuration } from "../numbers.js";
import { type Timing, timeOf } from "./cases.js";

/** The paper gives seconds for 100,000 vectors. */
const NANOSECONDS_A_VECTOR = 1e9 / 1e5;

function papersTime(seconds: number): string {
  return seconds === Infinity
    ? `> ${formatDuration(1e4 * NANOSECONDS_A_VECTOR)}`
    : formatDuration(seconds * NANOSECONDS_A_VECTOR);
}

function tableOf(table: PaperTable, timings: Timing[]): HTMLElement {
  const papers: Partial<Record<Contender, number[]>> = table.seconds;
  const rowOf = (contender: Contender): HTMLElement => {
    const cells = PAPER_SIZES.map((size, column) => {
      const time = timeOf(timings, table.title, size, contender);
      const seconds = papers[contender]?.[column];
      const cell = html("td");
      if (time) cell.append(html("b", { class: contender === "auto" ? "found" : "" }, formatDuration(time)));
      if (seconds) cell.append(html("span", { class: time ? "note" : "" }, papersTime(seconds)));
      return cell;
    });
    return html("tr", {}, html("th", { scope: "row" }, contender), ...cells);
  };
  const head = ["algorithm", ...PAPER_SIZES.map((size) => `N = ${size}`)].map((name) =>
    html("th", { scope: "col" }, name),
  );
  const hasTimes = (contender: Contender): boolean =>
    contender in papers || timings.some(({ part }) => part === table.title);
  const parts = [
    html("caption", {}, table.title),
    html("thead", {}, html("tr", {}, ...head)),
    html("tbody", {}, ...contendersOf(table).filter(hasTimes).map(rowOf)),
  ];
  return html("div", { class: "card" }, html("table", {}, ...parts));
}

export function showTables(timings: Timing[]): void {
  find("#bench-tables", HTMLElement).replaceChildren(...PAPER_TABLES.map((table) => tableOf(table, timings)));
}
