import { describe, invalidArgument } from "../errors.js";
import { type Accessor, binsOf, type HexbinBin } from "./bins.js";
import { centresOver, type Extent, hexagonPath, meshOver, type Point } from "./shapes.js";

/** Bins data in hexagons. Each setting is read by calling it with no argument. Setting it returns the generator. */
export interface Hexbin<Datum> {
  /** Returns the hexagons that have data, in order of first appearance. It ignores the extent. */
  (data: Iterable<Datum>): HexbinBin<Datum>[];
  /** Returns the SVG path of a hexagon around the origin, with this radius or the generator's. */
  hexagon(radius?: number): string;
  /** Returns the centre of each hexagon in the extent. */
  centers(): Point[];
  /** Returns the SVG path of the hexagons' walls over the extent, to be stroked. */
  mesh(): string;
  /** The default is `(d) => d[0]`. */
  x(x: Accessor<Datum>): this;
  x(): (datum: Datum, index?: number, data?: Datum[]) => number;
  /** The default is `(d) => d[1]`. */
  y(y: Accessor<Datum>): this;
  y(): (datum: Datum, index?: number, data?: Datum[]) => number;
  /** From a centre to a corner. The default is 1. With 0 or NaN there are no hexagons. */
  radius(radius: number): this;
  radius(): number;
  /** The default is `[[0, 0], [1, 1]]`. */
  extent(extent: Extent): this;
  extent(): Extent;
  /** Sets the extent from the origin to this point. */
  size(size: Point): this;
  size(): Point;
}

function checkAccessor<Datum>(accessor: Accessor<Datum>, name: string): Accessor<Datum> {
  if (typeof accessor === "function") return accessor;
  throw invalidArgument(`${name} must be a function of a datum, not ${describe(accessor)}`);
}

/** A slider's value is a string, which d3-hexbin takes. A chart that is not yet measured has 0 or NaN. */
function checkRadius(given: unknown): number {
  const radius = typeof given === "string" && !Number.isNaN(Number(given)) ? Number(given) : given;
  if (typeof radius === "number" && !(radius < 0) && radius !== Infinity) return radius;
  throw invalidArgument(`radius must be a finite number, 0 or more, not ${describe(given)}`);
}

function pointOf(given: Point | undefined, name: string): Point {
  if (given?.length === undefined || given.length < 2)
    throw invalidArgument(`${name} must be [x, y], not ${describe(given)}`);
  return [Number(given[0]), Number(given[1])];
}

function arrayOf<Datum>(data: Iterable<Datum>): Datum[] {
  if (Array.isArray(data)) return data;
  if (typeof data === "object" && data !== null && (Symbol.iterator in data || "length" in data))
    return Array.from(data);
  throw invalidArgument(`data must be an array or another iterable, not ${describe(data)}`);
}

const firstOf = (datum: unknown): number | undefined => (datum as Point | undefined)?.[0];
const secondOf = (datum: unknown): number | undefined => (datum as Point | undefined)?.[1];

/**
 * Returns a generator of hexagonal bins, with the interface of d3-hexbin. Each datum goes to the nearest centre.
 *
 * @example
 * const bins = hexbin().x((d) => x(d.carat)).y((d) => y(d.price)).radius(8)(diamonds);
 */
export function hexbin<Datum = [number, number]>(): Hexbin<Datum> {
  let x: Accessor<Datum> = firstOf;
  let y: Accessor<Datum> = secondOf;
  let radius = 1;
  let least: Point = [0, 0];
  let greatest: Point = [1, 1];

  /** Returns a method that reads a setting, or with an argument, changes it. */
  function setting<Value>(get: () => Value, set: (value: Value) => void): (...args: Value[]) => unknown {
    return (...args) => {
      if (args.length === 0) return get();
      set(args[0] as Value);
      return generator;
    };
  }

  const generator = Object.assign((data: Iterable<Datum>) => binsOf(arrayOf(data), x, y, radius), {
    hexagon: (own?: number) => hexagonPath(Number(own ?? radius)),
    centers: () => centresOver([least, greatest], radius),
    mesh: () => meshOver([least, greatest], radius),
    x: setting(
      () => x,
      (accessor) => {
        x = checkAccessor(accessor, "x");
      },
    ),
    y: setting(
      () => y,
      (accessor) => {
        y = checkAccessor(accessor, "y");
      },
    ),
    radius: setting(
      () => radius,
      (given) => {
        radius = checkRadius(given);
      },
    ),
    extent: setting<Extent>(
      () => [[...least], [...greatest]],
      (extent) => {
        [least, greatest] = [pointOf(extent?.[0], "extent[0]"), pointOf(extent?.[1], "extent[1]")];
      },
    ),
    size: setting<Point>(
      () => [greatest[0] - least[0], greatest[1] - least[1]],
      (size) => {
        greatest = pointOf(size, "size");
        least = [0, 0];
      },
    ),
  }) as Hexbin<Datum>;
  return generator;
}
