package lattice

import (
	"fmt"
	"slices"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/cell"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/scratch"
)

// VoronoiCell is the vectors whose nearest point is the origin.
type VoronoiCell struct {
	// Vertices go anticlockwise if n is 2. Embedded coordinates have the same order as the others.
	Vertices [][]float64
	// Faces lists positions in Vertices: anticlockwise from outside if n is 3, and the two ends of an edge if n is 2.
	Faces [][]int
	// Adjacent has the lattice point across each face.
	Adjacent [][]float64
}

// VoronoiCell allocates and returns the cell around the origin. An n above 3 is [ErrLattice].
func (d *Decoder) VoronoiCell() (VoronoiCell, error) {
	if err := d.usable(); err != nil {
		return VoronoiCell{}, err
	}
	if d.geometry.Dim > cell.MaxDim {
		return VoronoiCell{}, fmt.Errorf("%w: for a Voronoi cell's faces, n must be at most %d, not %d", ErrLattice, cell.MaxDim, d.geometry.Dim)
	}
	var c cell.Cell
	scratch.Run(func(a *arena.Arena) fault.Fault { return cell.Describe(&c, d.geometry, a) })
	result := VoronoiCell{
		Vertices: slices.Collect(slices.Chunk(c.Vertices, d.Width())),
		Adjacent: slices.Collect(slices.Chunk(c.Adjacent, d.Width())),
	}
	for rest := c.Faces; len(rest) > 0; {
		end := 1 + int(rest[0])
		result.Faces = append(result.Faces, convert[int](rest[1:end]))
		rest = rest[end:]
	}
	return result, nil
}

// CoveringRadius returns the greatest distance from a vector in the lattice's plane to its nearest point, and
// whether that is known. It is for A_n, A_n*, A_{3/2}, E7, E7* and E8.
func (d *Decoder) CoveringRadius() (radius float64, isKnown bool) {
	if d.usable() == nil {
		radius = cell.CoveringRadius(d.geometry.Lattice, d.geometry.Scale)
	}
	return radius, radius > 0
}
