// Compiles a WebAssembly module at its first use, and lends its instance to one call at a time.
//
// Reading a user's array can run the user's code, through a getter or a Proxy, and that code can call
// this package again. The instance is then on loan, so the inner call gets a new one, and the two
// share no memory. When the outer call returns its instance, the extra one is left to the garbage collector.
import { LatticeError } from "../errors.js";
import { Memory } from "./memory.js";

export interface Instance<Exports> {
  readonly exports: Exports;
  readonly memory: Memory;
}

/** What every module exports besides its functions. */
interface MemoryExports {
  memory: WebAssembly.Memory;
  heap: WebAssembly.Global;
}

/** Memory never shrinks, so an instance that has grown past this is dropped, unless it keeps something for later calls. */
const MAX_IDLE_BYTES = 64 * 2 ** 20;

/** Turns a trap into the package's own error, and returns any other error as it is. */
export function withoutTrap(error: unknown): unknown {
  if (!(error instanceof WebAssembly.RuntimeError)) return error;
  const message = `the WebAssembly module stopped (${error.message}); please report this`;
  return new LatticeError("INTERNAL", message, { cause: error });
}

export class WasmModule<Exports> {
  readonly #compile: () => WebAssembly.Module;
  #compiled: WebAssembly.Module | undefined;
  #idle: Instance<Exports> | undefined;

  constructor(compile: () => WebAssembly.Module) {
    this.#compile = compile;
  }

  /** Runs `work` with an instance of its own. */
  use<Result>(work: (instance: Instance<Exports>) => Result): Result {
    const instance = this.acquire();
    try {
      const result = work(instance);
      this.release(instance);
      return result;
    } catch (error) {
      throw this.releaseAfterError(instance, error);
    } finally {
      const { byteLength, keptBytes } = instance.memory;
      if (byteLength > MAX_IDLE_BYTES && keptBytes === 0) this.#idle = undefined;
    }
  }

  /** The first step of `use`, for a caller that cannot afford a closure. It must end with one of the next two. */
  acquire(): Instance<Exports> {
    const instance = this.#idle ?? this.instantiate();
    this.#idle = undefined;
    return instance;
  }

  release(instance: Instance<Exports>): void {
    instance.memory.endCall();
    this.#idle = instance;
  }

  /** Returns the error to throw. Anything but a refusal may have interrupted an export, so the instance is then dropped. */
  releaseAfterError(instance: Instance<Exports>, error: unknown): unknown {
    if (error instanceof LatticeError) this.release(instance);
    return withoutTrap(error);
  }

  /** Returns a new instance, which the caller owns. */
  instantiate(): Instance<Exports> {
    this.#compiled ??= this.#compile();
    let exports: Exports & MemoryExports;
    try {
      exports = new WebAssembly.Instance(this.#compiled).exports as Exports & MemoryExports & WebAssembly.Exports;
    } catch (cause) {
      throw new LatticeError("TOO_LARGE", "there is no memory for a WebAssembly instance", { cause });
    }
    return { exports, memory: new Memory(exports.memory, exports.heap.value) };
  }
}
