package bin

// This file bins points of the plane in hexagons, without a decoder, so that a chart ships very little.
//
// The hexagons have a corner at the top. Their centres are two rectangular grids, √3 radii wide and 3 high, of which
// one is moved by half a step each way. The nearest centre is the nearer of the nearest in each grid.

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

// MaxRadii is how far from the origin a coordinate may be, in radii. A float64 there still resolves a thousandth of one.
const MaxRadii = 1e12

const (
	gridWidth  = 1.7320508075688772 // √3
	gridHeight = 3
)

// Hexagons bins one batch of points, a chunk at a time. Until [Hexagons.Finish], its centres are in steps of the grid.
type Hexagons struct {
	Groups
	radius float64
	// positions has those of a chunk's points that are finite.
	positions []uint32
}

// Init prepares h for total points, in chunks of at most chunk. seed is as for [Binner.Init].
func (h *Hexagons) Init(radius float64, total, chunk int, seed uint32, a *arena.Arena) fault.Fault {
	h.radius = radius
	h.init(2, 0, total, chunk, seed, a)
	h.positions = arena.Take[uint32](a, chunk)
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	return fault.Fault{}
}

// nearestCentre works in steps of the grid. Of two centres that are equally near, it takes the one on the right.
func nearestCentre(u, v float64) (centreU, centreV float64) {
	wholeU := math.Floor(u + 0.5)
	wholeV := math.Floor(v + 0.5)
	halfU := math.Floor(u) + 0.5
	halfV := math.Floor(v) + 0.5
	// With a and b the distances to the whole centre, the half one is at ½ − a and ½ − b. So this is the difference of the
	// squared distances, (a² + 3b²) − ((½ − a)² + 3(½ − b)²).
	excess := math.Abs(u-wholeU) + float64(3*math.Abs(v-wholeV)) - 1
	if excess == 0 {
		excess = halfU - wholeU
	}
	// The choice is a coin toss, so arithmetic is much quicker here than a branch. share is 0 or 1.
	share := math.Copysign(0.5, excess) + 0.5
	return wholeU + float64(share*(halfU-wholeU)), wholeV + float64(share*(halfV-wholeV))
}

// Add writes the bin of each point of a chunk to indices, or [NoBin] if the point is not finite. [Groups.Reserve] must have
// made room. It fails at a finite coordinate that is too far out.
func (h *Hexagons) Add(indices []uint32, points []float64) fault.Fault {
	count := 0
	radius := h.radius
	positions := h.positions[:len(indices)]
	for p := range positions {
		point := (*[2]float64)(points[2*p:])
		x := point[0] / radius
		y := point[1] / radius
		if !(math.Abs(x) <= MaxRadii && math.Abs(y) <= MaxRadii) {
			if !(math.Abs(point[0]) <= math.MaxFloat64 && math.Abs(point[1]) <= math.MaxFloat64) {
				continue
			}
			if math.Abs(x) > MaxRadii {
				return fault.Value.At(2 * p)
			}
			return fault.Value.At(2*p + 1)
		}
		u, v := nearestCentre(float64(x*(1/gridWidth)), float64(y*(1.0/gridHeight)))
		*pairAt(h.chunkPoints, count) = pair{math.Float64bits(u), math.Float64bits(v)}
		positions[count] = uint32(p)
		count++
	}
	first := h.Count
	h.hashChunk(count)
	h.assignPairs(indices[:count])
	h.tally(indices[:count], first)
	spread(indices, positions[:count])
	return fault.Fault{}
}

// Finish puts the centres in the units of the points.
func (h *Hexagons) Finish() {
	for at := 0; at < 2*h.Count; at += 2 {
		h.Points[at] = h.Points[at] * gridWidth * h.radius
		h.Points[at+1] = h.Points[at+1] * gridHeight * h.radius
	}
}
