export function binHexagons(pairs: Float64Array, radius: number): { bins: Uint32Array; counts: Uint32Array };
export function permutohedral(positions: ArrayLike<number>, n: number): (values: ArrayLike<number>) => Float32Array;
