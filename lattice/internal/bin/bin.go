// Package bin groups vectors by their nearest point, and numbers the groups in order of first appearance.
//
// A point always has the same bits, and no coordinate is −0. So the bits themselves are the key of a hash table
// (table.go). Coefficients cost more than a point does, and are found only for the first vector of each bin.
package bin

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

// The limits on one batch. They keep its bins within WebAssembly's memory, even if each vector has its own.
const (
	MaxVectors = 1 << 24
	MaxNumbers = 1 << 27
)

// Binner bins one batch, a chunk at a time. The extra numbers of its groups are their coefficients.
type Binner struct {
	Groups
	engine *engine.Engine

	// These hold one chunk: the vectors that start a bin, the vectors that have no NaN, and the positions of those.
	founderVectors []float64
	whole          []float64
	positions      []uint32
}

// Init prepares b for total vectors, in chunks of at most chunk. seed should be random, so that no choice of
// vectors can make the hash table slow. It changes no result.
func (b *Binner) Init(e *engine.Engine, total, chunk int, seed uint32, a *arena.Arena) fault.Fault {
	b.engine = e
	b.init(e.Width, e.Dim, total, chunk, seed, a)
	b.founderVectors = arena.Take[float64](a, chunk*e.Width)
	b.whole = arena.Take[float64](a, chunk*e.Width)
	b.positions = arena.Take[uint32](a, chunk)
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	return fault.Fault{}
}

// Add writes the bin of each vector of a chunk to indices. [Groups.Reserve] must have made room.
// It fails as [engine.Engine.Decode] does, after which b is of no use.
func (b *Binner) Add(indices []uint32, ys []float64) fault.Fault {
	e := b.engine
	width := e.Width
	points := b.chunkPoints[:len(ys)]
	if f := e.Decode(points, nil, nil, ys); f.Failed() {
		return f
	}
	first := b.Count
	b.hashChunk(len(indices))
	if width == 2 {
		b.assignPairs(indices)
	} else {
		b.assign(indices)
	}
	b.tally(indices, first)

	founders := b.founders[:b.Count-first]
	vectors := b.founderVectors[:len(founders)*width]
	for i := range width {
		for k, v := range founders {
			*bitsAt(vectors, k*width+i) = *bitsAt(ys, int(v)*width+i)
		}
	}
	f := e.Decode(points[:len(vectors)], b.Extra[first*e.Dim:], nil, vectors)
	if f.Failed() {
		return f.Cause.At(int(founders[f.Index]))
	}
	return f
}

// AddSkipping is [Binner.Add], except that a vector with a NaN gets [NoBin].
func (b *Binner) AddSkipping(indices []uint32, ys []float64) fault.Fault {
	width := b.width
	count := 0
	for v := range indices {
		isWhole := true
		for i, y := range ys[v*width:][:width] {
			b.whole[count*width+i] = y
			isWhole = isWhole && !math.IsNaN(y)
		}
		if isWhole {
			b.positions[count] = uint32(v)
			count++
		}
	}
	f := b.Add(indices[:count], b.whole[:count*width])
	if f.Cause == fault.Value {
		return f.Cause.At(int(b.positions[f.Index/width])*width + f.Index%width)
	}
	if f.Failed() {
		return f.Cause.At(int(b.positions[f.Index]))
	}
	spread(indices, b.positions[:count])
	return f
}
