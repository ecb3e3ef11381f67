export function binHexagons(pairs: Float64Array, radius: number): { bins: Uint32Array; counts: Uint32Array };
export function permutohedral(positions: ArrayLike<number>, n: number): (values: ArrayLike<number>) => Float32Array;
export function bilateralWindow(
  image: { data: Uint8ClampedArray; width: number; height: number },
  sigmaSpace: number,
  sigmaColor: number,
): { data: Uint8ClampedArray; width: number; height: number };
