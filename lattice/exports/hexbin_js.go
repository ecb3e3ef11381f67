package exports

import (
	"structs"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/bin"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

// newHexagons builds, in its scratch memory, a binner for total points that come at most chunk at a time.
//
//go:wasmexport newHexagons
func newHexagons(r *report, scratch unsafe.Pointer, scratchBytes uint32, radius float64, total, chunk int32, seed uint32) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	hexagons := arena.Take[bin.Hexagons](&a, 1)
	f := fault.Fault{Cause: fault.Memory}
	if !a.Exhausted() {
		f = hexagons[0].Init(radius, int(total), int(chunk), seed, &a)
	}
	return r.statusWithScratch(f, &a)
}

// addPoints writes a uint32 for each of count points to indices, from position first on. The bins are in its scratch
// memory, which must therefore be the same for every chunk.
//
//go:wasmexport addPoints
func addPoints(r *report, scratch unsafe.Pointer, scratchBytes uint32, hexagons unsafe.Pointer, points *float64, indices *byte, first, count int32) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	h := (*bin.Hexagons)(hexagons)
	f := h.Reserve(int(count), &a)
	if !f.Failed() {
		f = h.Add(uint32sAt(indices, first+count)[first:], floatsAt(points, 2*count))
	}
	return r.statusWithScratch(f, &a)
}

type hexagonsResult struct {
	_       structs.HostLayout
	count   float64
	centres floatsAddress
	// counts are uint32s.
	counts bytesAddress
}

//go:wasmexport finishHexagons
func finishHexagons(result *hexagonsResult, hexagons unsafe.Pointer) {
	h := (*bin.Hexagons)(hexagons)
	h.Finish()
	result.count = float64(h.Count)
	result.centres = addressOf(h.Points)
	result.counts = bytesAddress(toFloat(raw.Start(h.Counts)))
}
