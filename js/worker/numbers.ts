// Long arrays of numbers as JSON text.

/** Numbers turned into text at a time, so that a large answer is never one string. */
const CHUNK = 2048;

/** Yields rows of `width` numbers, a few at a time, with commas inside a row and `between` between rows. */
export function* writeRows(values: Float64Array, width: number, between: string): Generator<string> {
  for (let start = 0; start < values.length; start += CHUNK) {
    let text = "";
    for (let i = start; i < Math.min(start + CHUNK, values.length); i++) {
      if (i > 0) text += i % width === 0 ? between : ",";
      text += values[i];
    }
    yield text;
  }
}
