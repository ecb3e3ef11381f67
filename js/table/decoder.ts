// What a table's vectors are decoded with: a lattice, or hexagons that have a radius for each axis.
import type { Decoded, Lattice } from "coxeter-lattice";
import { checkNotFlat } from "../src/decoder/names.js";
import type { RowShape } from "./width.js";

export class Decoder {
  readonly shape: RowShape;

  /**
   * @param given How the user asked for it. A name alone leaves the width of a vector in doubt.
   * @param radii Each axis is divided by its own before decoding, and the points are multiplied by it again.
   */
  constructor(
    readonly lattice: Lattice,
    readonly given: "name alone" | "lattice" | "hexagons",
    readonly radii?: [x: number, y: number],
  ) {
    this.shape = { n: lattice.n, m: lattice.m, width: lattice.width, isHexagons: given === "hexagons" };
  }

  /** Applies the rule of `Lattice.named` to vectors that came end to end. Those of a table came as rows. */
  checkFlat(vectors: unknown): void {
    if (this.given === "name alone") checkNotFlat(this.shape, vectors);
  }

  #shrunk(vectors: Float64Array): Float64Array {
    const { radii } = this;
    return radii ? vectors.map((value, i) => value / (radii[i % 2] as number)) : vectors;
  }

  #stretched(points: Float64Array<ArrayBuffer>): Float64Array<ArrayBuffer> {
    const { radii } = this;
    return radii ? points.map((value, i) => value * (radii[i % 2] as number)) : points;
  }

  nearest(vectors: Float64Array): Float64Array<ArrayBuffer> {
    return this.#stretched(this.lattice.nearestBatch(this.#shrunk(vectors)));
  }

  decode(vectors: Float64Array): Decoded {
    const decoded = this.lattice.decode(this.#shrunk(vectors));
    return { ...decoded, points: this.#stretched(decoded.points) };
  }
}
