package estimate

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func TestRoundToSumIsNearestAndFair(t *testing.T) {
	r := testkit.Seeded(1)
	for trial := range 3000 {
		values := testkit.Fill(1+r.IntN(40), func(int) float64 { return float64(r.IntN(200)-100) / 8 })
		var own float64
		for _, v := range values {
			own += v
		}
		total := math.Floor(own + 0.5)
		asked := math.NaN()
		got := slices.Clone(values)
		if trial%2 == 1 {
			total = float64(r.Int64N(2001) - 1000)
			asked = total
		}
		testkit.Run(t, func(a *arena.Arena) fault.Fault { return RoundToSum(got, asked, a) })
		for i, x := range got {
			total -= math.Floor(x)
			require.True(t, trial%2 == 1 || math.Abs(x-values[i]) < 1, values)
			// Moving a unit from i to j must cost more, or the same if j comes later.
			for j, other := range got {
				if lead := (x - values[i]) - (other - values[j]); lead > 1 || lead == 1 && j < i {
					require.Fail(t, "not the nearest", "%v gave %v", values, got)
				}
			}
		}
		require.Zero(t, total, values)
	}
}
