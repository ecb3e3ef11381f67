package lattice

import (
	"github.com/coxeter-lattice/coxeter/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fast"
)

// Module is the way in for this project's WebAssembly module, and is not part of
// the package's API: only code that can import the internal arena can use it.
// Its methods never allocate, trust their slices' lengths, and return a fault.
type Module struct{ engine engine }

// Configure prepares the decoder that the methods up to Points use.
func (mod *Module) Configure(a *arena.Arena, n, m, algo int, intrinsic bool, scale float64) int64 {
	return int64(mod.engine.init(Lattice{n, m}, method(algo), intrinsic, scale, a))
}

// Check finds the first coordinate that Nearest would refuse.
func (mod *Module) Check(ys []float64) int64 {
	return int64(checkValues(ys, mod.engine.scale, maxCoordinate))
}

// Nearest is [Decoder.NearestBatch], in place.
func (mod *Module) Nearest(ys []float64) int64 {
	e := &mod.engine
	if len(ys) == e.size && e.size <= fast.MaxLoneSize && e.how == methodAuto && e.plain() && e.fast.DecodeLone(ys) {
		return int64(noFault)
	}
	return int64(e.nearest(ys, ys))
}

// Decode is [Decoder.Decode].
func (mod *Module) Decode(xs, coefficients, distances, ys []float64) int64 {
	return int64(mod.engine.decode(xs, coefficients, distances, ys))
}

// Points is [Decoder.Point].
func (mod *Module) Points(xs, coefficients []float64) int64 {
	return int64(mod.engine.points(xs, coefficients))
}

// Properties writes the volume, the least squared norm and the kissing number.
// It needs no Configure, and so no memory.
func (*Module) Properties(dst *[3]float64, n, m int, scale float64) {
	e := engine{frame: newFrame(n+1, false, scale), m: m}
	dst[0], dst[1], dst[2] = e.volume(), e.minSquaredNorm(), float64(e.kissingNumber())
}
