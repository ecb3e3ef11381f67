// The rotation of docs/format.md, for the scalar code that the index is compared with.

function randomHadamard(values: Float64Array, stream: number): void {
  let state = Math.imul(0x9e3779b9, stream + 1);
  for (const [i, value] of values.entries()) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    values[i] = (state < 0 ? -value : value) / Math.sqrt(values.length);
  }
  for (let half = 1; half < values.length; half *= 2) {
    for (let i = 0; i < values.length; i = (i + 1 + half) & ~half) butterfly(values, i, i + half, 1);
  }
}

function butterfly(values: Float64Array, i: number, j: number, factor: number): void {
  const a = values[i] as number;
  const b = values[j] as number;
  values[i] = (a + b) * factor;
  values[j] = (a - b) * factor;
}

/** Returns the vector, padded to whole blocks of eight, and rotated. */
export function rotated(vector: ArrayLike<number>): Float64Array {
  const values = new Float64Array(8 * Math.ceil(vector.length / 8));
  values.set(vector);
  const { length } = values;
  const window = 2 ** (31 - Math.clz32(length));
  for (let round = 0; round < (length < 128 ? 3 : 2); round++) {
    randomHadamard(values.subarray(0, window), 2 * round);
    if (window === length) continue;
    randomHadamard(values.subarray(length - window), 2 * round + 1);
    for (let i = 0; i < length / 2; i++) butterfly(values, i, length - 1 - i, Math.SQRT1_2);
  }
  return values;
}
