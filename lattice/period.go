package lattice

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/estimate"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/scratch"
)

// PeriodRun is the events between two restarts.
type PeriodRun struct {
	// Start is the time of its first event.
	Start float64
	// Phase is such that its events are near Phase + Indices[i]·Period.
	Phase float64
}

// PeriodEstimate says that times[i] is about Indices[i]·Period after the phase of its run.
type PeriodEstimate struct {
	Period float64
	// Phase is that of the first run: the fitted time of the earliest event, whose index is 0.
	Phase float64
	// Indices are in the order of the times.
	Indices []int
	// Outliers are the positions in times of the stray events, ascending. Each still
	// has its nearest index.
	Outliers []int
	// Jitter is the root mean square of the other events' errors.
	Jitter float64
	// Runs are in order of time. There is one, unless the phase jumps.
	Runs []PeriodRun
	// FalseAlarm is the chance that times with no period would fit as well.
	FalseAlarm float64
}

// PeriodOptions configure [EstimatePeriodWith]. The zero value gives the defaults.
type PeriodOptions struct {
	// MaxFalseAlarm is the greatest FalseAlarm to accept, up to 1, which accepts any fit. The default is 0.05.
	MaxFalseAlarm float64
}

// EstimatePeriod finds the period, from minPeriod to maxPeriod, of events that
// have jitter, of which many may be missing and some may be strays. Their phase may jump, as at a
// restart. It needs three times or more, in any order.
// Of periods that fit equally well it returns the longest. If the fit may well be chance, the error is [ErrNoPeriod].
//
// It searches a part of a long series, and refines on the whole. If no part has a clear
// period, and searching the whole would take seconds, the error is [ErrTooLarge].
func EstimatePeriod(times []float64, minPeriod, maxPeriod float64) (PeriodEstimate, error) {
	return EstimatePeriodWith(times, minPeriod, maxPeriod, PeriodOptions{})
}

// EstimatePeriodWith is [EstimatePeriod] with options.
func EstimatePeriodWith(times []float64, minPeriod, maxPeriod float64, options PeriodOptions) (PeriodEstimate, error) {
	maxFalseAlarm := cmp.Or(options.MaxFalseAlarm, estimate.DefaultMaxFalseAlarm)
	if !(maxFalseAlarm > 0 && maxFalseAlarm <= 1) {
		return PeriodEstimate{}, fmt.Errorf("%w: MaxFalseAlarm must be above 0 and at most 1, not %v", ErrArgument, maxFalseAlarm)
	}
	if err := checkCount("times", len(times), 3, engine.MaxSize); err != nil {
		return PeriodEstimate{}, err
	}
	var found estimate.PeriodResult
	size := len(times)
	lists := estimate.PeriodLists{Indices: make([]float64, size), Outliers: make([]float64, size), Runs: make([]float64, size)}
	f := scratch.Run(func(a *arena.Arena) fault.Fault {
		return estimate.Period(&found, &lists, times, minPeriod, maxPeriod, a)
	})
	// A far stray's index may not fit a 32-bit int.
	if slices.Max(lists.Indices) > math.MaxInt {
		f.Cause = fault.Overflow
	}
	var err error
	switch f.Cause {
	case fault.None:
		if found.FalseAlarm > maxFalseAlarm {
			return PeriodEstimate{}, fmt.Errorf("%w: times with no period would fit as well with a chance of %.2g, which is above MaxFalseAlarm, %v",
				ErrNoPeriod, found.FalseAlarm, maxFalseAlarm)
		}
		runs := make([]PeriodRun, int(found.RunCount))
		for r := range runs {
			runs[r] = PeriodRun{lists.Runs[2*r], lists.Runs[2*r+1]}
		}
		outliers := convert[int](lists.Outliers[:int(found.OutlierCount)])
		return PeriodEstimate{found.Period, runs[0].Phase, convert[int](lists.Indices), outliers, found.Jitter, runs, found.FalseAlarm}, nil
	case fault.Overflow:
		err = fmt.Errorf("%w: the times span too many periods to count; raise minPeriod, or remove times far from the rest", ErrTooLarge)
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
