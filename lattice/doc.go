// Package lattice finds the nearest point of a Coxeter lattice A_{n/m}, with the
// algorithms of McKilliam, Smith and Clarkson, "Linear-time nearest point
// algorithms for Coxeter lattices".
//
// Let N = n+1, and let m divide N. Take the integer vectors of length N whose
// sum is a multiple of m, and subtract from each its mean. What is left is
// A_{n/m}, an n-dimensional lattice in the plane of vectors that sum to zero.
// The family includes A_n (m = N), its dual A_n* (m = 1), E7 = A_{7/4},
// E7* = A_{7/2} and E8 = A_{8/3}.
//
// [NearestPoint] decodes one vector. A [Decoder] takes batches and other coordinates, and
// decodes without allocating. [Decoder.Neighbors] finds the runners-up too, and
// [Decoder.EnclosingSimplex] the simplex of A_n* around a vector. [Decoder.Bin] groups
// vectors by their nearest point, [Decoder.BinWith] adds the means of their values, and [Decoder.VoronoiCell] gives the shape of a group's cell.
//
// [Quantize], [RoundToSum], [CircularMean] and [EstimatePeriod] put the decoder
// to work on the problems that lead people to these lattices. A [VectorIndex]
// searches compressed embeddings, [BilateralFilter] smooths pictures, a
// [PermutohedralFilter] smooths scattered samples, and a [VoronoiCode] carries symbols through noise.
//
// # What an answer is
//
//  1. It is a point of the lattice.
//  2. It is exactly the nearest to y, once y's fractional parts are rounded to
//     multiples of 2^-32.
//  3. Of several nearest points, it is the lexicographically greatest in
//     embedded coordinates. So adding a lattice vector to y adds it to the answer.
//  4. The same input gives the same bits from every [Algorithm] on every
//     platform, alone or in a batch. No coordinate is −0.
//  5. y need not sum to zero, and is not changed unless it is also the output.
//
// # Errors
//
// Bad input never panics. Each error wraps one of the Err variables, for
// [errors.Is], and its text names the cause.
//
// # Goroutines
//
// The package's functions, a [Lattice], a [Decoder], a [VoronoiCode] and a [PermutohedralFilter] may be used by any
// number of goroutines at once, and inputs may be shared. So may a [VectorIndex], while none edits it.
package lattice
