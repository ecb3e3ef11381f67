package lattice

import (
	"fmt"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/estimate"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/scratch"
)

// CircularMean returns the direction in [0, period) with the least sum of
// squared arcs to values. Use a period of 2π for radians, or 360 for degrees.
//
// There must be from 1 to 4,194,304 values, each finite and at most 1e12 periods
// in size. The period is from 1e-100 to 1e100.
func CircularMean(values []float64, period float64) (mean float64, err error) {
	if err := checkCount("values", len(values), 1, engine.MaxSize); err != nil {
		return 0, err
	}
	if !engine.ValidScale(period) {
		return 0, fmt.Errorf("%w: period must be from %g to %g, not %v", ErrArgument, engine.MinScale, engine.MaxScale, period)
	}
	if f := scratch.Borrow(func(a *arena.Arena) fault.Fault { return estimate.CircularMean(&mean, values, period, a) }); f.Failed() {
		return 0, valueError("values", values, f.Index, "1e12 periods in size")
	}
	return mean, nil
}
