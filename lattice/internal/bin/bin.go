// Package bin groups vectors by their nearest point, and numbers the groups in order of first appearance.
//
// A point always has the same bits, and no coordinate is −0. So the bits themselves are the key of a hash table
// (table.go). Coefficients cost more than a point does, and are found only for the first vector of each bin.
package bin

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

// The limits on one batch. They keep its bins within WebAssembly's memory, even if each vector has its own.
const (
	MaxVectors = 1 << 24
	MaxNumbers = 1 << 27
)

// growth is how many times larger the room for bins becomes at each step.
const growth = 8

// Binner bins one batch, a chunk at a time.
type Binner struct {
	// Count is the number of bins so far. These slices have an entry for each, and room for more.
	Count                int
	Points, Coefficients []float64
	Counts               []uint32

	engine *engine.Engine
	total  int // vectors in the batch
	table  table

	// These hold one chunk: its points, their hashes, and the vectors that start a bin.
	chunkPoints []float64
	hashes      []uint64
	founders    []float64
}

// Init prepares b for total vectors, in chunks of at most chunk. seed should be random, so that no choice of
// vectors can make the hash table slow. It changes no result.
func (b *Binner) Init(e *engine.Engine, total, chunk int, seed uint32, a *arena.Arena) fault.Fault {
	b.Count = 0
	b.Points = nil
	b.Coefficients = nil
	b.Counts = nil
	b.engine = e
	b.total = total
	b.table.seed = uint64(seed)
	b.chunkPoints = arena.Take[float64](a, chunk*e.Width)
	b.hashes = arena.Take[uint64](a, chunk)
	b.founders = arena.Take[float64](a, chunk*e.Width)
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	return fault.Fault{}
}

// Reserve makes room for count more vectors. If the bins must grow they move to a, which may start where the last one did.
func (b *Binner) Reserve(count int, a *arena.Arena) fault.Fault {
	if b.Count+count <= len(b.Counts) {
		return fault.Fault{}
	}
	width := b.engine.Width
	// Each step fills the table again. Counting the steps back from the total keeps that to a seventh of the vectors.
	capacity := b.total
	for capacity/growth >= b.Count+count {
		capacity /= growth
	}
	points := arena.Take[float64](a, capacity*width)
	coefficients := arena.Take[float64](a, capacity*b.engine.Dim)
	counts := arena.Take[uint32](a, capacity)
	slots := arena.Take[uint32](a, slotsFor(capacity))
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	// In the same memory the slices only move up, so the last must move first.
	copy(counts, b.Counts[:b.Count])
	copy(coefficients, b.Coefficients[:b.Count*b.engine.Dim])
	copy(points, b.Points[:b.Count*width])
	b.Points = points
	b.Coefficients = coefficients
	b.Counts = counts
	b.table.rebuild(slots, points[:b.Count*width], width)
	return fault.Fault{}
}

// Add writes the bin of each vector of a chunk to indices. [Binner.Reserve] must have made room.
// It fails as [engine.Engine.Decode] does, after which b is of no use.
func (b *Binner) Add(indices []uint32, ys []float64) fault.Fault {
	e := b.engine
	points := b.chunkPoints[:len(ys)]
	if f := e.Decode(points, nil, nil, ys); f.Failed() {
		return f
	}
	first := b.Count
	b.hashChunk(len(indices))
	if e.Width == 2 {
		b.assignPairs(indices, ys)
	} else {
		b.assign(indices, ys)
	}
	counts := b.Counts[:b.Count]
	clear(counts[first:])
	for _, bin := range indices {
		counts[bin]++
	}

	founders := b.founders[:(b.Count-first)*e.Width]
	f := e.Decode(points[:len(founders)], b.Coefficients[first*e.Dim:], nil, founders)
	if !f.Failed() {
		return f
	}
	vector := 0
	for int(indices[vector]) != first+f.Index {
		vector++
	}
	return f.Cause.At(vector)
}
