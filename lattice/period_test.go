package lattice

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// sparseEvents returns 60 shuffled events, of which 70% were missed, and their indices.
func sparseEvents(r *rand.Rand, phase, period, jitter float64) (times []float64, indices []int) {
	indices = []int{0}
	for index := 1; len(indices) < 60; index++ {
		if r.Float64() < 0.3 {
			indices = append(indices, index)
		}
	}
	r.Shuffle(len(indices), func(i, j int) { indices[i], indices[j] = indices[j], indices[i] })
	return fill(60, func(i int) float64 { return phase + period*(float64(indices[i])+jitter*r.NormFloat64()) }), indices
}

func TestEstimatePeriodOfSparseNoisyEvents(t *testing.T) {
	const epoch = 1.8e12
	r, right := seeded(1), 0
	for range 100 {
		period := 500 + 1000*r.Float64()
		times, indices := sparseEvents(r, epoch, period, 0.04)
		got, err := EstimatePeriod(times, 100, 5000)
		require.NoError(t, err)
		if slices.Equal(indices, got.Indices) {
			right++
			assert.InEpsilon(t, period, got.Period, 1e-3)
			assert.InDelta(t, epoch, got.Phase, period/10)
		}
	}
	assert.GreaterOrEqual(t, right, 98)
}

func TestEstimatePeriodIsNeverAFraction(t *testing.T) {
	r := seeded(2)
	for _, jitter := range []float64{0, 1e-9, 1e-6, 1e-3, 0.02} {
		for range 5 {
			period := 1 + r.Float64()
			times, indices := sparseEvents(r, -7, period, jitter)
			got, err := EstimatePeriod(times, 0.1, 1000)
			require.NoError(t, err)
			assert.Equal(t, indices, got.Indices, "jitter %v", jitter)
		}
	}
}

func TestEstimatePeriodStaysInRange(t *testing.T) {
	got, err := EstimatePeriod([]float64{0, 10.1, 40.4, 70.7}, 10, 10)
	require.NoError(t, err)
	requireSameBits(t, []float64{10}, []float64{got.Period})
	assert.Equal(t, []int{0, 1, 4, 7}, got.Indices)
}

func TestEstimatePeriodRefusals(t *testing.T) {
	for _, c := range []struct {
		times       []float64
		least, most float64
		kind        error
		words       string
	}{
		{[]float64{1, 2}, 1, 2, ErrLength, "3 or more"},
		{[]float64{1, 2, 3}, 2, 1, ErrArgument, "minPeriod ≤ maxPeriod"},
		{[]float64{1, 2, 3}, 0, 1, ErrArgument, "minPeriod"},
		{[]float64{1, math.NaN(), 3}, 1, 2, ErrValue, "times[1]"},
		{[]float64{5, 5, 5}, 1, 2, ErrArgument, "span"},
		{[]float64{0, 1, 1e9}, 1, 2, ErrTooLarge, "too long"},
	} {
		_, err := EstimatePeriod(c.times, c.least, c.most)
		requireRefusal(t, err, c.kind, c.words)
	}
}
