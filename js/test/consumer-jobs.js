// The whole jobs, on inputs that every engine computes alike. Each must give the same bits everywhere as in Node.

export function runJobs({ bilateralFilter, hexbin, Lattice, PermutohedralFilter, VoronoiCode, VectorIndex }) {
  const ys = Float64Array.from({ length: 9600 }, (_, i) => ((i * i) % 1009) / 97 - 5);
  const code = new VoronoiCode(Lattice.named("E8", { coordinates: "intrinsic" }), { modulus: 14 });
  const index = new VectorIndex(24);
  index.add(ys);
  const bcc = Lattice.named("BCC", { coordinates: "helmert" });
  return {
    single: [3, 6, 9]
      .map((at) => [
        bcc.nearestCoefficients(ys.slice(at, at + 3)),
        bcc.neighbors(ys.slice(at, at + 3), { count: 3 }).points,
      ])
      .join(),
    bin: Object.values(bcc.bin(ys, { values: ys })).join(),
    hexbin: hexbin()
      .y((_, i) => ys[i] / 3)
      .x(Number)(ys)
      .map((bin) => [bin.x, bin.y, bin.length])
      .join(),
    voronoiCell: Object.values(bcc.voronoiCell()).join(),
    filter: new PermutohedralFilter(ys, [1, 2, 1, 2, 3]).apply(ys.subarray(0, 3 * 1920)).join(),
    bilateral: [2, 8]
      .map((sigmaSpace) => bilateralFilter({ data: ys, width: 80, height: 40 }, { sigmaSpace, sigmaColor: 3 }).data)
      .join(),
    code: code.encode(code.decode(ys)).join(),
    search: Object.values(index.search(ys.subarray(0, 24), 10)).join(),
  };
}
