// Finds the columns that a user means by a list of names or positions, as in x,y,z or 2-9.
import { cellsOf } from "./delimited.js";
import { listed, quote, TableError } from "./error.js";
import { COMMENT_MARK } from "./line.js";
import { tidy } from "./number.js";

/** A name may have this many commas without needing quotes. */
const MAX_COMMAS = 8;
const POSITIONS = /^([1-9]\d{0,6})(?:-([1-9]\d{0,6}))?$/;

/** Returns the parts, with neighbours joined again wherever that makes a known name. */
function rejoined(parts: string[], isKnown: (item: string) => boolean): string[] {
  const items: string[] = [];
  for (let start = 0; start < parts.length; ) {
    let end = Math.min(parts.length, start + MAX_COMMAS + 1);
    while (end > start + 1 && !isKnown(parts.slice(start, end).join().trim())) end--;
    items.push(parts.slice(start, end).join().trim());
    start = end;
  }
  return items;
}

/** Returns a list's items. A name may have commas of its own, and PowerShell turns a list's commas into spaces. */
export function itemsOf(list: string, isKnown: (item: string) => boolean): string[] {
  const parts = /[\r\n]/.test(list) ? list.split(",") : cellsOf(list, ",");
  const items = parts.map((part) => part.trim());
  if (items.every(isKnown)) return items;
  const readings = [rejoined(parts, isKnown), rejoined(list.split(","), isKnown), list.trim().split(/[\s,]+/)];
  return readings.find((reading) => reading.every(isKnown)) ?? items;
}

export const isPosition = (item: string): boolean => POSITIONS.test(item);

/** The names of a table's columns. Without a header they are all blank. */
export class Names {
  readonly #byKey = new Map<string, number[]>();

  constructor(readonly cells: string[]) {
    for (const [column, cell] of cells.entries()) this.#enter(cell, column);
    const [first = ""] = cells;
    if (COMMENT_MARK.test(first)) this.#enter(first.replace(COMMENT_MARK, ""), 0);
  }

  static #keyOf(name: string): string {
    return tidy(name).normalize().toLowerCase();
  }

  #enter(name: string, column: number): void {
    const key = Names.#keyOf(name);
    if (key === "") return;
    if (!this.#byKey.has(key)) this.#byKey.set(key, []);
    this.#byKey.get(key)?.push(column);
  }

  /** Returns the columns that a name fits. Letter case matters only if the name fits some exactly. */
  find(name: string): number[] {
    const alike = this.#byKey.get(Names.#keyOf(name)) ?? [];
    const exact = alike.filter((column) => this.cells[column]?.trim() === name);
    return exact.length > 0 ? exact : alike;
  }

  has(name: string): boolean {
    return this.#byKey.has(Names.#keyOf(name));
  }

  /** Returns the columns of a position or a range, from 0, if the table has them all. */
  #positionsOf(item: string): number[] | undefined {
    const [, first, last = first] = POSITIONS.exec(item) ?? [];
    if (!(Number(first) <= Number(last) && Number(last) <= this.cells.length)) return undefined;
    return Array.from({ length: Number(last) - Number(first) + 1 }, (_, i) => Number(first) - 1 + i);
  }

  /** Returns the columns of one item, or refuses it. */
  columnsOf(item: string, setting: "columns" | "summary", isName: boolean = this.has(item)): number[] {
    const columns = isName ? this.find(item) : this.#positionsOf(item);
    if (isName && columns?.length !== 1)
      throw new TableError("INVALID_ARGUMENT", undefined, `two columns are named ${quote(item)}`, [
        setting,
        "by position",
      ]);
    if (columns) return columns;
    const reason = `there is no column ${quote(item)}`;
    const names = this.cells.filter((cell) => cell.trim() !== "").map(quote);
    const positions = `positions up to ${this.cells.length}`;
    const choices = names.length > 0 ? `${listed(names)}, or ${positions}` : `${positions}, since no header was found`;
    throw new TableError("INVALID_ARGUMENT", undefined, reason, [setting, `from among ${choices}`]);
  }

  #itemsOf(list: string): string[] {
    return itemsOf(list, (item) => this.has(item) || isPosition(item));
  }

  /** Returns the columns of a list of coordinates. Digits alone are names only if the header has them all. */
  chosen(list: string): number[] {
    const items = this.#itemsOf(list);
    const arePositions = items.every(isPosition) && !items.every((item) => this.has(item));
    const columns = new Set<number>();
    for (const item of items) {
      for (const column of this.columnsOf(item, "columns", !arePositions && this.has(item))) {
        if (columns.has(column))
          throw new TableError("INVALID_ARGUMENT", undefined, `column ${column + 1} is chosen twice`, [
            "columns",
            "anew",
          ]);
        columns.add(column);
      }
    }
    return [...columns];
  }

  /** Whether the list needs names, and these are they. */
  answers(list: string): boolean {
    const items = this.#itemsOf(list);
    const needed = items.filter((item) => !this.#positionsOf(item));
    return needed.length > 0 && needed.every((item) => this.has(item));
  }

  /** Returns the columns of a list that needs no names. */
  positions(list: string): number[] | undefined {
    return this.#itemsOf(list).every((item) => this.#positionsOf(item)) ? this.chosen(list) : undefined;
  }
}
