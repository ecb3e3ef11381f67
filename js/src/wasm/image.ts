// Where an object that outlasts a call lives, such as an index or a filter. Its image is its one block of memory.
//
// A large image has a WebAssembly instance of its own, so dropping the object frees its memory. Engines allow only about
// a hundred instances, so small images take turns in one that they share. A small image is parked in an array while
// another has that instance. An image has the same address in every instance, so it may point into itself.
import { invalidArgument, LatticeError } from "../errors.js";
import type { Opaque } from "./addresses.js";
import { type Instance, type WasmModule, withoutTrap } from "./module.js";

const MAX_SHARED_BYTES = 2 ** 20;
/** Once this many images have their own instances, only those above HUGE_BYTES get one. */
const MAX_OWN_INSTANCES = 32;
const HUGE_BYTES = 2 ** 25;

/** An instance, and the image that it holds. */
interface Host<Exports> {
  readonly instance: Instance<Exports>;
  guest?: Image<Exports> | undefined;
  isBusy?: boolean;
}

/** A module, and the instance of it that small images share. */
export interface Hosts<Exports> {
  readonly module: WasmModule<Exports>;
  shared?: Host<Exports> | undefined;
}

let ownInstances = 0;
let ownInstanceCounter: FinalizationRegistry<undefined> | undefined;

function ownHost<Exports>(module: WasmModule<Exports>): Host<Exports> {
  const host = { instance: module.instantiate() };
  ownInstances++;
  // Older edge runtimes lack the registry. The count then only rises, and more images share.
  if (typeof FinalizationRegistry === "function") ownInstanceCounter ??= new FinalizationRegistry(() => ownInstances--);
  ownInstanceCounter?.register(host, undefined);
  return host;
}

export class Image<Exports> {
  readonly #hosts: Hosts<Exports>;
  /** The image, while it is in no instance. */
  #parked: Uint8Array | undefined;
  #host: Host<Exports> | undefined;

  /** Copies `bytes`, which may be a view of an instance that is only on loan. */
  constructor(hosts: Hosts<Exports>, bytes: Uint8Array) {
    this.#hosts = hosts;
    this.#parked = bytes;
    if (bytes.length > 0) this.#moveIn(0);
  }

  /** The image as it is now. The view is valid until the image is next used. */
  get bytes(): Uint8Array {
    const memory = this.#host?.instance.memory;
    return memory?.bytes(memory.keptStart, memory.keptBytes) ?? (this.#parked as Uint8Array);
  }

  #park(): void {
    const host = this.#host as Host<Exports>;
    if (host.isBusy) throw invalidArgument("an index or a filter cannot be used while it reads a typed array");
    this.#parked = this.bytes.slice();
    this.#host = undefined;
    host.guest = undefined;
    // Memory never shrinks, so a shared instance that has grown large is not kept.
    if (host === this.#hosts.shared && host.instance.memory.byteLength > HUGE_BYTES) this.#hosts.shared = undefined;
  }

  /** Returns the host, after moving the image there if need be. The image is all that the host keeps. */
  #moveIn(growth: number): Host<Exports> {
    const hosts = this.#hosts;
    const byteLength = (this.#host?.instance.memory.keptBytes ?? this.bytes.length) + growth;
    const deservesOwn = byteLength > (ownInstances < MAX_OWN_INSTANCES ? MAX_SHARED_BYTES : HUGE_BYTES);
    if (this.#host?.isBusy || (this.#host && this.#host === hosts.shared && deservesOwn)) this.#park();
    if (this.#host) return this.#host;
    if (!deservesOwn) {
      if (hosts.shared?.guest) hosts.shared.guest.#park();
      hosts.shared ??= { instance: hosts.module.instantiate() };
    }
    const host = deservesOwn ? ownHost(hosts.module) : (hosts.shared as Host<Exports>);
    const { memory } = host.instance;
    memory.freeAll();
    memory.allocCopy(this.bytes);
    memory.keep();
    host.guest = this;
    this.#host = host;
    this.#parked = undefined;
    return host;
  }

  /**
   * Runs `work` on the image, which takes in whatever `work` keeps. No code of the user's may run meanwhile.
   *
   * @param growth About how many bytes that will be, so that a large image does not grow the shared instance.
   */
  use<Result>(work: (instance: Instance<Exports>, image: Opaque) => Result, growth = 0): Result {
    const host = this.#moveIn(growth);
    const { memory } = host.instance;
    host.isBusy = true;
    let isSound = true;
    try {
      return work(host.instance, memory.keptStart);
    } catch (error) {
      isSound = error instanceof LatticeError;
      throw withoutTrap(error);
    } finally {
      host.isBusy = false;
      memory.endCall();
      // The shared instance is given up if an export may have been interrupted, or if it has grown large.
      const isShared = host === this.#hosts.shared;
      if (!isSound || (isShared && memory.byteLength > 2 * HUGE_BYTES)) {
        this.#park();
        if (isShared) this.#hosts.shared = undefined;
      }
    }
  }
}
