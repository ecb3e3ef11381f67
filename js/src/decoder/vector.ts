// Copies one vector to and from the space that a cached decoder keeps for it.
//
// For a plain array this is up to twice as quick as Memory's copying, since V8 has no offsets to check, and no second loop
// for a remainder. The last turn takes some numbers again instead.
import { isPlainArray, type Numbers, numberOrNaN, type Output } from "../arrays.js";
import type { Memory } from "../wasm/memory.js";
import type { CachedDecoder } from "./config.js";

/** Up to this many numbers, a loop is quicker than `set`. */
const MAX_TYPED_LOOP = 16;

export function copyVectorIn(memory: Memory, cached: CachedDecoder, y: Numbers, count: number): void {
  // Growing the memory empties its views.
  if (cached.view.length === 0) cached.view = memory.floats(cached.vector, count);
  const { view } = cached;
  const isPlain = isPlainArray(y);
  if (!isPlain && count > MAX_TYPED_LOOP) {
    view.set(y);
    return;
  }
  if (!isPlain || count < 4) {
    for (let i = 0; i < count; i++) view[i] = numberOrNaN(y[i]);
    return;
  }
  for (let i = 0; ; i = Math.min(i + 4, count - 4)) {
    view[i] = numberOrNaN(y[i]);
    view[i + 1] = numberOrNaN(y[i + 1]);
    view[i + 2] = numberOrNaN(y[i + 2]);
    view[i + 3] = numberOrNaN(y[i + 3]);
    if (i === count - 4) return;
  }
}

/** Call this after `copyVectorIn`, with no allocation between. */
export function copyVectorOut(memory: Memory, { vector, view }: CachedDecoder, out: Output, count: number): void {
  if (!Array.isArray(out)) {
    memory.copyOut(vector, out, 0, count);
    return;
  }
  if (count < 4) {
    for (let i = 0; i < count; i++) out[i] = view[i] as number;
    return;
  }
  for (let i = 0; ; i = Math.min(i + 4, count - 4)) {
    out[i] = view[i] as number;
    out[i + 1] = view[i + 1] as number;
    out[i + 2] = view[i + 2] as number;
    out[i + 3] = view[i + 3] as number;
    if (i === count - 4) return;
  }
}
