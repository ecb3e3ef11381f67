// Where an index's image lives. The image is the one block of memory that lattice/internal/index works on.
//
// A large index has a WebAssembly instance of its own, so dropping the index frees its memory. Engines
// allow only about a hundred instances, so small indexes take turns in one that they share. A small
// index is parked in an array while another has that instance.
import { invalidArgument, LatticeError } from "../errors.js";
import type { Opaque } from "../wasm/addresses.js";
import { INDEX_STATE, type IndexExports, type IndexState } from "../wasm/exports.js";
import { loadIndex } from "../wasm/loaders.js";
import { type Instance, WasmModule, withoutTrap } from "../wasm/module.js";

export type IndexInstance = Instance<IndexExports>;

const MAX_SHARED_BYTES = 2 ** 20;
/** Once this many indexes have their own instances, only those above HUGE_BYTES get one. */
const MAX_OWN_INSTANCES = 32;
const HUGE_BYTES = 2 ** 25;

/** Its own instance does the work that needs a whole file in memory, and is dropped if that was large. */
export const indexModule = /* @__PURE__ */ new WasmModule<IndexExports>(loadIndex, 16e6);

/** An instance, and the index whose image it holds. */
interface Host {
  readonly instance: IndexInstance;
  guest?: Storage | undefined;
  isBusy?: boolean;
}

let sharedHost: Host | undefined;
let ownInstances = 0;
let ownInstanceCounter: FinalizationRegistry<undefined> | undefined;

function ownHost(): Host {
  const host = { instance: indexModule.instantiate() };
  ownInstances++;
  // Older edge runtimes lack the registry. The count then only rises, and more indexes share.
  if (typeof FinalizationRegistry === "function") ownInstanceCounter ??= new FinalizationRegistry(() => ownInstances--);
  ownInstanceCounter?.register(host, undefined);
  return host;
}

function describe({ exports, memory }: IndexInstance, image: Opaque): IndexState {
  const state = memory.allocStruct(INDEX_STATE);
  exports.describeIndex(state, image);
  return memory.readStruct(state, INDEX_STATE);
}

export class Storage {
  state: IndexState;
  /** Lets a search tell whether its filter has edited the index. */
  edits = 0;
  /** The image, while it is in no instance. */
  #parked: Uint8Array | undefined;
  #host: Host | undefined;
  #image: Opaque;

  /** Takes the image that an export has just built in its scratch memory. */
  constructor(instance: IndexInstance) {
    this.#image = instance.memory.claimScratch();
    this.state = describe(instance, this.#image);
    this.#parked = instance.memory.bytes(this.#image, this.state.imageBytes);
    // That view is of an instance that is only on loan.
    this.#moveIn(this.state.imageBytes);
  }

  /** The image as it is now. The view is valid until the index is next used. */
  get bytes(): Uint8Array {
    return this.#host?.instance.memory.bytes(this.#image, this.state.imageBytes) ?? (this.#parked as Uint8Array);
  }

  #park(): void {
    const host = this.#host as Host;
    if (host.isBusy) throw invalidArgument("an index cannot be used while it reads a typed array");
    this.#parked = this.bytes.slice();
    this.#host = undefined;
    host.guest = undefined;
    // Memory never shrinks, so a shared instance that has grown large is not kept.
    if (host === sharedHost && host.instance.memory.byteLength > HUGE_BYTES) sharedHost = undefined;
  }

  /** Returns the host, after moving the image there if need be. The image is its only kept allocation. */
  #moveIn(imageBytes: number): Host {
    const deservesOwn = imageBytes > (ownInstances < MAX_OWN_INSTANCES ? MAX_SHARED_BYTES : HUGE_BYTES);
    if (this.#host?.isBusy || (this.#host && this.#host === sharedHost && deservesOwn)) this.#park();
    if (this.#host) return this.#host;
    if (!deservesOwn) {
      if (sharedHost?.guest) sharedHost.guest.#park();
      sharedHost ??= { instance: indexModule.instantiate() };
    }
    const host = deservesOwn ? ownHost() : (sharedHost as Host);
    const { memory } = host.instance;
    memory.freeAll();
    this.#image = memory.allocCopy(this.bytes);
    memory.keep();
    host.guest = this;
    this.#host = host;
    this.#parked = undefined;
    return host;
  }

  /** Runs `work` on the image. No code of the user's may run meanwhile. */
  use<Result>(work: (instance: IndexInstance, image: Opaque) => Result): Result {
    const host = this.#moveIn(this.state.imageBytes);
    host.isBusy = true;
    try {
      return work(host.instance, this.#image);
    } catch (error) {
      if (error instanceof LatticeError) throw error;
      // An export may have been interrupted, so this instance is not used again.
      host.isBusy = false;
      this.#park();
      if (host === sharedHost) sharedHost = undefined;
      throw withoutTrap(error);
    } finally {
      host.isBusy = false;
      host.instance.memory.endCall();
      if (this.#host) this.state = describe(host.instance, this.#image);
      host.instance.memory.endCall();
    }
  }

  /** Makes room for `count` more vectors. The image grows in place. */
  reserve(count: number): void {
    const { dimensions, bits, imageBytes } = this.state;
    // An index that is about to be large must not make the shared instance grow.
    this.#moveIn(imageBytes + (count * dimensions * (bits + 1)) / 8);
    this.use(({ exports, memory }) => memory.growKept(exports.reserveVectors, count));
  }
}
