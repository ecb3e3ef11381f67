export function baselineDecoder(
  n: number,
  m: number,
): (xs: Float64Array | number[], ys: Float64Array | number[], at: number) => void;
