// Small helpers for computing and formatting numbers.

export const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

export const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i);

export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

export function divisorsOf(size: number): number[] {
  const small = range(1, Math.floor(Math.sqrt(size))).filter((m) => size % m === 0);
  return [...new Set([...small, ...small.map((m) => size / m).reverse()])];
}

/** At most `places` decimals, and no needless zeros. */
export const formatNumber = (value: number, places = 3): string => `${Number(value.toFixed(places))}`;

export const formatList = (values: number[]): string => `[${values.map((value) => formatNumber(value)).join(", ")}]`;

export const formatCount = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** Speeds within this ratio would both be shown as 1.0. */
export const NEAR_TIE = 1.05;

/** Describes our speed over another's. */
export function formatRatio(ratio: number): string {
  if (ratio >= NEAR_TIE) return `${ratio.toFixed(1)}× as fast`;
  return ratio > 1 / NEAR_TIE ? "about as fast" : `${(1 / ratio).toFixed(1)}× as slow`;
}

export function formatDuration(nanoseconds: number): string {
  const rounded = Number(nanoseconds.toPrecision(3));
  const step = clamp(Math.floor(Math.log10(rounded) / 3), 0, 3);
  return `${Number((rounded / 1000 ** step).toPrecision(3))} ${["ns", "µs", "ms", "s"][step]}`;
}

/** The numbers of vector v, in an array that holds `count` vectors end to end. */
export const vectorOf = (values: Float64Array, v: number, count: number): Float64Array =>
  values.subarray((v * values.length) / count, ((v + 1) * values.length) / count);
