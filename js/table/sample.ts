import { isEmpty, isMarked, type Line } from "./line.js";

const MAX_ROWS = 200;
/** Comments do not count as rows, and a very wide table shows its layout in fewer. */
const MAX_LINES = 5000;
const MAX_CELLS = 2 ** 17;
const MIN_ROWS = 3;

/** The first lines of a table, other than empty ones. They decide its layout. */
export class Sample {
  readonly lines: Line[] = [];
  #rows = 0;
  #cells = 0;

  get isFull(): boolean {
    const isLarge = this.#cells >= MAX_CELLS && this.#rows >= MIN_ROWS;
    return this.#rows === MAX_ROWS || this.lines.length === MAX_LINES || isLarge;
  }

  add(line: Line): void {
    if (this.isFull || isEmpty(line)) return;
    this.lines.push(line);
    this.#cells += line.cells.length;
    if (!isMarked(line)) this.#rows++;
  }
}
