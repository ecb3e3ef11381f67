package lattice

import "github.com/coxeter-lattice/coxeter/internal/arena"

// Module is the way in for this project's WebAssembly module, and is not part of
// the package's API: only code that can import the internal arena can use it.
// Its methods never allocate, trust their slices' lengths, and return a fault.
type Module struct{ engine engine }

// Configure prepares the decoder that the methods up to Properties use.
func (mod *Module) Configure(a *arena.Arena, n, m, algo int, intrinsic bool, scale float64) int64 {
	return int64(mod.engine.init(Lattice{n, m}, method(algo), intrinsic, scale, a))
}

// Check finds the first coordinate that Nearest would refuse.
func (mod *Module) Check(ys []float64) int64 {
	return int64(checkValues(ys, mod.engine.scale, maxCoordinate))
}

// Nearest is [Decoder.NearestBatch], in place.
func (mod *Module) Nearest(ys []float64) int64 { return int64(mod.engine.nearest(ys, ys)) }

// Decode is [Decoder.Decode].
func (mod *Module) Decode(xs, coefficients, distances, ys []float64) int64 {
	return int64(mod.engine.decode(xs, coefficients, distances, ys))
}

// Points is [Decoder.Point].
func (mod *Module) Points(xs, coefficients []float64) int64 {
	return int64(mod.engine.points(xs, coefficients))
}

// Properties writes the volume, the least squared norm and the kissing number.
func (mod *Module) Properties(dst *[3]float64) {
	dst[0], dst[1], dst[2] = mod.engine.volume(), mod.engine.minSquaredNorm(), float64(mod.engine.kissingNumber())
}
