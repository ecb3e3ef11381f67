package cell

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
)

// CoveringRadius returns the distance to the cell's farthest vertex, or 0 for a lattice that has no known formula.
// The formulas are in Conway and Sloane, "Sphere Packings, Lattices and Groups", chapter 4.
func CoveringRadius(l engine.Lattice, scale float64) float64 {
	size := float64(l.Size())
	squared := 0.0
	switch {
	case l.M == l.Size():
		half := math.Floor(size / 2)
		squared = half * (size - half) / size
	case l.M == 1:
		squared = (size - 1) * (size + 1) / (12 * size)
	case l.Dim == 8: // E8
		squared = 1
	case l.Dim == 7 && l.M == 4: // E7
		squared = 3.0 / 2
	case l.Dim == 7: // E7*
		squared = 7.0 / 8
	case l.Dim == 3: // the cubic lattice
		squared = 3.0 / 4
	}
	return math.Sqrt(squared) * scale
}
