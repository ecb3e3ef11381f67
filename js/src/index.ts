export type { Numbers } from "./arrays.js";
export type { Decoded } from "./decoder.js";
export { LatticeError, type LatticeErrorCode } from "./errors.js";
export { Lattice, type LatticeOptions } from "./lattice.js";
export { nearestPoint } from "./nearest-point.js";
export type { Algorithm, Coordinates } from "./plan.js";
