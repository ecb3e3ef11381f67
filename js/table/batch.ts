// Gathers rows, so that the library decodes many in one call.
import { LatticeError } from "coxeter-lattice";
import { TableError } from "./error.js";
import type { Layout } from "./layout.js";
import type { Line } from "./line.js";

/** A batch that is this small is still young when it becomes garbage. */
const MAX_NUMBERS = 2048;
const MAX_LENGTH = 2 ** 18;

export class Batch {
  readonly lines: Line[] = [];
  /** For each line. */
  readonly hasVector: boolean[] = [];
  readonly vectors: Float64Array;
  /** Each vector's cells that the summary uses. NaN is a missing one. */
  readonly values: Float64Array;
  vectorCount = 0;
  readonly #capacity: number;
  #length = 0;

  /** @param width The numbers in a vector. */
  constructor(
    readonly width: number,
    readonly layout: Layout,
    readonly take: (batch: Batch) => void,
  ) {
    this.#capacity = Math.ceil(MAX_NUMBERS / Math.max(width, layout.cellCount));
    this.vectors = new Float64Array((this.#capacity + 1) * width);
    this.values = new Float64Array((this.#capacity + 1) * layout.statistics.length);
  }

  #add(line: Line, hasVector: boolean): void {
    this.lines.push(line);
    this.hasVector.push(hasVector);
    this.#length += line.text.length;
  }

  /** The line's numbers must have been written after the last vector's. */
  addVector(line: Line): void {
    // Only now is it known that the vector before is not the last, which may be a total.
    if (this.vectorCount >= this.#capacity || this.#length > MAX_LENGTH) this.flush();
    this.#add(line, true);
    this.vectorCount++;
  }

  addGap(line: Line): void {
    if (this.lines.length > 2 * MAX_NUMBERS || this.#length > 64 * MAX_LENGTH) this.flush();
    this.#add(line, false);
  }

  dropLastVectorIf(test: (line: Line) => boolean): void {
    const last = this.hasVector.lastIndexOf(true);
    if (last < 0 || !test(this.lines[last] as Line)) return;
    this.hasVector[last] = false;
    this.vectorCount--;
  }

  flush(): void {
    const { vectorCount, width, vectors, values } = this;
    const valueCount = this.layout.statistics.filter(({ column }) => column !== undefined).length;
    this.take(this);
    vectors.copyWithin(0, vectorCount * width, (vectorCount + 1) * width);
    values.copyWithin(0, vectorCount * valueCount, (vectorCount + 1) * valueCount);
    this.lines.length = 0;
    this.hasVector.length = 0;
    this.vectorCount = 0;
    this.#length = 0;
  }

  /** Runs a call of the library on the vectors. If it refuses a number, the error points at that cell. */
  decoded<Result>(decode: (vectors: Float64Array) => Result): Result {
    const vectors = this.vectors.subarray(0, this.vectorCount * this.width);
    const lineOf = (vector: number): number => this.lines.filter((_, i) => this.hasVector[i])[vector]?.number ?? 0;
    return withPlaces(vectors, this.width, this.layout, lineOf, decode);
  }
}

export function withPlaces<Result>(
  vectors: Float64Array,
  width: number,
  { coordinates, holdsVectors }: Layout,
  lineOf: (vector: number) => number,
  decode: (vectors: Float64Array) => Result,
): Result {
  try {
    return decode(vectors);
  } catch (error) {
    if (!(error instanceof LatticeError)) throw error;
    const overflowing = /^vector (\d+)/.exec(error.message);
    const index = overflowing ? width * Number(overflowing[1]) : error.index;
    if (index === undefined) throw error;
    const column = (coordinates[holdsVectors ? 0 : index % width] as number) + 1;
    const reason = error.message
      .replace(/^y\[\d+\] is [^;]+/, `the cell is ${vectors[index]}`)
      .replace(/^vector \d+(.*);.*/, "the row$1; ask for the point alone");
    throw new TableError(error.code, { line: lineOf(Math.floor(index / width)), column }, reason);
  }
}
