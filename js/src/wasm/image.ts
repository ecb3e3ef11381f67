// Where an object that outlasts a call lives, such as an index or a filter. Its image is its one block of memory.
//
// An image has a WebAssembly instance of its own, so dropping the object frees its memory. Engines allow only about a hundred
// instances, so beyond MAX_LOADED the least recently used image is unloaded: it waits in an array until it is used again.
// An image has the same address in every instance, so it may point into itself.
import { invalidArgument, LatticeError } from "../errors.js";
import type { Opaque } from "./addresses.js";
import { type Instance, type WasmModule, withoutTrap } from "./module.js";

const MAX_LOADED = 32;
/** A larger image is too slow to copy, so it stays loaded, and does not count. */
const MAX_UNLOADED_BYTES = 2 ** 25;
/** Memory never shrinks. So only a small image passes its instance on, and it gives up one that a call has made huge. */
const SMALL_BYTES = 2 ** 20;
const MAX_SPARE_BYTES = 2 ** 26;

/** A weak reference keeps its target until the current task ends. So it refers to this, which is emptied on unloading. */
interface Slot {
  image: Image<unknown> | undefined;
}

let slots: { deref(): Slot | undefined }[] = [];
let clock = 0;

export class Image<Exports> {
  readonly #module: WasmModule<Exports>;
  #instance: Instance<Exports> | undefined;
  #slot: Slot | undefined;
  /** The image, while it has no instance. */
  #bytes: Uint8Array | undefined;
  #lastUse = 0;
  #isBusy = false;

  constructor(module: WasmModule<Exports>) {
    this.#module = module;
  }

  #leaveSlot(): void {
    if (this.#slot) this.#slot.image = undefined;
    this.#slot = undefined;
  }

  /** Returns the instance that it had. */
  #unload(): Instance<Exports> {
    const instance = this.#instance as Instance<Exports>;
    const { memory } = instance;
    this.#bytes = memory.bytes(memory.keptStart, memory.keptBytes).slice();
    this.#instance = undefined;
    this.#leaveSlot();
    return instance;
  }

  /** Makes room among the loaded images. If that frees a small instance of this module, it returns that. */
  #makeRoom(): Instance<Exports> | undefined {
    if (slots.length >= MAX_LOADED) slots = slots.filter((slot) => slot.deref()?.image);
    if (slots.length < MAX_LOADED) return undefined;
    const idle = slots.map((slot) => slot.deref()?.image as Image<unknown>).filter((image) => !image.#isBusy);
    if (idle.length === 0) return undefined;
    const oldest = idle.reduce((a, b) => (a.#lastUse < b.#lastUse ? a : b));
    const instance = oldest.#unload();
    const fits = oldest.#module === this.#module && (oldest.#bytes as Uint8Array).length < SMALL_BYTES;
    return fits ? (instance as Instance<Exports>) : undefined;
  }

  #load(): Instance<Exports> {
    const instance = this.#makeRoom() ?? this.#module.instantiate();
    const { memory } = instance;
    memory.freeAll();
    if (this.#bytes) memory.allocCopy(this.#bytes);
    memory.keep();
    this.#bytes = undefined;
    this.#instance = instance;
    const slot = { image: this };
    this.#slot = slot;
    // Older edge runtimes have no weak references.
    slots.push(typeof WeakRef === "function" ? new WeakRef(slot) : { deref: () => slot });
    return instance;
  }

  /** Runs `work` on the image, which takes in whatever `work` keeps. No code of the user's may run meanwhile. */
  use<Result>(work: (instance: Instance<Exports>, image: Opaque) => Result): Result {
    if (this.#isBusy) throw invalidArgument("an index or a filter cannot be used while it reads a typed array");
    const instance = this.#instance ?? this.#load();
    const { memory } = instance;
    this.#lastUse = ++clock;
    this.#isBusy = true;
    let isSound = true;
    try {
      return work(instance, memory.keptStart);
    } catch (error) {
      // Anything but a refusal may have interrupted an export.
      isSound = error instanceof LatticeError;
      throw withoutTrap(error);
    } finally {
      this.#isBusy = false;
      memory.endCall();
      const isHuge = memory.keptBytes > MAX_UNLOADED_BYTES;
      if (!isSound || (memory.keptBytes < SMALL_BYTES && memory.byteLength > MAX_SPARE_BYTES)) this.#unload();
      else if (isHuge) this.#leaveSlot();
    }
  }
}
