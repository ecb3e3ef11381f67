// The first pass over a table. It finds every refusal and every notice, so that none can come once the answer has begun,
// and whatever the answer's first line depends on.
import { isBlank } from "../text/cells.js";
import { TextError } from "../text/error.js";
import { noNumbers } from "../text/layout/guess.js";
import type { Log } from "../text/log.js";
import { isWhole, tidy } from "../text/number.js";
import { NOT_ASCII } from "../text/read.js";
import { RowDoubts } from "../text/rows/doubts.js";
import type { Batch, Row } from "../text/rows/row.js";
import type { Gaps } from "../text/rows/table.js";
import type { RowShape } from "../text/width.js";
import { isFormula } from "./csv.js";
import type { Input } from "./input.js";

/** What a host allows, and wants to know. */
export interface Host {
  /** The most coordinates, and the most labels. */
  maxNumbers: number;
  /** Is told how many vectors there are so far, before the latest are decoded. It may refuse. */
  onVectors?: ((count: number) => void) | undefined;
}

const FORMULA_DOUBT = "a cell that a spreadsheet would run as a formula has a ' put before it; guard=false leaves it";

export class Survey {
  vectorCount = 0;
  rowCount = 0;
  cellCount = 0;
  /** The columns that are no coordinates and have anything in them, from 0, in order. */
  labelColumns: number[] = [];
  hasFormula = false;
  isAscii = true;
  /** Whether the first column has only whole numbers, and whether those count the rows from 0 or from 1. */
  isNumbered: boolean;
  isCounted = true;
  firstLine = 0;
  #firstNumber = 0;
  #gapCount = 0;
  #firstGap: Row | undefined;
  readonly #isCoordinate: boolean[] = [];
  readonly #labels = new Set<number>();

  /** @param guard Whether the answer has the user's cells, and guards them against being run as formulas. */
  constructor(
    readonly input: Input,
    readonly shape: RowShape,
    readonly guard: boolean,
    readonly host: Host,
    readonly log: Log,
  ) {
    for (const column of input.layout.coordinates) this.#isCoordinate[column] = true;
    this.isNumbered = input.layout.isIndexed;
  }

  /** Reads the whole input, and gives each batch to `take`. */
  run(gaps: Gaps, take: (batch: Batch) => void): this {
    const { input, shape, log } = this;
    const doubts = new RowDoubts(input.layout, shape.width, log.notices);
    this.#seeNames(input.layout.header?.names ?? []);
    for (const batch of input.batches(gaps, log)) {
      for (const row of batch.rows) this.#seeRow(row);
      doubts.see(batch);
      this.host.onVectors?.(this.vectorCount);
      take(batch);
    }
    doubts.finish();
    if (input.layout.form === "records") this.#seeNames(log.names);
    this.labelColumns = [...this.#labels].sort((a, b) => a - b);
    this.#checkGaps(gaps);
    return this;
  }

  #seeNames(names: string[]): void {
    const { header, firstLine } = this.input.layout;
    this.isAscii &&= !names.some((name) => NOT_ASCII.test(name));
    if (this.guard && names.some(isFormula)) this.log.notices.add(header?.line ?? firstLine, FORMULA_DOUBT);
  }

  #seeRow(row: Row): void {
    const { cells, line, hasVector } = row;
    for (let column = 0; column < cells.length; column++) {
      const isLabel = this.#isCoordinate[column] !== true;
      if (isLabel || !hasVector) this.#seeText(cells[column] as string, line);
      if (isLabel && !this.#labels.has(column) && (cells[column] as string).trim() !== "") this.#labels.add(column);
    }
    if (this.isAscii && this.input.layout.encoding.needsMark)
      this.isAscii = !cells.some((cell) => NOT_ASCII.test(cell));
    this.rowCount++;
    this.cellCount += cells.length;
    if (hasVector) this.#seeVector(row);
    else {
      this.#gapCount++;
      this.#firstGap ??= row;
    }
  }

  #seeText(cell: string, line: number): void {
    if (!this.guard || !isFormula(cell)) return;
    this.hasFormula = true;
    this.log.notices.add(line, FORMULA_DOUBT);
  }

  #seeVector({ cells, line }: Row): void {
    const { maxNumbers } = this.host;
    if (this.isNumbered) this.#seeRowNumber(cells[0] ?? "");
    this.firstLine ||= line;
    this.vectorCount++;
    if (this.vectorCount * this.shape.width > maxNumbers)
      throw new TextError("TOO_LARGE", { line, column: 1 }, `the limit is ${maxNumbers} numbers`);
    if (this.vectorCount * this.#labels.size > maxNumbers)
      throw new TextError("TOO_LARGE", { line, column: 1 }, `the limit is ${maxNumbers} labels`);
  }

  #seeRowNumber(cell: string): void {
    if (this.vectorCount === 0 && tidy(cell) === "1") this.#firstNumber = 1;
    this.isNumbered = isBlank(cell) || isWhole(cell);
    this.isCounted &&= tidy(cell) === `${this.#firstNumber + this.vectorCount}`;
  }

  #checkGaps(gaps: Gaps): void {
    const { layout, array } = this.input;
    const gap = this.#firstGap;
    if (gap && this.vectorCount === 0) {
      const place = { line: gap.line, column: (layout.coordinates[0] ?? 0) + 1 };
      throw new TextError("INVALID_VALUE", place, "no row has its coordinates; choose the right ones with columns");
    }
    // A header alone is a table with no rows.
    const isTable = array !== undefined || (gaps === "keep" && layout.header !== undefined);
    if (this.vectorCount === 0 && !isTable) throw noNumbers(this.shape, layout.skip, layout.header?.line);
    if (!gap) return;
    const doubt =
      this.#gapCount === 1
        ? "this row lacks a coordinate"
        : `the first of ${this.#gapCount} rows that lack a coordinate`;
    this.log.notices.add(gap.line, `${doubt}, and so ${this.#gapCount === 1 ? "was" : "were"} not decoded`);
  }
}
