// Finds the columns that a user means by names or positions.

import { COMMENT_MARK } from "../lines.js";
import { itemsOf } from "../list.js";

const POSITIONS = /^(\d{1,7})(?:-(\d{1,7}))?$/;

export const isPosition = (item: string): boolean => POSITIONS.test(item);

/** Returns the first column and the end, from 0, of a position such as 3 or a range such as 2-9. */
export function rangeOf(item: string): [from: number, to: number] | undefined {
  const [, first, last = first] = POSITIONS.exec(item) ?? [];
  return Number(first) >= 1 && Number(last) >= Number(first) ? [Number(first) - 1, Number(last)] : undefined;
}

export class Names {
  readonly #byLowerCase = new Map<string, number[]>();

  constructor(readonly cells: string[]) {
    for (const [column, cell] of cells.entries()) this.#enter(cell, column);
    const [first = ""] = cells;
    if (COMMENT_MARK.test(first)) this.#enter(first.replace(COMMENT_MARK, ""), 0);
  }

  #enter(name: string, column: number): void {
    const key = name.trim().toLowerCase();
    if (key === "") return;
    const columns = this.#byLowerCase.get(key);
    if (columns) columns.push(column);
    else this.#byLowerCase.set(key, [column]);
  }

  /** Returns the columns that a name fits. Letter case matters only if the name fits some exactly. */
  find(name: string): number[] {
    const alike = this.#byLowerCase.get(name.toLowerCase()) ?? [];
    const exact = alike.filter((column) => this.cells[column]?.trim() === name);
    return exact.length > 0 ? exact : alike;
  }

  has(name: string): boolean {
    return this.#byLowerCase.has(name.toLowerCase());
  }

  /** Whether an item is a name here, or a position. */
  knows(item: string): boolean {
    return this.has(item) || isPosition(item);
  }

  itemsOf(list: string): string[] {
    return itemsOf(list, (item) => this.knows(item));
  }

  /** Whether a list has names, and they are all here. Positions show nothing, since a row of data can have the same digits. */
  provesHeader(list: string): boolean {
    const items = this.itemsOf(list);
    return items.every((item) => this.knows(item)) && !items.every(isPosition);
  }
}
