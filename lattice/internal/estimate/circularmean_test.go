package estimate

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func TestCircularMeanAgainstFineSearch(t *testing.T) {
	r := testkit.Seeded(1)
	for range 200 {
		period := math.Exp(4 * r.NormFloat64())
		values := testkit.Uniform(r, 1+r.IntN(30), 3*period*r.Float64())
		cost := func(θ float64) (sum float64) {
			for _, v := range values {
				arc := (v-θ)/period - math.Round((v-θ)/period)
				sum += arc * arc
			}
			return sum
		}
		least := math.Inf(1)
		for step := range 2000 {
			least = min(least, cost(float64(step)/2000*period))
		}
		var mean float64
		testkit.Run(t, func(a *arena.Arena) fault.Fault { return CircularMean(&mean, values, period, a) })
		require.True(t, mean >= 0 && mean < period, mean)
		require.LessOrEqual(t, cost(mean), least+1e-8, values)
	}
}

func TestAMeanOfZeroIsNotAWholePeriod(t *testing.T) {
	values := []float64{0.3, -0.1, -0.2}
	for _, period := range []float64{1, 2} {
		mean := -1.0
		testkit.Run(t, func(a *arena.Arena) fault.Fault { return CircularMean(&mean, values, period, a) })
		require.Zero(t, mean)
	}
}
