// The types of addresses in a module's memory. At run time each is a number of bytes. The brands make
// the compiler refuse a plain number, so that every address must come from a Memory.

declare const brand: unique symbol;
type Address<Contents> = number & { readonly [brand]: Contents };

export type Floats = Address<"floats">;
export type Bytes = Address<"bytes">;
/** Memory that only Go reads: scratch, or an object that an export built there. */
export type Opaque = Address<"opaque">;
/** A Go struct of float64s. */
export type Struct<Fields> = Address<Fields>;

/** How many float64s a struct has, and how to read it. Each has its own function, so that V8 sees one shape there. */
export interface Layout<Fields> {
  readonly length: number;
  read(floats: Float64Array, at: number): Fields;
}

/** For a result that the caller does not want. */
export const NOWHERE = 0 as Floats;
