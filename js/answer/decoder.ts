// What a table's vectors are decoded with: a lattice, or hexagons that have a radius for each axis.
import type { Decoded, Lattice } from "coxeter-lattice";
import type { RowShape } from "../text/width.js";

export class Decoder {
  readonly shape: RowShape;

  /** @param radii Each axis is divided by its own before decoding, and the points are multiplied by it again. */
  constructor(
    readonly lattice: Lattice,
    isHexagons = false,
    readonly radii?: [x: number, y: number],
  ) {
    this.shape = { n: lattice.n, m: lattice.m, width: lattice.width, isHexagons };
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
