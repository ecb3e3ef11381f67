// Times functions side by side, in Node or in a browser.

/** Waits for the clock to move, and returns its new reading. */
function nextTick(): number {
  const start = performance.now();
  let now = start;
  while (now === start) now = performance.now();
  return now;
}

/** Returns the milliseconds that one call of run takes. Whole ticks are timed, so a coarse clock will do. */
function timeOnce(run: () => void, minMs: number): number {
  const start = nextTick();
  let calls = 0;
  let elapsed: number;
  do {
    run();
    calls++;
    elapsed = performance.now() - start;
  } while (elapsed < minMs);
  return elapsed / calls;
}

/** The smallest step of this runtime's clock, in milliseconds. Browsers coarsen it on purpose. */
function clockStep(): number {
  const step = (): number => -(nextTick() - nextTick());
  return Math.min(step(), step());
}

/** Runs the contenders in turn for about totalMs, so that noise falls on all alike. Returns the best milliseconds of each. */
export function timeInterleaved(contenders: (() => void)[], totalMs: number): number[] {
  const end = performance.now() + totalMs;
  const step = clockStep();
  const minMs = Math.min(Math.max(1, 20 * step), 20);
  const minRounds = step > 10 ? 1 : 3;
  let best = contenders.map(() => Number.POSITIVE_INFINITY);
  for (let round = 0; round < minRounds || performance.now() < end; round++) {
    best = contenders.map((run, i) => Math.min(best[i] ?? 0, timeOnce(run, minMs)));
  }
  return best;
}

/** Throws unless two decoders' answers are the same points. */
export function checkAgreement(a: ArrayLike<number>, b: ArrayLike<number>, what: string): void {
  for (let i = 0; i < Math.max(a.length, b.length); i++) {
    // Distinct points differ by 1/N or more. Only rounding in the last few places is excused.
    const x = a[i] ?? Number.NaN;
    const y = b[i] ?? Number.NaN;
    if (!(Math.abs(x - y) <= 1e-9 + 1e-15 * Math.abs(x)))
      throw new Error(`${what}: answers differ at ${i}: ${x} and ${y}`);
  }
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
