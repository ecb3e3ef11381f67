package bin

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

// growth is how many times larger the room for groups becomes at each step.
const growth = 8

// Groups numbers the distinct points of one batch, a chunk at a time.
type Groups struct {
	// Count is the number of groups so far. These slices have an entry for each, and room for more.
	Count  int
	Points []float64
	Counts []uint32
	// Extra has extraWidth numbers for each group, which are the owner's to fill.
	Extra []float64

	width, extraWidth int
	most              int // groups
	table             table

	// These hold one chunk: its points, their hashes, and the position of the first point of each new group.
	chunkPoints []float64
	hashes      []uint64
	founders    []uint32
}

// init prepares g for total points, in chunks of at most chunk. seed should be random, so that no choice of
// points can make the hash table slow. It changes no result.
func (g *Groups) init(width, extraWidth, total, chunk int, seed uint32, a *arena.Arena) {
	g.Count = 0
	g.Points = nil
	g.Counts = nil
	g.Extra = nil
	g.width = width
	g.extraWidth = extraWidth
	g.most = min(total, numberMask)
	g.table.seed = uint64(seed)
	g.chunkPoints = arena.Take[float64](a, chunk*width)
	g.hashes = arena.Take[uint64](a, chunk)
	g.founders = arena.Take[uint32](a, chunk)
}

// Reserve makes room for count more points. If the groups must grow they move to a, which may start where the last one did.
func (g *Groups) Reserve(count int, a *arena.Arena) fault.Fault {
	if g.Count+count <= len(g.Counts) {
		return fault.Fault{}
	}
	if g.Count+count > g.most {
		return fault.Fault{Cause: fault.TooMuchWork}
	}
	// Each step fills the table again. Counting the steps back from the total keeps that to a seventh of the points.
	capacity := g.most
	for capacity/growth >= g.Count+count {
		capacity /= growth
	}
	points := arena.Take[float64](a, capacity*g.width)
	extra := arena.Take[float64](a, capacity*g.extraWidth)
	counts := arena.Take[uint32](a, capacity)
	slots := arena.Take[uint32](a, slotsFor(capacity))
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	// In the same memory the slices only move up, so the last must move first.
	copy(counts, g.Counts[:g.Count])
	copy(extra, g.Extra[:g.Count*g.extraWidth])
	copy(points, g.Points[:g.Count*g.width])
	g.Points = points
	g.Extra = extra
	g.Counts = counts
	g.table.rebuild(slots, points[:g.Count*g.width], g.width)
	return fault.Fault{}
}

// tally adds a chunk's points to the counts. The groups from first on are new.
func (g *Groups) tally(indices []uint32, first int) {
	counts := g.Counts[:g.Count]
	clear(counts[first:])
	for _, group := range indices {
		counts[group]++
	}
}

// NoBin is the index of a vector that is in no bin.
const NoBin = 1<<32 - 1

// spread moves the first of indices to their positions, which rise, and gives the others [NoBin].
func spread(indices, positions []uint32) {
	if len(positions) == len(indices) {
		return
	}
	next := len(positions) - 1
	for v := len(indices) - 1; v >= 0; v-- {
		if next >= 0 && int(positions[next]) == v {
			indices[v] = indices[next]
			next--
		} else {
			indices[v] = NoBin
		}
	}
}
