package lattice

import (
	"cmp"
	"fmt"
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/neighbors"
	"github.com/coxeter-lattice/coxeter/lattice/internal/scratch"
)

// NeighborOptions limit [Decoder.Neighbors]. Set either, or both.
type NeighborOptions struct {
	// Count is the most points to find; 0 sets no limit.
	Count int
	// Radius, such as new(math.Sqrt2), is the greatest distance from y; nil sets no
	// limit. The ball is closed, with a slack that covers the rounding of y and of the radius.
	Radius *float64
}

// Neighbors writes to dst the points nearest to the one vector y, nearest first.
// Of equally near ones the lexicographically greatest come first, so the first is
// that of [Decoder.Nearest]. It resizes the slices of dst as [Decoder.Decode] does.
//
// A point takes time in proportion to n, times a logarithm where many tie. More
// than 2^20 points, or 2^24 numbers in their coordinates, is [ErrTooLarge].
func (d *Decoder) Neighbors(dst *Decoded, y []float64, options NeighborOptions) error {
	if err := d.usable(); err != nil {
		return err
	}
	count := cmp.Or(options.Count, math.MaxInt)
	radius := math.Inf(1)
	if options.Radius != nil {
		radius = *options.Radius
	}
	switch {
	case len(y) != d.Width():
		return d.vectorLengthError(len(y))
	case dst == nil:
		return fmt.Errorf("%w: dst is nil", ErrArgument)
	case options == NeighborOptions{}:
		return fmt.Errorf("%w: give a Count, a Radius or both", ErrArgument)
	case count < 0:
		return fmt.Errorf("%w: Count must be a positive integer, not %d", ErrArgument, count)
	case options.Radius != nil && !(radius >= 0 && radius <= math.MaxFloat64):
		return fmt.Errorf("%w: Radius must be a finite number, 0 or more, not %v", ErrArgument, radius)
	}
	switch f := scratch.Borrow(func(a *arena.Arena) fault.Fault {
		var found neighbors.Result
		f := neighbors.Find(&found, d.geometry, y, count, radius, a)
		if !f.Failed() {
			dst.Points = append(dst.Points[:0], found.Points...)
			dst.Coefficients = append(dst.Coefficients[:0], found.Coefficients...)
			dst.SquaredDistances = append(dst.SquaredDistances[:0], found.SquaredDistances...)
		}
		return f
	}); f.Cause {
	case fault.None:
		return nil
	case fault.TooMuchWork:
		return fmt.Errorf("%w: that is more than %d points, the most for vectors of %d; lower Count or Radius",
			ErrTooLarge, neighbors.MaxCount(d.Width()), d.Width())
	default:
		return decodeError(f, y)
	}
}
