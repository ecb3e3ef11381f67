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

/** The names of a struct's fields, in their order in memory. */
export type Layout<Fields> = readonly (keyof Fields)[];
