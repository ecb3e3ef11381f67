package lattice

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRoundKeepingSum(t *testing.T) {
	for _, c := range []struct {
		values []float64
		want   []int64
	}{
		{[]float64{49.6, 43.6, 6.8}, []int64{50, 43, 7}},
		{[]float64{100.0 / 3, 100.0 / 3, 100.0 / 3}, []int64{34, 33, 33}},
		{[]float64{0.5, 1.5, 2.5, 3.5}, []int64{1, 2, 2, 3}},
		{[]float64{0.15, 0.35}, []int64{0, 1}},
		{[]float64{0, 0.6, 0.6, 0.6}, []int64{0, 1, 1, 0}},
		{[]float64{-0.5}, []int64{0}},
		{[]float64{2.6}, []int64{3}},
		{nil, []int64{}},
	} {
		got, err := RoundKeepingSum(c.values)
		require.NoError(t, err)
		assert.Equal(t, c.want, got, c.values)
	}
}

func TestRoundToSumIsNearestAndFair(t *testing.T) {
	r := seeded(1)
	for trial := range 3000 {
		values := fill(1+r.IntN(40), func(int) float64 { return float64(r.IntN(200)-100) / 8 })
		var own float64
		for _, v := range values {
			own += v
		}
		total := int64(math.Floor(own + 0.5))
		got, err := RoundKeepingSum(values)
		if trial%2 == 1 {
			total = r.Int64N(2001) - 1000
			got, err = RoundToSum(values, total)
		}
		require.NoError(t, err)
		for i, x := range got {
			total -= x
			require.True(t, trial%2 == 1 || math.Abs(float64(x)-values[i]) < 1, values)
			// Moving a unit from i to j must cost more, or the same if j comes later.
			for j, other := range got {
				if lead := (float64(x) - values[i]) - (float64(other) - values[j]); lead > 1 || lead == 1 && j < i {
					require.Fail(t, "not the nearest", "%v gave %v", values, got)
				}
			}
		}
		require.Zero(t, total, values)
	}
}

func TestRoundToSumRefusals(t *testing.T) {
	_, err := RoundToSum(nil, 3)
	requireRefusal(t, err, ErrLength, "empty")
	_, err = RoundToSum([]float64{1}, 1<<53)
	requireRefusal(t, err, ErrArgument, "2^53")
	_, err = RoundKeepingSum([]float64{1, math.NaN()})
	requireRefusal(t, err, ErrValue, "values[1]")
}
