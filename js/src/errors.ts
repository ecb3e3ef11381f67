/** Why a call was refused. Codes are stable; the wording of messages is not. */
export type LatticeErrorCode =
  /** n and m, or a name, describe no supported lattice. */
  | "INVALID_LATTICE"
  /** The algorithm is unknown, or does not fit the lattice. */
  | "INVALID_ALGORITHM"
  /** An option or another argument is not allowed. */
  | "INVALID_ARGUMENT"
  /** An array has the wrong length. */
  | "INVALID_LENGTH"
  /** An element is not a finite number, or is out of range. */
  | "INVALID_VALUE"
  /** The bytes are not a quantised vector, or an index, that this version can read. */
  | "INVALID_BYTES"
  /** Times with no period would often fit as well as these do. */
  | "NO_PERIOD"
  /** The result, or the work, would be unreasonably large. */
  | "TOO_LARGE"
  /** WebAssembly is missing, blocked, or has no SIMD. */
  | "WASM_UNAVAILABLE"
  /** A bug in this package. The next call starts a new WebAssembly instance. */
  | "INTERNAL";

/** Marks the errors of every copy of the package. A program has two if it both imports and requires it. */
const BRAND = /* @__PURE__ */ Symbol.for("coxeter-lattice.LatticeError");

/** Every refusal by this package. The message names the cause, and the package stays usable. */
export class LatticeError extends Error {
  override readonly name = "LatticeError";
  readonly code: LatticeErrorCode;
  /** For `INVALID_VALUE`, the index of the element in the array that was passed. A batch's rows count as end to end. */
  readonly index: number | undefined;

  constructor(code: LatticeErrorCode, message: string, details: { index?: number; cause?: unknown } = {}) {
    super(message, details);
    this.code = code;
    this.index = details.index;
    Object.defineProperty(this, BRAND, { value: true });
  }

  /** Makes `instanceof LatticeError` hold across copies of the package. Subclasses keep the usual test. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: it is the class on the right of instanceof
    const tested = this as unknown;
    return tested === LatticeError
      ? BRAND in Object(value)
      : Function.prototype[Symbol.hasInstance].call(tested, value);
  }
}

/** Describes a caller's value briefly, without running any of its code. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** Writes a limit that is a power of two or of ten, as in 2^27 or 1e12. */
export function describeLimit(limit: number): string {
  const exponent = Math.round(Math.log2(limit));
  return 2 ** exponent === limit ? `2^${exponent}` : limit.toExponential().replace("+", "");
}

/** The error for an option, or another argument, that is not allowed. */
export const invalidArgument = (message: string): LatticeError => new LatticeError("INVALID_ARGUMENT", message);

/**
 * Returns a `toJSON` for an object whose state is private, which JSON would write as `{}`. As the object's own property it also
 * stops `structuredClone`, and so `postMessage` and IndexedDB, which would do the same.
 */
export const refusalToCopy = (cure: string) => (): never => {
  throw invalidArgument(`JSON cannot hold this object; ${cure}`);
};
