// Code generated from lattice/exports by its gen/main.go. DO NOT EDIT.
import type { Bytes, Floats, Layout, Opaque, Struct } from "./addresses.js";

export enum Status {
  none = 0,
  memory = 1,
  argument = 2,
  value = 3,
  overflow = 4,
  magic = 5,
  version = 6,
  header = 7,
  shortHeader = 8,
  size = 9,
  checksum = 10,
  contents = 11,
  missing = 12,
  span = 13,
  tooMuchWork = 14,
  zeroVector = 15,
}

export enum AlgorithmCode {
  auto = 0,
  logLinear = 1,
  linear = 2,
  anLogLinear = 3,
  anLinear = 4,
  anStarLogLinear = 5,
  anStarLinear = 6,
  glue = 7,
}

export enum CoordinatesCode {
  embedded = 0,
  intrinsic = 1,
  helmert = 2,
}

export enum MetricCode {
  cosine = 0,
  dot = 1,
  euclidean = 2,
}

/** bilateralRows are where a job's rows are. Each holds bytes or float64s, by the kind of its picture. */
export interface BilateralRows {
  image: Floats;
  guide: Floats;
  result: Floats;
}
export const BILATERAL_ROWS: Layout<BilateralRows> = { length: 3, read: (floats, at) => ({ image: floats[at + 0] as Floats, guide: floats[at + 1] as Floats, result: floats[at + 2] as Floats }) };

/** bilateralStep says which numbers to copy into the rows of the image and the guide, and out of the result's. */
export interface BilateralStep {
  imageAt: number;
  imageLength: number;
  guideAt: number;
  guideLength: number;
  resultAt: number;
  resultLength: number;
  isLast: number;
}
export const BILATERAL_STEP: Layout<BilateralStep> = { length: 7, read: (floats, at) => ({ imageAt: floats[at + 0] as number, imageLength: floats[at + 1] as number, guideAt: floats[at + 2] as number, guideLength: floats[at + 3] as number, resultAt: floats[at + 4] as number, resultLength: floats[at + 5] as number, isLast: floats[at + 6] as number }) };

export interface BilateralExports {
  /** newBilateral builds a job in its scratch memory. With no guide, the guide's arguments are zeros. */
  newBilateral(r: Struct<Report>, scratch: Opaque, scratchBytes: number, rows: Struct<BilateralRows>, width: number, height: number, channels: number, kind: number, guideWidth: number, guideHeight: number, guideChannels: number, guideKind: number, hasAlpha: 0 | 1, sigmaSpace: number, sigmaColor: number, seed: number): Status;
  /** nextBilateralStep keeps what it takes of its scratch memory, so nothing may be allocated between its calls. */
  nextBilateralStep(r: Struct<Report>, scratch: Opaque, scratchBytes: number, step: Struct<BilateralStep>, job: Opaque): Status;
}

export interface BinsResult {
  count: number;
  points: Floats;
  coefficients: Floats;
  /** counts are uint32s. */
  counts: Bytes;
}
export const BINS_RESULT: Layout<BinsResult> = { length: 4, read: (floats, at) => ({ count: floats[at + 0] as number, points: floats[at + 1] as Floats, coefficients: floats[at + 2] as Floats, counts: floats[at + 3] as Bytes }) };

export interface CellResult {
  vertexCount: number;
  faceCount: number;
  vertices: Floats;
  adjacent: Floats;
  /** faces has, for each face, the number of its vertices and then their positions. */
  faces: Floats;
  facesLength: number;
}
export const CELL_RESULT: Layout<CellResult> = { length: 6, read: (floats, at) => ({ vertexCount: floats[at + 0] as number, faceCount: floats[at + 1] as number, vertices: floats[at + 2] as Floats, adjacent: floats[at + 3] as Floats, faces: floats[at + 4] as Floats, facesLength: floats[at + 5] as number }) };

export interface BinExports {
  /** newBinner builds, in its scratch memory, a binner for total vectors that come at most chunk at a time. */
  newBinner(r: Struct<Report>, scratch: Opaque, scratchBytes: number, dim: number, m: number, algorithm: number, coordinates: number, scale: number, total: number, chunk: number, seed: number): Status;
  /** binChunk writes a uint32 to indices for each of count vectors. The bins are in its scratch memory, which must therefore be the same for every chunk. */
  binChunk(r: Struct<Report>, scratch: Opaque, scratchBytes: number, result: Struct<BinsResult>, binner: Opaque, ys: Floats, indices: Bytes, count: number, length: number, skipsMissing: 0 | 1): Status;
  /** newMeans builds, in its scratch memory, the sums for the means of some bins. */
  newMeans(r: Struct<Report>, scratch: Opaque, scratchBytes: number, bins: number, channels: number): Status;
  /** addValues takes a uint32 from indices for each of count vectors. */
  addValues(r: Struct<Report>, means: Opaque, indices: Bytes, values: Floats, count: number, length: number): Status;
  /** finishMeans returns where the means are. counts has a uint32 for each bin. */
  finishMeans(means: Opaque, counts: Bytes, bins: number): Floats;
  /** describeCell leaves the arrays of its result in its scratch memory. */
  describeCell(r: Struct<Report>, scratch: Opaque, scratchBytes: number, result: Struct<CellResult>, dim: number, m: number, coordinates: number, scale: number): Status;
  /** coveringRadius returns 0 if it is not known. */
  coveringRadius(dim: number, m: number, scale: number): number;
}

export interface PropertiesResult {
  volume: number;
  minSquaredNorm: number;
  kissingNumber: number;
}
export const PROPERTIES_RESULT: Layout<PropertiesResult> = { length: 3, read: (floats, at) => ({ volume: floats[at + 0] as number, minSquaredNorm: floats[at + 1] as number, kissingNumber: floats[at + 2] as number }) };

export interface DecoderExports {
  /** newDecoder builds a decoder in its scratch memory, for the exports that take one. */
  newDecoder(r: Struct<Report>, scratch: Opaque, scratchBytes: number, dim: number, m: number, algorithm: number, coordinates: number, scale: number): Status;
  /** checkBatch fails as nearestBatch would, but decodes nothing. */
  checkBatch(r: Struct<Report>, decoder: Opaque, count: number, ys: Floats): Status;
  /** nearestBatch decodes count vectors. xs may be ys. */
  nearestBatch(r: Struct<Report>, decoder: Opaque, count: number, ys: Floats, xs: Floats): Status;
  /** nearestOne replaces one vector by its point. */
  nearestOne(r: Struct<Report>, decoder: Opaque, y: Floats): Status;
  /** coefficientsOfOne replaces one vector by its point's coefficients. */
  coefficientsOfOne(r: Struct<Report>, decoder: Opaque, y: Floats): Status;
  /** nearestInE8 reports whether it is certain of the point, and of the coefficients unless their address is 0. The decoder must be one for intrinsic E8 that nothing else uses. */
  nearestInE8(decoder: Opaque, x: Floats, coefficients: Floats, scale: number, y1: number, y2: number, y3: number, y4: number, y5: number, y6: number, y7: number, y8: number): 0 | 1;
  /** decodeBatch is nearestBatch with coefficients and squared distances. No output may be ys. */
  decodeBatch(r: Struct<Report>, decoder: Opaque, count: number, ys: Floats, xs: Floats, coefficients: Floats, distances: Floats): Status;
  /** pointBatch writes the count points that have the given coefficients. */
  pointBatch(r: Struct<Report>, decoder: Opaque, count: number, coefficients: Floats, xs: Floats): Status;
  properties(result: Struct<PropertiesResult>, dim: number, m: number, scale: number): void;
}

export interface MeanResult {
  mean: number;
}
export const MEAN_RESULT: Layout<MeanResult> = { length: 1, read: (floats, at) => ({ mean: floats[at + 0] as number }) };

export interface PeriodResult {
  period: number;
  jitter: number;
  outlierCount: number;
  runCount: number;
  falseAlarm: number;
}
export const PERIOD_RESULT: Layout<PeriodResult> = { length: 5, read: (floats, at) => ({ period: floats[at + 0] as number, jitter: floats[at + 1] as number, outlierCount: floats[at + 2] as number, runCount: floats[at + 3] as number, falseAlarm: floats[at + 4] as number }) };

export interface EstimateExports {
  /** roundToSum works in place. If total is NaN, it uses the values' own sum. */
  roundToSum(r: Struct<Report>, scratch: Opaque, scratchBytes: number, values: Floats, length: number, total: number): Status;
  circularMean(r: Struct<Report>, scratch: Opaque, scratchBytes: number, result: Struct<MeanResult>, values: Floats, length: number, period: number): Status;
  /** estimatePeriod overwrites times with the events' indices. It writes a start and a phase for each run to runs. */
  estimatePeriod(r: Struct<Report>, scratch: Opaque, scratchBytes: number, result: Struct<PeriodResult>, times: Floats, outliers: Floats, runs: Floats, length: number, minPeriod: number, maxPeriod: number): Status;
}

export interface PassBuffers {
  chunk: number;
  values: Floats;
  /** results are float32s. */
  results: Bytes;
}
export const PASS_BUFFERS: Layout<PassBuffers> = { length: 3, read: (floats, at) => ({ chunk: floats[at + 0] as number, values: floats[at + 1] as Floats, results: floats[at + 2] as Bytes }) };

export interface FilterExports {
  /** newFilter starts a filter in its scratch memory. The filter points into its own memory, so it may move only to the same address of another instance. */
  newFilter(r: Struct<Report>, scratch: Opaque, scratchBytes: number, sigmas: Floats, dim: number, count: number, seed: number): Status;
  /** addPositions keeps its table in its scratch memory, which must therefore be the same for every chunk. */
  addPositions(r: Struct<Report>, scratch: Opaque, scratchBytes: number, builder: Opaque, positions: Floats, count: number, length: number): Status;
  /** finishFilter must have the same scratch memory as addPositions. It leaves only the links there, in place of the table. */
  finishFilter(r: Struct<Report>, scratch: Opaque, scratchBytes: number, builder: Opaque): Status;
  /** newPass builds, in its scratch memory, one application of a filter. */
  newPass(r: Struct<Report>, scratch: Opaque, scratchBytes: number, buffers: Struct<PassBuffers>, builder: Opaque, channels: number): Status;
  splatValues(r: Struct<Report>, pass: Opaque, first: number, count: number): Status;
  blurVertices(pass: Opaque): void;
  sliceValues(pass: Opaque, first: number, count: number): void;
}

export interface HexagonsResult {
  count: number;
  centres: Floats;
  /** counts are uint32s. */
  counts: Bytes;
}
export const HEXAGONS_RESULT: Layout<HexagonsResult> = { length: 3, read: (floats, at) => ({ count: floats[at + 0] as number, centres: floats[at + 1] as Floats, counts: floats[at + 2] as Bytes }) };

export interface HexbinExports {
  /** newHexagons builds, in its scratch memory, a binner for total points that come at most chunk at a time. */
  newHexagons(r: Struct<Report>, scratch: Opaque, scratchBytes: number, radius: number, total: number, chunk: number, seed: number): Status;
  /** addPoints writes a uint32 for each of count points to indices, from position first on. The bins are in its scratch memory, which must therefore be the same for every chunk. */
  addPoints(r: Struct<Report>, scratch: Opaque, scratchBytes: number, hexagons: Opaque, points: Floats, indices: Bytes, first: number, count: number): Status;
  finishHexagons(result: Struct<HexagonsResult>, hexagons: Opaque): void;
}

/** fileParts describes a file, which is a directory, records and a checksum. */
export interface FileParts {
  recordsFrom: number;
  recordsTo: number;
  recordBytes: number;
  byteLength: number;
  imageBytes: number;
  /** directory is the address of one that has been written. */
  directory: Bytes;
}
export const FILE_PARTS: Layout<FileParts> = { length: 6, read: (floats, at) => ({ recordsFrom: floats[at + 0] as number, recordsTo: floats[at + 1] as number, recordBytes: floats[at + 2] as number, byteLength: floats[at + 3] as number, imageBytes: floats[at + 4] as number, directory: floats[at + 5] as Bytes }) };

export interface IndexState {
  dimensions: number;
  bits: number;
  metric: number;
  size: number;
  maxSize: number;
  nextId: number;
}
export const INDEX_STATE: Layout<IndexState> = { length: 6, read: (floats, at) => ({ dimensions: floats[at + 0] as number, bits: floats[at + 1] as number, metric: floats[at + 2] as number, size: floats[at + 3] as number, maxSize: floats[at + 4] as number, nextId: floats[at + 5] as number }) };

/** matchList is an array in scratch memory, with an id and a score for each match. */
export interface MatchList {
  pairs: Floats;
  count: number;
}
export const MATCH_LIST: Layout<MatchList> = { length: 2, read: (floats, at) => ({ pairs: floats[at + 0] as Floats, count: floats[at + 1] as number }) };

export interface IndexExports {
  /** checkIndexFile reads a header, and builds a reader in its scratch memory. */
  checkIndexFile(r: Struct<Report>, scratch: Opaque, scratchBytes: number, parts: Struct<FileParts>, header: Bytes, fileBytes: number): Status;
  /** startReading makes an empty index in image, which must have the size that checkIndexFile gave. */
  startReading(reader: Opaque, image: Bytes, directory: Bytes, directoryBytes: number, seed: number): void;
  readRecords(reader: Opaque, records: Bytes, length: number): void;
  finishReading(r: Struct<Report>, reader: Opaque, rest: Bytes, length: number): Status;
  /** startWriting builds a writer in its scratch memory. */
  startWriting(r: Struct<Report>, scratch: Opaque, scratchBytes: number, parts: Struct<FileParts>, image: Opaque): Status;
  writeRecords(writer: Opaque, records: Bytes, length: number): void;
  finishWriting(writer: Opaque, rest: Bytes, length: number): void;
  /** createIndex builds the image of an empty index in its scratch memory. */
  createIndex(r: Struct<Report>, scratch: Opaque, scratchBytes: number, dimensions: number, bits: number, metric: number, seed: number): Status;
  describeIndex(state: Struct<IndexState>, image: Opaque): void;
  /** reserveVectors makes room for count more vectors. Its scratch memory starts with the image, which grows in place. */
  reserveVectors(r: Struct<Report>, scratch: Opaque, scratchBytes: number, count: number): Status;
  /** checkVectors must pass the vectors of insertVectors, and the query of searchIndex. */
  checkVectors(r: Struct<Report>, image: Opaque, vectors: Floats, length: number): Status;
  insertVectors(r: Struct<Report>, scratch: Opaque, scratchBytes: number, image: Opaque, vectors: Floats, length: number, firstID: number): Status;
  hasVector(image: Opaque, id: number): 0 | 1;
  /** deleteVector reports whether there was one. */
  deleteVector(image: Opaque, id: number): 0 | 1;
  getVector(r: Struct<Report>, scratch: Opaque, scratchBytes: number, image: Opaque, vector: Floats, id: number): Status;
  listIds(r: Struct<Report>, scratch: Opaque, scratchBytes: number, list: Struct<MatchList>, image: Opaque): Status;
  /** searchIndex considers only the amongCount ids at among, unless amongCount is −1. */
  searchIndex(r: Struct<Report>, scratch: Opaque, scratchBytes: number, list: Struct<MatchList>, image: Opaque, query: Floats, k: number, threshold: number, among: Floats, amongCount: number): Status;
  /** listLength returns how many matches a filtered search should ask for in a round, or 0 to filter every id. */
  listLength(image: Opaque, k: number, round: number, candidates: number): number;
}

export interface NeighborsResult {
  count: number;
  /** maxCount is the limit on count. It is set even if the search fails. */
  maxCount: number;
  points: Floats;
  coefficients: Floats;
  squaredDistances: Floats;
}
export const NEIGHBORS_RESULT: Layout<NeighborsResult> = { length: 5, read: (floats, at) => ({ count: floats[at + 0] as number, maxCount: floats[at + 1] as number, points: floats[at + 2] as Floats, coefficients: floats[at + 3] as Floats, squaredDistances: floats[at + 4] as Floats }) };

export interface NeighborsExports {
  /** findNeighbors leaves the arrays of its result in its scratch memory. */
  findNeighbors(r: Struct<Report>, scratch: Opaque, scratchBytes: number, result: Struct<NeighborsResult>, y: Floats, dim: number, m: number, coordinates: number, scale: number, count: number, radius: number): Status;
  /** findSimplices writes the vertices and the weights of the simplices of A_dim* around count vectors. */
  findSimplices(r: Struct<Report>, scratch: Opaque, scratchBytes: number, ys: Floats, coefficients: Floats, weights: Floats, count: number, dim: number, coordinates: number, scale: number): Status;
}

export interface PointExports {
  /** newPlainDecoder builds a decoder for nearestPoint in its scratch memory. The algorithm must fit the lattice. */
  newPlainDecoder(r: Struct<Report>, scratch: Opaque, scratchBytes: number, dim: number, m: number, algorithm: number): Status;
  /** nearestPoint replaces one embedded vector by its point. */
  nearestPoint(r: Struct<Report>, decoder: Opaque, y: Floats, size: number): Status;
}

/** quantizedSizes are the sizes of one quantised vector. */
export interface QuantizedSizes {
  length: number;
  /** paddedLength is how many numbers encodeVector and decodeVector need in values. */
  paddedLength: number;
  byteLength: number;
}
export const QUANTIZED_SIZES: Layout<QuantizedSizes> = { length: 3, read: (floats, at) => ({ length: floats[at + 0] as number, paddedLength: floats[at + 1] as number, byteLength: floats[at + 2] as number }) };

export interface QuantizeExports {
  measureVector(sizes: Struct<QuantizedSizes>, length: number, dim: number, bits: number): void;
  encodeVector(r: Struct<Report>, scratch: Opaque, scratchBytes: number, data: Bytes, values: Floats, length: number, dim: number, m: number, bits: number): Status;
  /** readHeader checks the header of byteLength quantised bytes. It sets sizes if the header itself is sound. */
  readHeader(r: Struct<Report>, sizes: Struct<QuantizedSizes>, header: Bytes, byteLength: number): Status;
  decodeVector(r: Struct<Report>, scratch: Opaque, scratchBytes: number, values: Floats, data: Bytes, byteLength: number): Status;
}

export interface ScalarExports {
  /** scalarForm returns the form that the other two exports take, or 0 if the lattice has no scalar kernel. */
  scalarForm(dim: number, m: number, coordinates: number): number;
  /** nearestInPlane reports whether it is certain. If so it writes the point and the coefficients, unless their address is 0. */
  nearestInPlane(x: Floats, coefficients: Floats, form: number, scale: number, inverse: number, y1: number, y2: number, y3: number): 0 | 1;
  /** nearestInSpace is the same for three dimensions. */
  nearestInSpace(x: Floats, coefficients: Floats, form: number, scale: number, inverse: number, y1: number, y2: number, y3: number, y4: number): 0 | 1;
}

/** report has the details of a status. */
export interface Report {
  /** index is the position at fault, for the causes that have one. */
  index: number;
  /** scratchBytes is how much scratch memory the export asked for. */
  scratchBytes: number;
}
export const REPORT: Layout<Report> = { length: 2, read: (floats, at) => ({ index: floats[at + 0] as number, scratchBytes: floats[at + 1] as number }) };

export interface VoronoiExports {
  /** newCode builds, in its scratch memory, a Voronoi code for chunks of up to count codewords. */
  newCode(r: Struct<Report>, scratch: Opaque, scratchBytes: number, dim: number, m: number, algorithm: number, coordinates: number, scale: number, modulus: number, gray: 0 | 1, count: number): Status;
  encodeSymbols(r: Struct<Report>, code: Opaque, symbols: Bytes, symbolCount: number, codewords: Floats, length: number): Status;
  decodeSymbols(r: Struct<Report>, code: Opaque, symbols: Bytes, symbolCount: number, ys: Floats, length: number): Status;
}

/** The exports of each module, for the build. */
export const MODULE_EXPORTS = {
  bilateral: ["newBilateral", "nextBilateralStep"],
  bin: ["newBinner", "binChunk", "newMeans", "addValues", "finishMeans", "describeCell", "coveringRadius"],
  decoder: ["newDecoder", "checkBatch", "nearestBatch", "nearestOne", "coefficientsOfOne", "nearestInE8", "decodeBatch", "pointBatch", "properties"],
  estimate: ["roundToSum", "circularMean", "estimatePeriod"],
  filter: ["newFilter", "addPositions", "finishFilter", "newPass", "splatValues", "blurVertices", "sliceValues"],
  hexbin: ["newHexagons", "addPoints", "finishHexagons"],
  index: ["checkIndexFile", "startReading", "readRecords", "finishReading", "startWriting", "writeRecords", "finishWriting", "createIndex", "describeIndex", "reserveVectors", "checkVectors", "insertVectors", "hasVector", "deleteVector", "getVector", "listIds", "searchIndex", "listLength"],
  neighbors: ["findNeighbors", "findSimplices"],
  point: ["newPlainDecoder", "nearestPoint"],
  quantize: ["measureVector", "encodeVector", "readHeader", "decodeVector"],
  scalar: ["scalarForm", "nearestInPlane", "nearestInSpace"],
  voronoi: ["newCode", "encodeSymbols", "decodeSymbols"],
};
