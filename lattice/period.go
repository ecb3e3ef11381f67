package lattice

import (
	"fmt"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/estimate"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/scratch"
)

// PeriodEstimate says that times[i] is about Phase + Indices[i]·Period.
type PeriodEstimate struct {
	Period float64
	// Phase is the fitted time of the earliest event, whose index is 0.
	Phase float64
	// Indices are in the order of the times.
	Indices []int
	// Outliers are the positions in times of the stray events, ascending. Each still
	// has its nearest index. There are none among fewer than six times.
	Outliers []int
	// Jitter is the root mean square of the other events' errors.
	Jitter float64
}

// EstimatePeriod finds the period, from minPeriod to maxPeriod, of events that
// have jitter, of which many may be missing and some may be strays. It needs three times or more, in
// any order. Of periods that fit equally well it returns the longest.
//
// It searches a part of a long run, and refines on the whole. If no part has a clear
// period, and searching the whole would take seconds, the error is [ErrTooLarge].
func EstimatePeriod(times []float64, minPeriod, maxPeriod float64) (PeriodEstimate, error) {
	if err := checkCount("times", len(times), 3, engine.MaxSize); err != nil {
		return PeriodEstimate{}, err
	}
	var found estimate.PeriodResult
	indices := make([]float64, len(times))
	outliers := make([]float64, len(times))
	f := scratch.Run(func(a *arena.Arena) fault.Fault {
		return estimate.Period(&found, indices, outliers, times, minPeriod, maxPeriod, a)
	})
	var err error
	switch f.Cause {
	case fault.None:
		return PeriodEstimate{found.Period, found.Phase, convert[int](indices), convert[int](outliers[:int(found.OutlierCount)]), found.Jitter}, nil
	case fault.Argument:
		err = fmt.Errorf("%w: need 1e-100 ≤ minPeriod ≤ maxPeriod ≤ 1e100, not %v and %v", ErrArgument, minPeriod, maxPeriod)
	case fault.Value:
		err = valueError("times", times, f.Index, "1e100 in size")
	case fault.Span:
		err = fmt.Errorf("%w: the times span less than one period; lower minPeriod, or check its unit", ErrArgument)
	default:
		err = fmt.Errorf("%w: this range would take too long to search, and no part of the times has a clear period; raise minPeriod", ErrTooLarge)
	}
	return PeriodEstimate{}, err
}
