package filter

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

// Chunk is the most positions that [Builder.Add] takes.
const Chunk = 256

// The limits on a σ keep the factors of the embedding finite.
const (
	MinSigma = 1e-100
	MaxSigma = 1e100
)

// Builder makes a filter. Call [Builder.Add] for each chunk of the positions, then [Builder.Link], then [Builder.Normalize].
type Builder struct {
	Filter
	added int
	table table

	// steps[i] is what a vertex's key gains when its coordinate i rises by 1. They add up to 0, as the coordinates'
	// unit vectors do in the lattice's plane. Two vertices then share a key with a chance of about 2^-64.
	steps [indexMask + 1]uint64
	// originKey is random, so that no vertex has the key of an empty slot.
	originKey uint64
	axes      [MaxDim]axis

	// These have an entry for each position of a chunk, and fractions has a row of them for each coordinate.
	sums      [Chunk]float64
	keys      [Chunk]uint64
	previous  [Chunk]int32
	fractions []int32
}

// axis has the greatest size of one number of a position, and its weight in the embedding.
type axis struct{ limit, factor float64 }

// Init prepares b for count positions of len(sigmas) numbers each. seed should be random, so that no choice of
// positions can make two vertices share a key, or make the hash table slow.
func (b *Builder) Init(sigmas []float64, count int, seed uint32, a *arena.Arena) fault.Fault {
	n := len(sigmas)
	random := uint64(seed)
	var total uint64
	for i, sigma := range sigmas {
		if !(sigma >= MinSigma && sigma <= MaxSigma) {
			return fault.Value.At(i)
		}
		b.axes[i].limit = MaxPosition * sigma
		// These are the norms of Helmert's basis, times the √(2/3) at which the three steps have a variance of about 1.
		b.axes[i].factor = unit * math.Sqrt(2/float64(3*(i+1)*(i+2))) / sigma
		random = scramble(scramble(random + goldenRatio))
		b.steps[i] = random | 1
		total += b.steps[i]
	}
	b.steps[n] = -total
	b.originKey = scramble(random)
	b.Count = count
	b.Vertices = 1
	b.size = n + 1
	b.added = 0
	b.table.vertices = nil
	b.fractions = arena.Take[int32](a, b.size*Chunk)
	b.corners = arena.Take[corner](a, b.size*count)
	b.scales = arena.Take[float32](a, count)
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	clear(b.fractions)
	return fault.Fault{}
}

// Add takes the next count positions. If the hash table must grow it moves to a, which may start where the last one did.
// Too many vertices are [fault.TooMuchWork].
func (b *Builder) Add(positions []float64, count int, a *arena.Arena) fault.Fault {
	if needed := b.Vertices + count*b.size; needed > len(b.table.vertices) {
		if f := b.table.grow(b.Vertices, needed, a); f.Failed() {
			return f
		}
	}
	if f := b.embed(positions, count); f.Failed() {
		return f
	}
	b.sortFractions()
	b.findCorners(count)
	b.added += count
	if b.Vertices > MaxVertices || b.Vertices*b.size > MaxEntries {
		return fault.TooMuchWork.At(b.added)
	}
	return fault.Fault{}
}

// TableBytes returns how much of its arena the hash table took.
func (b *Builder) TableBytes() int {
	return (vertexBytes + slotBytes*slotsPerVertex) * len(b.table.vertices)
}

// Link finds the neighbours of every vertex, and keeps them in a.
func (b *Builder) Link(a *arena.Arena) fault.Fault {
	b.links = arena.Take[link](a, b.size*b.Vertices)
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	clear(b.links)
	t := b.table.view()
	for i, step := range b.steps[:b.size] {
		links := b.links[i*b.Vertices:][:b.Vertices]
		// The first loop has no branch on the table's contents, so the processor reads many slots at once.
		for v := 1; v < len(links); v++ {
			links[v].next = *t.firstSlotOf(t.vertexAt(uint32(v)).key + step)
		}
		for v := 1; v < len(links); v++ {
			key := t.vertexAt(uint32(v)).key + step
			found := t.vertexAt(links[v].next).key
			// One branch, which is rarely taken, finds a slot that has some other vertex.
			if min(found, found^key) != 0 {
				links[v].next = *b.table.slotOf(key)
			}
			links[links[v].next].previous = uint32(v)
		}
		links[0] = link{}
	}
	return fault.Fault{}
}

// Normalize finds the scales, by filtering values that are all 1. It works in the hash table's memory, and so destroys the table.
func (b *Builder) Normalize() {
	if b.Count == 0 {
		return
	}
	// A vertex, and the slots for one vertex, are each as large as four float32s.
	masses := raw.Start(b.table.vertices)
	for v, vertex := range b.table.vertices[:b.Vertices] {
		*f32x4At(masses, uint32(v)) = floats.SplatF32(float32(vertex.mass) / (unit * unit))
	}
	blurred := b.blur(masses, raw.Start(b.table.slots))
	corners := raw.Start(b.corners)
	simplexBytes := cornerBytes * b.size
	for p := range b.scales {
		var sum float32
		for at := p * simplexBytes; at < (p+1)*simplexBytes; at += cornerBytes {
			c := *raw.At[corner](corners, at)
			sum += float32(float32(c.weight()) * *raw.At[float32](blurred, 16*int(c.vertex())))
		}
		b.scales[p] = 1 / sum
	}
}

// MoveLinks moves a finished filter's links to a, which may start where the hash table did. That frees the table's memory.
func (f *Filter) MoveLinks(a *arena.Arena) {
	links := arena.Take[link](a, len(f.links))
	copy(links, f.links)
	f.links = links
}
