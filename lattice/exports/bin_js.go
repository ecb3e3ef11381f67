package exports

import (
	"structs"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/bin"
	"github.com/coxeter-lattice/coxeter/lattice/internal/cell"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

// newBinner builds, in its scratch memory, a binner for total vectors that come at most chunk at a time.
//
//go:wasmexport newBinner
func newBinner(r *report, scratch unsafe.Pointer, scratchBytes uint32, dim, m, algorithm, coordinates int32, scale float64,
	total, chunk int32, seed uint32,
) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	binner := arena.Take[bin.Binner](&a, 1)
	decoder := arena.Take[engine.Engine](&a, 1)
	f := fault.Fault{Cause: fault.Memory}
	if !a.Exhausted() {
		f = decoder[0].Init(engine.Lattice{Dim: int(dim), M: int(m)}, engine.Algorithm(algorithm), engine.Coordinates(coordinates), scale, &a)
	}
	if !f.Failed() {
		f = binner[0].Init(&decoder[0], int(total), int(chunk), seed, &a)
	}
	return r.statusWithScratch(f, &a)
}

type binsResult struct {
	_            structs.HostLayout
	count        float64
	points       floatsAddress
	coefficients floatsAddress
	// counts are uint32s.
	counts bytesAddress
}

// binChunk writes a uint32 to indices for each of count vectors. The bins are in its scratch memory, which must
// therefore be the same for every chunk.
//
//go:wasmexport binChunk
func binChunk(r *report, scratch unsafe.Pointer, scratchBytes uint32, result *binsResult, binner unsafe.Pointer,
	ys *float64, indices *byte, count, length int32, skipsMissing bool,
) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	b := (*bin.Binner)(binner)
	f := b.Reserve(int(count), &a)
	if !f.Failed() && skipsMissing {
		f = b.AddSkipping(uint32sAt(indices, count), floatsAt(ys, length))
	} else if !f.Failed() {
		f = b.Add(uint32sAt(indices, count), floatsAt(ys, length))
	}
	result.count = float64(b.Count)
	result.points = addressOf(b.Points)
	result.coefficients = addressOf(b.Extra)
	result.counts = bytesAddress(toFloat(raw.Start(b.Counts)))
	return r.statusWithScratch(f, &a)
}

// newMeans builds, in its scratch memory, the sums for the means of some bins.
//
//go:wasmexport newMeans
func newMeans(r *report, scratch unsafe.Pointer, scratchBytes uint32, bins, channels int32) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	means := arena.Take[bin.Means](&a, 1)
	f := fault.Fault{Cause: fault.Memory}
	if !a.Exhausted() {
		f = means[0].Init(int(bins), int(channels), &a)
	}
	return r.statusWithScratch(f, &a)
}

// addValues takes a uint32 from indices for each of count vectors.
//
//go:wasmexport addValues
func addValues(r *report, means unsafe.Pointer, indices *byte, values *float64, count, length int32) fault.Cause {
	return r.status((*bin.Means)(means).Add(uint32sAt(indices, count), floatsAt(values, length)))
}

// finishMeans returns where the means are. counts has a uint32 for each bin.
//
//go:wasmexport finishMeans
func finishMeans(means unsafe.Pointer, counts *byte, bins int32) *float64 {
	return unsafe.SliceData((*bin.Means)(means).Finish(uint32sAt(counts, bins)))
}

type cellResult struct {
	_           structs.HostLayout
	vertexCount float64
	faceCount   float64
	vertices    floatsAddress
	adjacent    floatsAddress
	// faces has, for each face, the number of its vertices and then their positions.
	faces       floatsAddress
	facesLength float64
}

// describeCell leaves the arrays of its result in its scratch memory.
//
//go:wasmexport describeCell
func describeCell(r *report, scratch unsafe.Pointer, scratchBytes int32, result *cellResult, dim, m, coordinates int32, scale float64) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	var g engine.Geometry
	g.SetGeometry(engine.Lattice{Dim: int(dim), M: int(m)}, engine.Coordinates(coordinates), scale)
	var c cell.Cell
	f := cell.Describe(&c, g, &a)
	result.vertexCount = float64(len(c.Vertices) / g.Width)
	result.faceCount = float64(len(c.Adjacent) / g.Width)
	result.vertices = addressOf(c.Vertices)
	result.adjacent = addressOf(c.Adjacent)
	result.faces = addressOf(c.Faces)
	result.facesLength = float64(len(c.Faces))
	return r.statusWithScratch(f, &a)
}

// coveringRadius returns 0 if it is not known.
//
//go:wasmexport coveringRadius
func coveringRadius(dim, m int32, scale float64) float64 {
	return cell.CoveringRadius(engine.Lattice{Dim: int(dim), M: int(m)}, scale)
}
