// The allocator for a module's memory, and the only code that does arithmetic on addresses.
//
//   | Go's stack | report | kept between calls | this call's allocations | scratch …
//                         ^ #start             ^ #keptEnd                ^ #top
import { isPlainArray, type Numbers, numberOrNaN, type Output } from "../arrays.js";
import { LatticeError } from "../errors.js";
import type { Bytes, Floats, Layout, Opaque, Struct } from "./addresses.js";
import { REPORT, type Report, Status } from "./exports.js";

const PAGE_BYTES = 65536;
/** That of a SIMD vector. */
const ALIGNMENT = 16;
/** Up to this many numbers, a loop is quicker than `set` and `subarray`. */
const MAX_LOOP_LENGTH = 48;

/** An export that takes scratch memory. lattice/exports/doc.go has the convention. */
type ScratchExport<Args extends unknown[]> = (
  report: Struct<Report>,
  scratch: Opaque,
  scratchBytes: number,
  ...args: Args
) => Status;

let generations = 0;

/** V8 checks both arrays again at each turn of a loop, so four numbers a turn take half the time. */
function copyToPlain(out: number[], to: number, floats: Float64Array, at: number, count: number): void {
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    out[to + i] = floats[at + i] as number;
    out[to + i + 1] = floats[at + i + 1] as number;
    out[to + i + 2] = floats[at + i + 2] as number;
    out[to + i + 3] = floats[at + i + 3] as number;
  }
  for (; i < count; i++) out[to + i] = floats[at + i] as number;
}

/** Is `copyToPlain` the other way. A value that is no number becomes NaN. */
function copyFromPlain(floats: Float64Array, at: number, values: readonly number[], from: number, count: number): void {
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    floats[at + i] = numberOrNaN(values[from + i]);
    floats[at + i + 1] = numberOrNaN(values[from + i + 1]);
    floats[at + i + 2] = numberOrNaN(values[from + i + 2]);
    floats[at + i + 3] = numberOrNaN(values[from + i + 3]);
  }
  for (; i < count; i++) floats[at + i] = numberOrNaN(values[from + i]);
}

/** A bump allocator. An allocation lasts until the end of the call, unless it is kept. */
export class Memory {
  /** Where an export leaves the details of its status. */
  readonly report: Struct<Report> = 0 as Struct<Report>;
  /** Changes whenever kept allocations are freed. No two memories ever have the same one. */
  generation = ++generations;

  readonly #memory: WebAssembly.Memory;
  // Growing the memory detaches these views, so they are then replaced.
  #floats: Float64Array<ArrayBuffer>;
  #bytes: Uint8Array<ArrayBuffer>;
  // A field that starts as a number, rather than as undefined, stays unboxed in V8.
  #byteLength = 0;
  readonly #start: number = 0;
  #keptEnd = 0;
  #top = 0;

  /** @param heap The first address that Go does not use. */
  constructor(memory: WebAssembly.Memory, heap: number) {
    this.#memory = memory;
    this.#floats = new Float64Array(memory.buffer);
    this.#bytes = new Uint8Array(memory.buffer);
    this.#byteLength = memory.buffer.byteLength;
    this.#top = heap;
    this.report = this.allocStruct(REPORT);
    this.#start = this.#top;
    this.#keptEnd = this.#top;
  }

  get byteLength(): number {
    return this.#byteLength;
  }

  get keptStart(): Opaque {
    return this.#start as Opaque;
  }

  get keptBytes(): number {
    return this.#keptEnd - this.#start;
  }

  /** The position of the number, vector or byte that made the latest export fail. */
  get faultIndex(): number {
    return this.readStruct(this.report, REPORT).index;
  }

  #growTo(end: number): void {
    try {
      this.#memory.grow(Math.ceil((end - this.#byteLength) / PAGE_BYTES));
    } catch (cause) {
      const message = `this call needs ${Math.ceil(end / 2 ** 20)} MiB, more than is to be had`;
      throw new LatticeError("TOO_LARGE", message, { cause });
    }
    const { buffer } = this.#memory;
    this.#floats = new Float64Array(buffer);
    this.#bytes = new Uint8Array(buffer);
    this.#byteLength = buffer.byteLength;
  }

  #alloc(byteCount: number): number {
    const address = this.#top;
    const end = address + byteCount + (-byteCount & (ALIGNMENT - 1));
    if (end > this.#byteLength) this.#growTo(end);
    this.#top = end;
    return address;
  }

  allocFloats(count: number): Floats {
    // Some AMD processors copy over ten times more slowly to an address just past the source's, modulo 4096. A large typed
    // array starts near a multiple of 4096, so a large buffer starts halfway between two.
    if (count >= 256) this.#alloc((2048 - this.#top) & 4095);
    return this.#alloc(8 * count) as Floats;
  }

  allocBytes(count: number): Bytes {
    return this.#alloc(count) as Bytes;
  }

  /** Copies in an object that an export once built, in this memory or another. */
  allocCopy(object: Uint8Array): Opaque {
    const address = this.#alloc(object.length);
    this.#bytes.set(object, address);
    return address as Opaque;
  }

  allocStruct<Fields>(layout: Layout<Fields>): Struct<Fields> {
    return this.#alloc(8 * layout.length) as Struct<Fields>;
  }

  /** Calls an export with the report, and with all the free memory as its scratch. The memory grows as the export asks. */
  call<Args extends unknown[]>(exported: ScratchExport<Args>, ...args: Args): Status {
    return this.#callWithScratchAt(this.#top, exported, args);
  }

  /** Is `call` for an export whose scratch starts with the only kept allocation. All that it used is then kept. */
  growKept<Args extends unknown[]>(exported: ScratchExport<Args>, ...args: Args): Status {
    const status = this.#callWithScratchAt(this.#start, exported, args);
    if (status === Status.none) {
      this.#top = this.#start;
      this.claimScratch();
      this.keep();
    }
    return status;
  }

  #callWithScratchAt<Args extends unknown[]>(scratch: number, exported: ScratchExport<Args>, args: Args): Status {
    for (;;) {
      const status = exported(this.report, scratch as Opaque, this.#byteLength - scratch, ...args);
      if (status !== Status.memory) return status;
      this.#growTo(scratch + this.readStruct(this.report, REPORT).scratchBytes);
    }
  }

  /** Allocates the scratch that the latest export used, and so returns the object that the export built there. */
  claimScratch(): Opaque {
    return this.#alloc(this.readStruct(this.report, REPORT).scratchBytes) as Opaque;
  }

  /** Makes all the allocations so far outlast the call. */
  keep(): void {
    this.#keptEnd = this.#top;
  }

  /** Frees the allocations that are not kept. */
  endCall(): void {
    this.#top = this.#keptEnd;
  }

  freeAll(): void {
    this.#keptEnd = this.#start;
    this.#top = this.#start;
    this.generation = ++generations;
  }

  /** Returns a view, which is valid until the next allocation or `call`. */
  floats(address: Floats, count: number): Float64Array<ArrayBuffer> {
    return this.#floats.subarray(address >>> 3, (address >>> 3) + count);
  }

  /** Returns a view, which is valid until the next allocation or `call`. */
  bytes(address: Bytes | Opaque, count: number): Uint8Array<ArrayBuffer> {
    return this.#bytes.subarray(address, address + count);
  }

  /** Returns a view, which is valid until the next allocation or `call`. */
  uint32s(address: Bytes, count: number): Uint32Array<ArrayBuffer> {
    return new Uint32Array(this.#bytes.buffer, address, count);
  }

  readStruct<Fields>(address: Struct<Fields>, layout: Layout<Fields>): Fields {
    return layout.read(this.#floats, address >>> 3);
  }

  /** Copies `count` numbers from `values[from]` on. Any other value becomes NaN, which the exports refuse. */
  copyIn(address: Floats, values: Numbers, from: number, count: number): void {
    const floats = this.#floats;
    const at = address >>> 3;
    if (isPlainArray(values)) {
      copyFromPlain(floats, at, values, from, count);
    } else if (count === values.length) {
      floats.set(values, at);
    } else {
      floats.set(values.subarray(from, from + count), at);
    }
  }

  /** Returns a copy. Making a view to copy from would cost a short array more than its numbers do. */
  copyOf(address: Floats, count: number): Float64Array<ArrayBuffer> {
    const copy = new Float64Array(count);
    this.copyOut(address, copy, 0, count);
    return copy;
  }

  /** Copies `count` numbers to `out[to]` on. */
  copyOut(address: Floats, out: Output, to: number, count: number): void {
    const floats = this.#floats;
    const at = address >>> 3;
    if (Array.isArray(out)) {
      copyToPlain(out, to, floats, at, count);
    } else if (count <= MAX_LOOP_LENGTH) {
      for (let i = 0; i < count; i++) out[to + i] = floats[at + i] as number;
    } else {
      out.set(floats.subarray(at, at + count), to);
    }
  }
}
