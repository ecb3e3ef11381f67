package exports

import (
	"structs"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/neighbors"
)

type neighborsResult struct {
	_     structs.HostLayout
	count float64
	// maxCount is the limit on count. It is set even if the search fails.
	maxCount         float64
	points           floatsAddress
	coefficients     floatsAddress
	squaredDistances floatsAddress
}

// findNeighbors leaves the arrays of its result in its scratch memory.
//
//go:wasmexport findNeighbors
func findNeighbors(r *report, scratch unsafe.Pointer, scratchBytes int32, result *neighborsResult, y *float64,
	dim, m, coordinates int32, scale float64, count int32, radius float64,
) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	var g engine.Geometry
	g.SetGeometry(engine.Lattice{Dim: int(dim), M: int(m)}, engine.Coordinates(coordinates), scale)
	var found neighbors.Result
	f := neighbors.Find(&found, g, floatsAt(y, int32(g.Width)), int(count), radius, &a)
	result.count = float64(len(found.SquaredDistances))
	result.maxCount = float64(neighbors.MaxCount(g.Width))
	result.points = addressOf(found.Points)
	result.coefficients = addressOf(found.Coefficients)
	result.squaredDistances = addressOf(found.SquaredDistances)
	return r.statusWithScratch(f, &a)
}

// findSimplices writes the vertices and the weights of the simplices of A_dim* around count vectors.
//
//go:wasmexport findSimplices
func findSimplices(r *report, scratch unsafe.Pointer, scratchBytes int32, ys, coefficients, weights *float64,
	count, dim, coordinates int32, scale float64,
) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	var g engine.Geometry
	g.SetGeometry(engine.Lattice{Dim: int(dim), M: 1}, engine.Coordinates(coordinates), scale)
	vertices := count * (dim + 1)
	f := neighbors.Simplices(floatsAt(coefficients, vertices*dim), floatsAt(weights, vertices), floatsAt(ys, count*int32(g.Width)), &g, &a)
	return r.statusWithScratch(f, &a)
}
