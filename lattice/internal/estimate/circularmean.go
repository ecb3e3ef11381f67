package estimate

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

// CircularMean finds the mean θ with one decode in A_n*. Measured in periods, the sum of squared arcs
// from the values y to θ is the least ‖y − u − θ·1‖² over integer vectors u. For any u, the best θ is
// the mean of y − u. What then remains is the squared distance from y to the point u of A_n*.
func CircularMean(mean *float64, values []float64, period float64, a *arena.Arena) fault.Fault {
	if f := floats.Check(values, period, engine.MaxCoordinate); f.Failed() {
		return f
	}
	// A single value is taken twice, because the smallest lattice needs two coordinates.
	size := max(len(values), 2)
	turns := arena.Take[float64](a, size)
	var e engine.Engine
	if f := e.Init(engine.Lattice{Dim: size - 1, M: 1}, engine.Auto, engine.Embedded, 1, a); f.Failed() {
		return f
	}
	wrap := func(v float64) float64 { return v - float64(math.RoundToEven(v/period)*period) }
	for i, v := range values {
		turns[i] = wrap(v) / period
	}
	turns[size-1] = turns[len(values)-1]
	integers := e.NearestIntegral(turns)

	var sum float64
	for i, v := range values {
		sum += wrap(v) - float64(integers[i]*period)
	}
	// Rounding error alone should not turn 0 into almost a whole period.
	if *mean = wrap(sum / float64(len(values))); *mean < -period*0x1p-48 {
		*mean += period
	} else if *mean <= 0 {
		*mean = 0
	}
	return fault.Fault{}
}
