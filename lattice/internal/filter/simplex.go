package filter

// This file finds the simplex around each position of a chunk.
//
// Embed a position in n+1 coordinates. Rounding them all down gives the first vertex, and each further vertex rounds up
// one more, in order of falling fractions. A vertex's weight is the gap between two neighbouring fractions.
// For (2.7, 5.4, 0) the vertices are (2, 5, 0), (3, 5, 0) and (3, 6, 0), with the weights 0.3, 0.3 and 0.4.
// Moving every coordinate alike changes nothing, so the last one is always 0.

import (
	"math"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

const (
	// unit is 1 in the fixed point of a coordinate.
	unit = 1 << weightBits
	// A fraction carries the index of its coordinate in its lowest bits, so that sorting the fractions sorts the indices.
	indexBits = 5
	indexMask = 1<<indexBits - 1

	// rowBytes is from the fractions of one coordinate to those of the next.
	rowBytes = 4 * Chunk
)

// embed finds the key of each position's first vertex, and the fractions of its coordinates.
func (b *Builder) embed(positions []float64, count int) fault.Fault {
	n := b.size - 1
	for p := range b.keys {
		b.keys[p] = b.originKey
		b.sums[p] = 0
	}
	// The loop over the positions is the inner one, because short inner loops are slow in WebAssembly.
	for i, axis := range b.axes[:n] {
		numbers := raw.Start(positions[i:])
		fractions := raw.Start(b.fractions[Chunk*i:])
		rank := float64(i + 1)
		step := b.steps[i]
		for p, sum := range b.sums[:count] {
			number := *raw.At[float64](numbers, 8*n*p)
			if !(math.Abs(number) <= axis.limit) {
				return b.firstBadNumber(positions)
			}
			part := float64(number * axis.factor)
			sum += part
			b.sums[p] = sum
			y := int64(sum + float64(rank*part))
			b.keys[p] += uint64(y>>weightBits) * step
			*raw.At[int32](fractions, 4*p) = int32(y&(unit-1)<<indexBits | int64(i))
		}
	}
	return fault.Fault{}
}

func (b *Builder) firstBadNumber(positions []float64) fault.Fault {
	i := 0
	for math.Abs(positions[i]) <= b.axes[i%(b.size-1)].limit {
		i++
	}
	return fault.Value.At(i)
}

// sortFractions puts each position's fractions in falling order, by an insertion network on four positions at a time.
func (b *Builder) sortFractions() {
	fractions := raw.Start(b.fractions)
	for last := 1; last < b.size-1; last++ {
		for at := rowBytes*last - 16; at >= 0; at -= 16 {
			floats.OrderFalling(raw.At[floats.I32x4](fractions, at), raw.At[floats.I32x4](fractions, at+rowBytes))
		}
	}
}

// findCorners numbers the vertices of the chunk's simplices, and records their weights.
func (b *Builder) findCorners(count int) {
	for p := range count {
		b.previous[p] = wholeWeight
	}
	for k := range b.size {
		b.findCorner(raw.Start(b.corners[b.added*b.size+k:]), raw.Start(b.fractions[Chunk*k:]), count)
	}
}

// findCorner finds one corner of each simplex, and steps to the next.
func (b *Builder) findCorner(corners, fractions unsafe.Pointer, count int) {
	t := b.table.view()
	stride := cornerBytes * b.size
	for p, key := range b.keys[:count] {
		v := *t.firstSlotOf(key)
		if t.vertexAt(v).key != key {
			v = b.vertexFor(key)
		}
		tagged := *raw.At[int32](fractions, 4*p)
		fraction := tagged >> indexBits
		weight := b.previous[p] - fraction
		b.previous[p] = fraction
		t.vertexAt(v).mass += int64(weight)
		*raw.At[corner](corners, stride*p) = corner(v<<weightBits | uint32(weight))
		b.keys[p] = key + b.steps[tagged&indexMask]
	}
}

// vertexFor returns the vertex with this key, which it adds if need be.
func (b *Builder) vertexFor(key uint64) uint32 {
	slot := b.table.slotOf(key)
	if *slot == 0 {
		*slot = uint32(b.Vertices)
		b.table.vertices[b.Vertices] = vertex{key: key}
		b.Vertices++
	}
	// The next positions will probably want this vertex too, so it changes places with the one in its first slot.
	// No slot between the two is empty, so a search still finds that one.
	first := b.table.view().firstSlotOf(key)
	*first, *slot = *slot, *first
	return *first
}
