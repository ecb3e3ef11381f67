// An index's image, which lattice/internal/index works on, and what JavaScript knows of it between calls.
import type { Opaque } from "../wasm/addresses.js";
import { INDEX_STATE, type IndexExports, type IndexState } from "../wasm/exports.js";
import { Image } from "../wasm/image.js";
import type { Instance } from "../wasm/module.js";
import { indexModule } from "../wasm/modules.js";

export type IndexInstance = Instance<IndexExports>;

function describe({ exports, memory }: IndexInstance, image: Opaque): IndexState {
  const state = memory.allocStruct(INDEX_STATE);
  exports.describeIndex(state, image);
  return memory.readStruct(state, INDEX_STATE);
}

export class Storage extends Image<IndexExports> {
  state: IndexState;
  /** Lets a search tell whether its filter has edited the index. */
  edits = 0;

  /** @param build Makes the image, as all that the instance keeps. */
  constructor(build: (instance: IndexInstance) => void) {
    super(indexModule);
    this.state = this.use((instance, image) => {
      build(instance);
      return describe(instance, image);
    });
  }

  /** Is `use` for work that changes the vectors. It counts the edit, and reads the state again. */
  edit<Result>(work: (instance: IndexInstance, image: Opaque) => Result): Result {
    this.edits++;
    return this.use((instance, image) => {
      try {
        return work(instance, image);
      } finally {
        instance.memory.endCall();
        this.state = describe(instance, image);
      }
    });
  }

  /** Makes room for `count` more vectors. The image grows in place. */
  reserve(count: number): void {
    this.use(({ exports, memory }) => memory.growKept(exports.reserveVectors, count));
  }
}
