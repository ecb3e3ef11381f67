package exports

import (
	"structs"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

// newDecoder builds a decoder in its scratch memory, for the exports that take one.
//
//go:wasmexport newDecoder
func newDecoder(r *report, scratch unsafe.Pointer, scratchBytes, dim, m, algorithm, coordinates int32, scale float64) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	decoder := arena.Take[engine.Engine](&a, 1)
	if a.Exhausted() {
		return r.statusWithScratch(fault.Fault{Cause: fault.Memory}, &a)
	}
	l := engine.Lattice{Dim: int(dim), M: int(m)}
	return r.statusWithScratch(decoder[0].Init(l, engine.Algorithm(algorithm), engine.Coordinates(coordinates), scale, &a), &a)
}

// checkBatch fails as nearestBatch would, but decodes nothing.
//
//go:wasmexport checkBatch
func checkBatch(r *report, decoder unsafe.Pointer, count int32, ys *float64) fault.Cause {
	e := (*engine.Engine)(decoder)
	return r.status(e.Check(floatsAt(ys, count*int32(e.Width))))
}

// nearestBatch decodes count vectors. xs may be ys.
//
//go:wasmexport nearestBatch
func nearestBatch(r *report, decoder unsafe.Pointer, count int32, ys, xs *float64) fault.Cause {
	e := (*engine.Engine)(decoder)
	length := count * int32(e.Width)
	return r.status(e.Decode(floatsAt(xs, length), nil, nil, floatsAt(ys, length)))
}

// nearestOne replaces one vector by its point.
//
//go:wasmexport nearestOne
func nearestOne(r *report, decoder unsafe.Pointer, y *float64) fault.Cause {
	e := (*engine.Engine)(decoder)
	return r.status(e.NearestOne(floatsAt(y, int32(e.Width)), floatsAt(y, int32(e.Width))))
}

// coefficientsOfOne replaces one vector by its point's coefficients.
//
//go:wasmexport coefficientsOfOne
func coefficientsOfOne(r *report, decoder unsafe.Pointer, y *float64) fault.Cause {
	e := (*engine.Engine)(decoder)
	return r.status(e.CoefficientsOfOne(floatsAt(y, int32(e.Dim)), floatsAt(y, int32(e.Width))))
}

// nearestInE8 reports whether it is certain of the point, and of the coefficients unless their address is 0. The decoder must be
// one for intrinsic E8 that nothing else uses.
//
//go:wasmexport nearestInE8
func nearestInE8(decoder unsafe.Pointer, x, coefficients *float64, scale, y1, y2, y3, y4, y5, y6, y7, y8 float64) bool {
	return (*engine.Engine)(decoder).Kernel().DecodeE8(x, coefficients, scale, y1, y2, y3, y4, y5, y6, y7, y8) == engine.Certain
}

// decodeBatch is nearestBatch with coefficients and squared distances. No output may be ys.
//
//go:wasmexport decodeBatch
func decodeBatch(r *report, decoder unsafe.Pointer, count int32, ys, xs, coefficients, distances *float64) fault.Cause {
	e := (*engine.Engine)(decoder)
	length := count * int32(e.Width)
	return r.status(e.Decode(floatsAt(xs, length), floatsAt(coefficients, count*int32(e.Dim)), floatsAt(distances, count), floatsAt(ys, length)))
}

// pointBatch writes the count points that have the given coefficients.
//
//go:wasmexport pointBatch
func pointBatch(r *report, decoder unsafe.Pointer, count int32, coefficients, xs *float64) fault.Cause {
	e := (*engine.Engine)(decoder)
	return r.status(e.Points(floatsAt(xs, count*int32(e.Width)), floatsAt(coefficients, count*int32(e.Dim))))
}

type propertiesResult struct {
	_              structs.HostLayout
	volume         float64
	minSquaredNorm float64
	kissingNumber  float64
}

//go:wasmexport properties
func properties(result *propertiesResult, dim, m int32, scale float64) {
	var g engine.Geometry
	g.SetGeometry(engine.Lattice{Dim: int(dim), M: int(m)}, engine.Embedded, scale)
	result.volume = g.Volume()
	result.minSquaredNorm = g.MinSquaredNorm()
	result.kissingNumber = float64(g.KissingNumber())
}
