package exports

import (
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

// newPlainDecoder builds a decoder for nearestPoint in its scratch memory. The algorithm must fit the lattice.
//
//go:wasmexport newPlainDecoder
func newPlainDecoder(r *report, scratch unsafe.Pointer, scratchBytes, dim, m, algorithm int32) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	if decoder := arena.Take[engine.Plain](&a, 1); !a.Exhausted() {
		decoder[0].Init(engine.Lattice{Dim: int(dim), M: int(m)}, engine.Algorithm(algorithm), 1, &a)
	}
	if a.Exhausted() {
		return r.statusWithScratch(fault.Fault{Cause: fault.Memory}, &a)
	}
	return r.statusWithScratch(fault.Fault{}, &a)
}

// nearestPoint replaces one embedded vector by its point.
//
//go:wasmexport nearestPoint
func nearestPoint(r *report, decoder unsafe.Pointer, y *float64, size int32) fault.Cause {
	p := (*engine.Plain)(decoder)
	if p.NearestIfShort(y, y) {
		return fault.None
	}
	return r.status(p.Nearest(floatsAt(y, size), floatsAt(y, size)))
}
