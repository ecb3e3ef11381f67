package exports

import (
	"structs"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/filter"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

// newFilter starts a filter in its scratch memory. The filter points into its own memory, so it may move only to the
// same address of another instance.
//
//go:wasmexport newFilter
func newFilter(r *report, scratch unsafe.Pointer, scratchBytes uint32, sigmas *float64, dim, count int32, seed uint32) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	builder := arena.Take[filter.Builder](&a, 1)
	f := fault.Fault{Cause: fault.Memory}
	if !a.Exhausted() {
		f = builder[0].Init(floatsAt(sigmas, dim), int(count), seed, &a)
	}
	return r.statusWithScratch(f, &a)
}

// addPositions keeps its table in its scratch memory, which must therefore be the same for every chunk.
//
//go:wasmexport addPositions
func addPositions(r *report, scratch unsafe.Pointer, scratchBytes uint32, builder unsafe.Pointer, positions *float64, count, length int32) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	return r.statusWithScratch((*filter.Builder)(builder).Add(floatsAt(positions, length), int(count), &a), &a)
}

// finishFilter must have the same scratch memory as addPositions. It leaves only the links there, in place of the table.
//
//go:wasmexport finishFilter
func finishFilter(r *report, scratch unsafe.Pointer, scratchBytes uint32, builder unsafe.Pointer) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	b := (*filter.Builder)(builder)
	arena.Take[byte](&a, b.TableBytes())
	f := b.Link(&a)
	if !f.Failed() {
		b.Normalize()
		a = arena.Over(scratch, int(scratchBytes))
		b.MoveLinks(&a)
	}
	return r.statusWithScratch(f, &a)
}

type passBuffers struct {
	_      structs.HostLayout
	chunk  float64
	values floatsAddress
	// results are float32s.
	results bytesAddress
}

// newPass builds, in its scratch memory, one application of a filter.
//
//go:wasmexport newPass
func newPass(r *report, scratch unsafe.Pointer, scratchBytes uint32, buffers *passBuffers, builder unsafe.Pointer, channels uint32) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	pass := arena.Take[filter.Pass](&a, 1)
	f := fault.Fault{Cause: fault.Memory}
	if !a.Exhausted() {
		p := &pass[0]
		f = p.Init(&(*filter.Builder)(builder).Filter, int(channels), &a)
		buffers.chunk = float64(p.Chunk)
		buffers.values = addressOf(p.Values)
		buffers.results = bytesAddress(toFloat(raw.Start(p.Results)))
	}
	return r.statusWithScratch(f, &a)
}

//go:wasmexport splatValues
func splatValues(r *report, pass unsafe.Pointer, first, count int32) fault.Cause {
	return r.status((*filter.Pass)(pass).Splat(int(first), int(count)))
}

//go:wasmexport blurVertices
func blurVertices(pass unsafe.Pointer) { (*filter.Pass)(pass).Blur() }

//go:wasmexport sliceValues
func sliceValues(pass unsafe.Pointer, first, count int32) {
	(*filter.Pass)(pass).Slice(int(first), int(count))
}
