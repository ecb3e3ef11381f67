import type { DecoderConfig } from "../decoder/config.js";
import { LatticeError } from "../errors.js";
import { MAX_CELL_DIMENSION } from "../limits.js";
import { rowAt } from "../rows.js";
import type { Floats } from "../wasm/addresses.js";
import { CELL_RESULT } from "../wasm/exports.js";
import { binModule } from "./module.js";

/** What `Lattice.voronoiCell` returns: the vectors whose nearest point is the origin. */
export interface VoronoiCell {
  /** The corners, which go anticlockwise if n is 2. */
  vertices: number[][];
  /** Indices into `vertices`: anticlockwise from outside if n is 3, and the two ends of an edge if n is 2. */
  faces: number[][];
  /** The lattice point across each face. */
  adjacent: number[][];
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
    const lists = [...memory.floats(cell.faces, cell.facesLength)];
    const faces = Array.from({ length: cell.faceCount }, () => lists.splice(0, lists.shift()));
    return {
      vertices: rowsAt(cell.vertices, cell.vertexCount),
      faces,
      adjacent: rowsAt(cell.adjacent, cell.faceCount),
    };
  });
}

export const coveringRadius = ({ n, m, scale }: DecoderConfig): number | undefined =>
  binModule.use(({ exports }) => exports.coveringRadius(n, m, scale) || undefined);
