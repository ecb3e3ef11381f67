import type { DecoderConfig } from "../decoder/config.js";
import { LatticeError } from "../errors.js";
import { MAX_CELL_DIMENSION } from "../limits.js";
import { rowAt } from "../rows.js";
import type { Floats } from "../wasm/addresses.js";
import { CELL_RESULT } from "../wasm/exports.js";
import { binModule } from "../wasm/modules.js";

/** What `Lattice.voronoiCell` returns: the vectors whose nearest point is the origin. */
export interface VoronoiCell {
  /** The corners, which go anticlockwise if n is 2. */
  vertices: number[][];
  /** Indices into `vertices`: anticlockwise from outside if n is 3, and the two ends of an edge if n is 2. */
  faces: number[][];
  /** The lattice point across each face. */
  adjacent: number[][];
}

/** Separates lists that are end to end, each after its length. */
function splitLists(numbers: Float64Array): number[][] {
  const lists: number[][] = [];
  let at = 0;
  while (at < numbers.length) {
    const start = at + 1;
    at = start + (numbers[at] as number);
    lists.push([...numbers.subarray(start, at)]);
  }
  return lists;
}

export function voronoiCell({ n, m, coordinatesCode, scale, width }: DecoderConfig): VoronoiCell {
  if (n > MAX_CELL_DIMENSION) {
    const message = `for a Voronoi cell's faces, n must be at most ${MAX_CELL_DIMENSION}, not ${n}`;
    throw new LatticeError("INVALID_LATTICE", message);
  }
  return binModule.use(({ exports, memory }) => {
    const result = memory.allocStruct(CELL_RESULT);
    memory.call(exports.describeCell, result, n, m, coordinatesCode, scale);
    const cell = memory.readStruct(result, CELL_RESULT);
    const rowsAt = (address: Floats, count: number): number[][] =>
      Array.from({ length: count }, (_, i) => rowAt(memory.floats(address, count * width), i, width));
    return {
      vertices: rowsAt(cell.vertices, cell.vertexCount),
      faces: splitLists(memory.floats(cell.faces, cell.facesLength)),
      adjacent: rowsAt(cell.adjacent, cell.faceCount),
    };
  });
}

export const coveringRadius = ({ n, m, scale }: DecoderConfig): number | undefined =>
  binModule.use(({ exports }) => exports.coveringRadius(n, m, scale) || undefined);
