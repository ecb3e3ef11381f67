// What one request may ask for. Together these limits keep a request well inside an isolate's 128 MB.
import { tooLarge } from "../table/error.js";

export const MAX_BODY = 8 * 2 ** 20;
/** An answer to a table is held until it is whole. */
export const MAX_ANSWER = 32 * 2 ** 20;
/** As many numbers as the largest body of float64s holds. */
export const MAX_NUMBERS = 2 ** 20;
/** Short numbers take more memory parsed than as text. A body of full-precision numbers reaches MAX_BODY first. */
export const MAX_TEXT_NUMBERS = 2 ** 19;
/** Each vector of a JSON body is an object on the heap. */
export const MAX_JSON_VECTORS = 2 ** 17;
/** The levels of a JSON body: the object, its y, and y's vectors. */
export const MAX_NESTING = 3;
/** The module's scratch memory grows with N and is never given back. */
export const MAX_SIZE = 2 ** 17;
/** The points that one search for neighbours may find, and the numbers in them. */
export const MAX_NEIGHBORS = 2 ** 15;
export const MAX_NEIGHBOR_NUMBERS = 2 ** 18;
/** The limit on the number of vectors times N²/m, for the quadratic algorithm. */
export const MAX_GLUE_WORK = 2 ** 26;

/** Counts the numbers in flat vectors or in rows. The library refuses rows that are not as long as the first. */
export function numbersIn(ys: ArrayLike<unknown> | undefined): number {
  const first = ys?.[0];
  const width = Array.isArray(first) || ArrayBuffer.isView(first) ? (first as ArrayLike<unknown>).length : 1;
  return (ys?.length ?? 0) * width;
}

export function checkWork(n: number, m: number, algo: unknown, numbers: number): void {
  const size = n + 1;
  if (size > MAX_SIZE) throw tooLarge(`here n must be below ${MAX_SIZE}, not ${n}; the npm package takes more`);
  if (numbers > MAX_NUMBERS) throw tooLarge(`a request may have ${MAX_NUMBERS} numbers, not ${numbers}; send several`);
  if (algo === "glue" && (numbers * size) / m > MAX_GLUE_WORK) {
    throw tooLarge("glue is quadratic, and here vectors × (n+1)²/m must be at most 2^26; use auto, or send fewer");
  }
}
