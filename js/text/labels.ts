// The cells beside a table's coordinates, which go back to the user with the answer.
import { type Kind, kindOf } from "./number.js";

/** Counts a column's cells by kind. */
export class Tally {
  readonly counts: Record<Kind, number> = { empty: 0, missing: 0, number: 0, text: 0 };

  add(cell: string): Kind {
    const kind = kindOf(cell);
    this.counts[kind]++;
    return kind;
  }

  get isText(): boolean {
    return this.counts.text > this.counts.number;
  }
}

export interface LabelColumn {
  /** Counted from 1. */
  column: number;
  /** From the header, or empty. */
  name: string;
  /** Whether it comes before the coordinates. */
  leads: boolean;
  /** One for each vector. A row that ended early leaves a hole. */
  cells: (string | undefined)[];
}
