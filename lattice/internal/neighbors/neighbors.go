// Package neighbors finds the lattice points near one vector: the k nearest, all within a radius, or in
// simplex.go the vertices of the simplex around it.
//
// The lattice is a union of N/m cosets of A_n. Each candidate of package sweep that m allows
// is the nearest point of one coset. boxes.go explains how to go on from there to each coset's
// further points. heap.go merges the cosets in order of distance. counting.go counts the
// points in a ball first, so that a ball that is too large is refused before it is stored. few.go is a
// short cut for the commonest search.
package neighbors

import (
	"math"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

// The limits on one search: on its points, and on the numbers in their coordinates.
const (
	maxPoints  = 1 << 20
	maxNumbers = 1 << 24
)

const (
	// radiusTolerance lets a rounded radius, such as √2, reach the points that lie on it. It is a
	// share of the radius within the lattice's plane.
	radiusTolerance = 1e-9
	// ulp is the greatest relative size of a float64's last place.
	ulp = 0x1p-52
)

// Result is the neighbours of a vector, nearest first. Each slice is flat.
type Result struct{ Points, Coefficients, SquaredDistances []float64 }

// MaxCount returns how many points one search may find, for vectors of width numbers.
func MaxCount(width int) int { return min(maxPoints, maxNumbers/width) }

// Find sets result to the count points nearest to y, or to those of them that lie within radius.
// For no limit, pass a count above [MaxCount] or an infinite radius.
//
// The slices of result are in a. How much memory a search needs depends on what it finds, so
// Find may return fault.Memory several times in a row.
func Find(result *Result, g engine.Geometry, y []float64, count int, radius float64, a *arena.Arena) fault.Fault {
	if f := g.Check(y); f.Failed() {
		return f
	}
	size := g.Size()
	width := g.Width
	maxCount := MaxCount(width)
	hasRadius := radius <= math.MaxFloat64
	if count > maxCount && !hasRadius {
		return fault.Fault{Cause: fault.TooMuchWork}
	}
	g.InitWeights(a)
	if count <= maxFew && !hasRadius && g.ScalarForm() != 0 && findFew(result, &g, y, count, a) {
		return fault.Fault{}
	}
	var s search
	u := arena.Take[float64](a, size)
	s.init(g.Lattice, a)
	// Each retry for memory repeats the sort, so ask now for what a few points will need.
	probe := *a
	arena.Take[float64](&probe, (min(count, maxCount, initialDepth)+2)*3*size)
	if probe.Exhausted() {
		*a = probe
		return fault.Fault{Cause: fault.Memory}
	}
	if g.IsIdentity() {
		s.start(y)
	} else {
		g.Embed(u, y)
		s.start(u)
	}

	s.slack = math.Inf(1)
	if hasRadius {
		s.slack = s.slackWithin(radius, &g, y, u)
		if count > maxCount && s.certainlyExceeds(maxCount) {
			return fault.Fault{Cause: fault.TooMuchWork}
		}
	}
	s.listCosets()
	if hasRadius {
		var ok bool
		if count, ok = s.count(min(count, maxCount+1), a); !ok {
			return fault.Fault{Cause: fault.Memory}
		}
		if count > maxCount {
			return fault.Fault{Cause: fault.TooMuchWork}
		}
	}

	result.Points = arena.Take[float64](a, count*width)
	result.Coefficients = arena.Take[float64](a, count*g.Dim)
	result.SquaredDistances = arena.Take[float64](a, count)
	if !s.initHeap(count, a) {
		return fault.Fault{Cause: fault.Memory}
	}
	for v := range count {
		box, k := s.next()
		if !result.write(v, &g, u, s.integralForm(u, box, k), y) {
			return fault.Overflow.At(v)
		}
	}
	return fault.Fault{}
}

// write sets neighbour v of y to the point whose integral form is u. It reports whether the coefficients fit.
func (r *Result) write(v int, g *engine.Geometry, u []float64, residue int32, y []float64) bool {
	x := r.Points[v*g.Width:][:g.Width]
	writePoint(g, x, u, residue)
	r.SquaredDistances[v] = floats.SquaredDistance(x, y)
	return g.ToCoefficients(r.Coefficients[v*g.Dim:][:g.Dim], u, residue)
}

// slackWithin returns by how much a point's squared distance may exceed the nearest point's, at
// unit scale, if the point is to lie within radius of y. It overwrites u.
func (s *search) slackWithin(radius float64, g *engine.Geometry, y, u []float64) float64 {
	// Untouched memory is slow to fault in, so the sort's spare buffer holds the box and then the point.
	spare := unsafe.Pointer(&s.spare[0])
	box := unsafe.Slice((*side)(spare), s.size)
	nearest := unsafe.Slice((*float64)(spare), g.Width)
	s.openCoset(box, &s.nearest)
	writePoint(g, nearest, u, s.integralForm(u, box, s.nearest.k))
	// An embedded y may lie off the plane. That adds the same to every squared distance, and must not widen the tolerance.
	squaredRadius := float64(radius * radius)
	offPlane := 0.0
	if g.Width == s.size {
		sum := 0.0
		for _, v := range y {
			sum += v
		}
		offPlane = sum * sum / float64(s.size)
	}
	inPlane := floats.Clamp(squaredRadius-offPlane, 0, math.MaxFloat64)

	// Rounding and changes of coordinates move y, and each point, by a few last places of y's length. A change of
	// coordinates sums y, which adds more for a long vector.
	shift := float64(float64(6+g.Width/16) * ulp * math.Sqrt(floats.Dot(y, y)))
	tolerance := float64(2*radiusTolerance*inPlane) + float64(shift*(float64(2*math.Sqrt(inPlane))+shift))
	// A rounded point is off the plane by a last place of its own length, which brings it nearer to y or takes it
	// further. That holds for the nearest point and for the one at the radius.
	pointLength := math.Sqrt(floats.Dot(nearest, nearest)) + float64(2*math.Sqrt(inPlane))
	tolerance += float64(4 * ulp * pointLength * math.Sqrt(offPlane))
	// The caller's radius, and the distance below, are rounded too. Far from the plane a distance has nearly equal
	// terms, whose rounding errors need not cancel.
	tolerance += float64(ulp * float64(4+g.Width/2) * squaredRadius)
	return (squaredRadius - floats.SquaredDistance(nearest, y) + tolerance) / g.Scale / g.Scale
}

func writePoint(g *engine.Geometry, x, u []float64, residue int32) {
	residues := [1]int32{residue}
	g.WritePoints(x, u, residues[:])
}
