import type { Numbers, Output, ResultFor } from "./arrays.js";
import { type BinOptions, type Bins, type BinsWithMeans, bin } from "./bin/bin.js";
import { coveringRadius, type VoronoiCell, voronoiCell } from "./bin/cell.js";
import { type Decoded, decode, nearestBatch, pointsOf } from "./decoder/batch.js";
import { type Algorithm, type Coordinates, type DecoderConfig, makeConfig } from "./decoder/config.js";
import { checkNotFlat, parseName } from "./decoder/names.js";
import { type NeighborOptions, neighbors } from "./decoder/neighbors.js";
import { enclosingSimplex, type Simplices } from "./decoder/simplex.js";
import { nearest, nearestCoefficients } from "./decoder/single.js";
import { LatticeError } from "./errors.js";
import { MAX_BASIS_DIMENSION } from "./limits.js";
import { checkOptions } from "./options.js";
import type { Vectors, VectorsWithGaps } from "./rows.js";
import { PROPERTIES_RESULT, type PropertiesResult } from "./wasm/exports.js";
import { decoderModule } from "./wasm/modules.js";

/** Options for a {@link Lattice}. */
export interface LatticeOptions {
  /** Every algorithm gives the same answer. The default, `"auto"`, is the fastest. */
  algo?: Algorithm | undefined;
  /**
   * `"embedded"` (the default) has n+1 numbers a vector. `"intrinsic"` has n, and makes E8 the usual E8.
   * `"helmert"` has n, and lays the hexagons of A_2 in level rows.
   */
  coordinates?: Coordinates | undefined;
  /** s selects the lattice s·A_{n/m}. From 1e-100 to 1e100; the default is 1. */
  scale?: number | undefined;
}

/** Gives the rest of the package what a lattice keeps from its users. */
export const configs = /* @__PURE__ */ new WeakMap<Lattice, DecoderConfig>();

function propertiesOf({ n, m, scale }: DecoderConfig): PropertiesResult {
  return decoderModule.use(({ exports, memory }) => {
    const result = memory.allocStruct(PROPERTIES_RESULT);
    exports.properties(result, n, m, scale);
    return memory.readStruct(result, PROPERTIES_RESULT);
  });
}

/**
 * A Coxeter lattice A_{n/m}. It is cheap to make and holds no memory that needs freeing.
 * Every method throws a {@link LatticeError} for bad input.
 *
 * @example
 * const e8 = Lattice.named("E8", { coordinates: "intrinsic" });
 * e8.nearest([0.1, 0.1, 0.8, 1.3, 2.2, -0.6, -0.7, 0.9]); // [0, 0, 1, 1, 2, 0, -1, 1]
 */
export class Lattice {
  /** The dimension. */
  readonly n: number;
  /** The divisor of n+1 that picks the lattice. */
  readonly m: number;
  /** The numbers in one vector: n+1 in embedded coordinates, and otherwise n. */
  readonly width: number;
  /** How a vector is written. */
  readonly coordinates: Coordinates;
  /** The factor on every point. */
  readonly scale: number;
  readonly #config: DecoderConfig;
  /** Whether it has a name and no coordinates, so that its user may have either width in mind. */
  #isWidthInDoubt = false;

  /**
   * @param n The dimension, from 1 to 4,194,303.
   * @param m A divisor of n+1: n+1 for A_n, and 1 for A_n*.
   */
  constructor(n: number, m: number, options: LatticeOptions = {}) {
    checkOptions(options, ["algo", "coordinates", "scale"]);
    const { algo = "auto", coordinates = "embedded", scale = 1 } = options;
    this.#config = makeConfig(n, m, algo, coordinates, scale);
    configs.set(this, this.#config);
    this.n = n;
    this.m = m;
    this.width = this.#config.width;
    this.coordinates = coordinates;
    this.scale = scale;
  }

  /**
   * The lattice called E7, E7*, E8, E8*, FCC, BCC, D3 or D3*, or by a name like A5, A5* or A11/4, in any letter case.
   * To give it several vectors in one flat array, set `coordinates`.
   */
  static named(name: string, options?: LatticeOptions): Lattice {
    const lattice = new Lattice(...parseName(name), options);
    lattice.#isWidthInDoubt = options?.coordinates === undefined;
    return lattice;
  }

  #configFor(ys: VectorsWithGaps): DecoderConfig {
    if (this.#isWidthInDoubt) checkNotFlat(this.#config, ys);
    return this.#config;
  }

  /**
   * Returns the point nearest to `y`, which has `width` numbers: a plain array for a plain array,
   * and a `Float64Array` for a typed one.
   */
  nearest<Y extends Numbers>(y: Y): ResultFor<Y>;
  /** Writes the point nearest to `y` into `out`, which may be `y`, and returns `out`. */
  nearest<Out extends Output>(y: Numbers, out: Out): Out;
  nearest(y: Numbers, out?: Output): Output {
    return nearest(this.#config, y, out, true);
  }

  /** Returns the n integer coefficients of the point nearest to `y`, which are a key for it. */
  nearestCoefficients<Y extends Numbers>(y: Y): ResultFor<Y>;
  /** Writes those coefficients into `out`, and returns `out`. It allocates nothing. */
  nearestCoefficients<Out extends Output>(y: Numbers, out: Out): Out;
  nearestCoefficients(y: Numbers, out?: Output): Output {
    return nearestCoefficients(this.#config, y, out);
  }

  /** Returns the points nearest to many vectors, end to end in one flat array. This is the fast way. */
  nearestBatch<Y extends Numbers>(ys: Y): ResultFor<Y>;
  /** Returns the points nearest to many vectors, as rows for rows. */
  nearestBatch<Row extends Numbers>(ys: readonly Row[]): ResultFor<Row>[];
  /** The same, where the compiler cannot tell which form the vectors have. */
  nearestBatch(ys: Vectors): Vectors;
  /**
   * Writes the points nearest to many vectors into `out`, which may be `ys`, and returns `out`. Either may be
   * flat or rows. After a refusal `ys` is intact, but a separate `out` may be partly written.
   */
  nearestBatch<Out extends Output | Output[]>(ys: Vectors, out: Out): Out;
  nearestBatch(ys: Vectors, out?: Output | Output[]): Output | Output[] {
    return nearestBatch(this.#configFor(ys), ys, out);
  }

  /** Returns the points nearest to one or more vectors, with their coefficients and squared distances. */
  decode(ys: Vectors): Decoded {
    return decode(this.#configFor(ys), ys);
  }

  /** Groups vectors by their nearest point, and finds the mean of their values in each bin. */
  bin(ys: VectorsWithGaps, options: BinOptions & { values: VectorsWithGaps }): BinsWithMeans;
  /** Groups vectors by their nearest point. With `missing: "skip"`, a vector that has a gap is in no bin. */
  bin(ys: VectorsWithGaps, options: BinOptions | undefined): Bins;
  /** Groups vectors by their nearest point. More than 2^24 vectors, or 2^27 numbers, is `TOO_LARGE`. */
  bin(ys: Vectors): Bins;
  bin(ys: VectorsWithGaps, options?: BinOptions): Bins {
    return bin(this.#configFor(ys), ys, options);
  }

  /** For n ≤ 3, returns the cell around the origin. Add a point to its vertices for that point's cell. */
  voronoiCell(): VoronoiCell {
    return voronoiCell(this.#config);
  }

  /**
   * Returns the `count` points nearest to the one vector `y`, or all within `radius`, or both. They
   * come nearest first, and equally near ones lexicographically greatest first, so the first is
   * that of {@link nearest}. More than 2^20 points, or 2^24 numbers, is `TOO_LARGE`.
   */
  neighbors(y: Numbers, options: NeighborOptions): Decoded {
    return neighbors(this.#config, y, options);
  }

  /**
   * For A_n*, returns the Delaunay simplex around each of one or more vectors, with the barycentric weights that
   * give the vector back. The nearest point is always a vertex. More than 2^27 coefficients is `TOO_LARGE`.
   */
  enclosingSimplex(ys: Vectors): Simplices {
    return enclosingSimplex(this.#configFor(ys), ys);
  }

  /** Returns the point of each n integer coefficients, undoing {@link decode}. */
  point<W extends Numbers>(coefficients: W): ResultFor<W>;
  /** Returns the point of each row of n integer coefficients, as rows. */
  point<Row extends Numbers>(coefficients: readonly Row[]): ResultFor<Row>[];
  point(coefficients: Vectors): Output | Output[] {
    return pointsOf(this.#config, coefficients);
  }

  /**
   * Returns n vectors that generate the lattice: the roots e₁ − e₂, …, e_{n−1} − e_n, and then the
   * projection of e₁ + … + e_m, or for A_n the root e_n − e_{n+1}. Refuses n above 4095.
   */
  basis(): number[][] {
    const { n } = this.#config;
    if (n > MAX_BASIS_DIMENSION) {
      const limit = `n must be at most ${MAX_BASIS_DIMENSION}, not ${n}`;
      throw new LatticeError("TOO_LARGE", `a basis has n² numbers, so ${limit}; point() gives single rows`);
    }
    const zeros = new Array<number>(n).fill(0);
    return zeros.map((_, i) => this.point(zeros.slice().fill(1, i, i + 1)));
  }

  /** The volume of a Voronoi cell: m/√(n+1) times the scale to the n. */
  get volume(): number {
    return propertiesOf(this.#config).volume;
  }

  /**
   * The greatest distance from a vector in the lattice's plane to its nearest point. It is known for
   * A_n, A_n*, A_{3/2}, E7, E7* and E8, and is otherwise `undefined`.
   */
  get coveringRadius(): number | undefined {
    return coveringRadius(this.#config);
  }

  /** The least squared distance between two points. */
  get minSquaredNorm(): number {
    return propertiesOf(this.#config).minSquaredNorm;
  }

  /** How many points lie at the least distance from each point. */
  get kissingNumber(): number {
    return propertiesOf(this.#config).kissingNumber;
  }
}
