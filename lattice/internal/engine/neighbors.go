package engine

import (
	"math"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

// The limits on one search for neighbours.
const (
	MaxNeighbors       = 1 << 20
	MaxNeighborNumbers = 1 << 24
)

// radiusSlack lets a rounded radius, such as √2, reach the points that lie on it.
const radiusSlack = 1e-9

// Found is the neighbours of a vector, nearest first. Each slice is flat.
type Found struct{ Points, Coefficients, Distances []float64 }

// MostNeighbors returns how many points one search may find.
func (f *Frame) MostNeighbors() int { return min(MaxNeighbors, MaxNeighborNumbers/f.Width) }

// Neighbors sets found to the count points nearest to y, or to those of them that
// lie within radius. For no limit, count is above [Frame.MostNeighbors] or radius
// is infinite. found is part of a, and the search may ask for more of that several times.
func (f Frame) Neighbors(found *Found, y []float64, count int, radius float64, a *arena.Arena) fault.Fault {
	if bad := floats.Check(y, f.Scale, MaxCoordinate); bad != fault.None {
		return bad
	}
	most := f.MostNeighbors()
	if count > most && radius > math.MaxFloat64 {
		return fault.Work
	}
	var s search
	size, width := f.Size(), f.Width
	u := arena.Take[float64](a, size)
	s.init(f.Lattice, a)
	f.takeWeights(a)
	// Each request for memory repeats the sort, so ask now for what a few points will need.
	ahead := *a
	if arena.Take[float64](&ahead, (min(count, most, firstDepth)+2)*3*size); ahead.Short() {
		*a = ahead
		return fault.Memory
	}
	if f.plain() {
		s.start(y)
	} else {
		f.Embed(u, y)
		s.start(u)
	}

	// The nearest point's distance is to y itself. The others' exceed it by what the search computes exactly.
	s.room = math.Inf(1)
	if radius <= math.MaxFloat64 {
		// The sort's spare memory holds the box and then the point, as fresh memory is slow to touch.
		spare := unsafe.Pointer(&s.spare[0])
		box, nearest := unsafe.Slice((*side)(spare), size), unsafe.Slice((*float64)(spare), width)
		s.openCoset(box, &s.best)
		f.presentOne(nearest, u, s.integral(u, box, s.best.k))
		reach := float64(radius * (1 + radiusSlack))
		s.room = (float64(reach*reach) - floats.SquaredDistance(nearest, y)) / f.Scale / f.Scale
		if count > most && s.plainlyOver(most) {
			return fault.Work
		}
	}
	s.listCosets()
	if radius <= math.MaxFloat64 {
		var ok bool
		if count, ok = s.count(min(count, most+1), a); !ok {
			return fault.Memory
		} else if count > most {
			return fault.Work
		}
	}

	points, coefficients, distances := arena.Take[float64](a, count*width), arena.Take[float64](a, count*f.N), arena.Take[float64](a, count)
	if !s.order(count, a) {
		return fault.Memory
	}
	for v := range count {
		box, k := s.next()
		residue, x := s.integral(u, box, k), points[v*width:][:width]
		f.presentOne(x, u, residue)
		if !f.ToCoefficients(coefficients[v*f.N:][:f.N], u, residue) {
			return fault.Coefficient.At(v)
		}
		distances[v] = floats.SquaredDistance(x, y)
	}
	found.Points, found.Coefficients, found.Distances = points, coefficients, distances
	return fault.None
}

func (f *Frame) presentOne(x, u []float64, residue int32) {
	residues := [1]int32{residue}
	f.Present(x, u, residues[:])
}
