package lattice

import (
	"fmt"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/neighbors"
	"github.com/coxeter-lattice/coxeter/lattice/internal/scratch"
)

// Simplices is the result of [Decoder.EnclosingSimplex]. Each vector has n+1 vertices, end to end.
type Simplices struct {
	// Coefficients has n integers a vertex. [Decoder.Point] turns them into points.
	Coefficients []float64
	// Weights has one number a vertex. A vector's weights are not negative, and add up to 1.
	Weights []float64
}

// EnclosingSimplex writes to dst the Delaunay simplex of A_n* around each vector of ys, with the
// barycentric weights that give the vector back. The nearest point is always a vertex.
//
// Each vertex is the one before with one more embedded coordinate rounded up. On a face, where
// coordinates round up together, the earliest goes first, and some weights are 0.
//
// It resizes the slices of dst as [Decoder.Decode] does. Any
// m but 1 is [ErrLattice], and more than 2^27 coefficients is [ErrTooLarge].
func (d *Decoder) EnclosingSimplex(dst *Simplices, ys []float64) error {
	count, err := d.count(ys)
	if err != nil {
		return err
	}
	g := d.geometry
	switch {
	case g.M != 1:
		return fmt.Errorf("%w: the enclosing simplex is for A_n*, so m must be 1, not %d", ErrLattice, g.M)
	case dst == nil:
		return fmt.Errorf("%w: dst is nil", ErrArgument)
	case float64(count)*float64(g.Size())*float64(g.Dim) > neighbors.MaxSimplexNumbers:
		return fmt.Errorf("%w: each simplex has (n+1)·n coefficients, and the limit is 2^27 in all", ErrTooLarge)
	}
	dst.Weights = resized(dst.Weights, count*g.Size())
	dst.Coefficients = resized(dst.Coefficients, count*g.Size()*g.Dim)
	if overlap(dst.Weights, ys) || overlap(dst.Coefficients, ys) {
		return fmt.Errorf("%w: dst overlaps the input", ErrArgument)
	}
	if count == 0 {
		return nil
	}
	return decodeError(scratch.Borrow(func(a *arena.Arena) fault.Fault {
		return neighbors.Simplices(dst.Coefficients, dst.Weights, ys, &g, a)
	}), ys)
}
