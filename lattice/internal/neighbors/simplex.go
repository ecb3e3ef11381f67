package neighbors

// This file finds the Delaunay simplex of A_n* that encloses a vector, as the permutohedral lattice of Adams,
// Baek and Davis (2010) does.
//
// Its vertices are the N candidates of package sweep. As λ runs from 0 to 1, the rounding of y + λ·1 averages to
// y plus a constant. So the candidates average to y once projected, and each one's barycentric weight is the
// length of the range of λ over which it is the candidate: the difference of two consecutive gaps.

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

const (
	// MaxSimplexNumbers limits the coefficients of all the simplices of one call.
	MaxSimplexNumbers = 1 << 27
	// indexBits holds the index of a coordinate, in any simplex within that limit.
	indexBits = 14
)

// Simplices writes, for each vector of ys, the n coefficients of each of N vertices, and N weights. g must have m = 1.
func Simplices(coefficients, weights, ys []float64, g *engine.Geometry, a *arena.Arena) fault.Fault {
	size := g.Size()
	n := g.Dim
	u := arena.Take[float64](a, size)
	gaps := arena.Take[uint32](a, size)
	sorted := arena.Take[int64](a, size+1)
	if g.InitWeights(a); a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	if f := g.Check(ys); f.Failed() {
		return f
	}
	sorted[size] = sweep.One << indexBits
	for v := 0; v*size < len(weights); v++ {
		y := ys[v*g.Width:][:g.Width]
		if !g.IsIdentity() {
			g.Embed(u, y)
			y = u
		}
		sum := sweep.Split(u, gaps, y)
		sortByRank(sorted, gaps)

		// The first coordinate always rounds up first.
		vertices := coefficients[v*size*n:][:size*n]
		u[0]++
		if !firstVertex(vertices[:n], u, sum+1) {
			return fault.Overflow.At(v)
		}
		own := weights[v*size:][:size]
		for k := range own {
			own[k] = float64(sorted[k+1]>>indexBits-sorted[k]>>indexBits) * (1.0 / sweep.One)
		}
		for k := 1; k < size; k++ {
			roundUp(vertices[k*n:][:n], vertices[(k-1)*n:], int(sorted[k]&(1<<indexBits-1)))
		}
	}
	return fault.Fault{}
}

// sortByRank sorts the gaps, each with its index below it, by counting the smaller ones. That takes
// quadratic time, but so does writing the vertices, and it needs no branch.
func sortByRank(sorted []int64, gaps []uint32) {
	for i, gap := range gaps {
		key := int64(gap)<<indexBits | int64(i)
		rank := int64(0)
		for j, other := range gaps {
			rank -= (int64(other)<<indexBits + int64(j) - key) >> 63
		}
		sorted[rank] = key
	}
}

// firstVertex is [engine.Lattice.ToCoefficients] for m = 1, given the sum of u. It reports whether the
// coefficients are small enough for those of the other vertices to be exact too.
func firstVertex(w, u []float64, sum int64) bool {
	n := len(w)
	last := int64(u[n])
	glue := sum - int64(n+1)*last
	prefix := -glue
	largest := max(glue, -glue)
	for i := range w {
		prefix += int64(u[i]) - last
		w[i] = float64(prefix)
		largest = max(largest, prefix, -prefix)
	}
	w[n-1] = float64(glue)
	return largest <= engine.MaxCoefficient-MaxSimplexNumbers
}

// roundUp writes the coefficients of the vertex that has coordinate i greater by one than in the previous.
func roundUp(w, previous []float64, i int) {
	n := len(w)
	previous = previous[:n]
	// For the last coordinate, coefficient j gains n − 1 − j. For any other, it loses 1 if j < i.
	isLast := int64(n-1-i) >> 63
	for j := range w {
		w[j] = previous[j] + float64(int64(n-1-j)&isLast|int64(j-i)>>63&^isLast)
	}
	w[n-1] = previous[n-1] + float64(1-int64(n+1)&isLast)
}
