package lattice

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestCircularMeanOfKnownDirections(t *testing.T) {
	for want, values := range map[float64][]float64{0: {350, 10}, 355: {340, 10}, 20: {380}, 270: {-90, 630}, 180: {170, -170}} {
		got, err := CircularMean(values, 360)
		require.NoError(t, err)
		requireSameBits(t, []float64{want}, []float64{got}, "%v", values)
	}
}

func TestCircularMeanAgainstFineSearch(t *testing.T) {
	r := seeded(1)
	for range 200 {
		period := math.Exp(4 * r.NormFloat64())
		values := uniform(r, 1+r.IntN(30), 3*period*r.Float64())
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
		mean, err := CircularMean(values, period)
		require.NoError(t, err)
		require.True(t, mean >= 0 && mean < period, mean)
		require.LessOrEqual(t, cost(mean), least+1e-8, values)
	}
}

func TestCircularMeanRefusals(t *testing.T) {
	_, err := CircularMean(nil, 360)
	requireRefusal(t, err, ErrLength, "1 or more")
	for _, period := range []float64{0, -1, math.NaN(), math.Inf(1)} {
		_, err = CircularMean([]float64{1}, period)
		requireRefusal(t, err, ErrArgument, "period")
	}
	_, err = CircularMean([]float64{1, 1e15}, 360)
	assert.ErrorContains(t, err, "values[1]")
}
