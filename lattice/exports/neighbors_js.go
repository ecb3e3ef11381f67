package exports

import (
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

// neighbors writes to places the addresses of the points, the coefficients and the
// distances. On success the status's index is their count, and if there are too
// many it is the most that there may be.
//
//go:wasmexport neighbors
func neighbors(scratch unsafe.Pointer, room int32, places *[3]float64, y *float64, n, m, coordinates int32, scale float64, count int32, radius float64) float64 {
	a := arena.Over(scratch, int(room))
	var frame engine.Frame
	frame.SetFrame(engine.Lattice{N: int(n), M: int(m)}, engine.Coordinates(coordinates), scale)
	var found engine.Found
	f := frame.Neighbors(&found, floats(y, int32(frame.Width)), int(count), radius, &a)
	if f == fault.Work {
		return float64(f.At(frame.MostNeighbors()))
	} else if f != fault.None {
		return withNeeds(f, &a)
	}
	address := func(s []float64) float64 { return float64(int64(uintptr(unsafe.Pointer(unsafe.SliceData(s))))) }
	places[0], places[1], places[2] = address(found.Points), address(found.Coefficients), address(found.Distances)
	return float64(fault.None.At(len(found.Distances)))
}
