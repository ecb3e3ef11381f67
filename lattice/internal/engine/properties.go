package engine

import "github.com/coxeter-lattice/coxeter/lattice/internal/floats"

// The shortest vectors of the coset [i] + A_n have squared norm i(N−i)/N, and
// there are C(N, i) of them. Among the cosets of A_{n/m} that is least for
// i = m and i = N−m. The other short vectors are the N(N−1) roots, of squared norm 2.

// Volume returns the volume of a Voronoi cell.
func (g *Geometry) Volume() float64 {
	return floats.TimesPower(float64(g.M)/g.sqrtSize, g.Scale, g.Dim)
}

// compareGlueToRoots returns a number with the sign of the shortest glue vector's squared norm minus 2.
func (g *Geometry) compareGlueToRoots() int64 {
	if g.M == g.Size() {
		return 1
	}
	return int64(g.M)*int64(g.Size()-g.M) - 2*int64(g.Size())
}

// MinSquaredNorm returns the least squared distance between two points.
func (g *Geometry) MinSquaredNorm() float64 {
	norm := 2.0
	if g.compareGlueToRoots() < 0 {
		norm = float64(g.M*(g.Size()-g.M)) / float64(g.Size())
	}
	return norm * g.Scale * g.Scale
}

// KissingNumber returns how many points lie at the least distance from each point.
func (g *Geometry) KissingNumber() (count int64) {
	size := int64(g.Size())
	order := g.compareGlueToRoots()
	if order >= 0 {
		count = size * (size - 1)
	}
	if order <= 0 {
		// Here m ≤ 2 or N ≤ 9, so the binomial is small.
		glue := int64(1)
		for i := range int64(g.M) {
			glue = glue * (size - i) / (i + 1)
		}
		if 2*g.M != g.Size() {
			glue *= 2
		}
		count += glue
	}
	return count
}
