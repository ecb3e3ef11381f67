package lattice

import (
	"fmt"
	"math"

	"github.com/coxeter-lattice/coxeter/internal/arena"
)

// CircularMean returns the direction in [0, period) with the least sum of
// squared arcs to values. Use a period of 2π for radians, or 360 for degrees.
//
// There must be from 1 to 4,194,304 values, each finite and at most 1e12 periods
// in size. The period is from 1e-100 to 1e100.
func CircularMean(values []float64, period float64) (mean float64, err error) {
	if err := checkCount("values", len(values), 1, maxSize); err != nil {
		return 0, err
	}
	if !validScale(period) {
		return 0, fmt.Errorf("%w: period must be from %g to %g, not %v", ErrArgument, minScale, maxScale, period)
	}
	if f := withScratch(func(a *arena.Arena) fault { return circularMean(&mean, values, period, a) }); f != noFault {
		return 0, valueError("values", values, f.index(), "1e12 periods in size")
	}
	return mean, nil
}

// circularMean unwraps the values with one decode. In periods, the sum of squared
// arcs to θ is the least ‖y − u − θ·1‖² over integer u. The best θ is the mean of
// y − u, and what remains is the squared distance to a point of A_n*.
func circularMean(mean *float64, values []float64, period float64, a *arena.Arena) fault {
	if f := checkValues(values, period, maxCoordinate); f != noFault {
		return f
	}
	// A lone value is taken twice, as the smallest lattice needs two coordinates.
	size := max(len(values), 2)
	turns := arena.Take[float64](a, size)
	var e engine
	if f := e.init(Lattice{size - 1, 1}, methodAuto, false, 1, a); f != noFault {
		return f
	}
	wrap := func(v float64) float64 { return v - float64(math.RoundToEven(v/period)*period) }
	for i, v := range values {
		turns[i] = wrap(v) / period
	}
	turns[size-1] = turns[len(values)-1]
	e.integers(turns)

	var sum float64
	for i, v := range values {
		sum += wrap(v) - float64(e.work[i]*period)
	}
	// Rounding error alone should not turn 0 into almost a whole period.
	if *mean = wrap(sum / float64(len(values))); *mean < -period*0x1p-48 {
		*mean += period
	} else if *mean <= 0 {
		*mean = 0
	}
	return noFault
}
