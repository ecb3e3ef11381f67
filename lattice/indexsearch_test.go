package lattice

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAThresholdCutsTheMatchesShort(t *testing.T) {
	for _, count := range []int{30, 3000} {
		rows := gaussianRows(8, count, 24)
		for _, metric := range []Metric{Cosine, Dot, Euclidean} {
			x := indexOf(t, rows, IndexOptions{Metric: metric})
			better := map[bool]float64{true: math.Inf(-1), false: math.Inf(1)}[metric == Euclidean]
			for _, filter := range []func(int) bool{nil, func(id int) bool { return id%3 == 0 }} {
				all := search(t, x, rows[1], 9, filter)
				for threshold, length := range map[float64]int{all[4].Score: 5, math.Nextafter(all[4].Score, better): 4, better: 0, -better: 9} {
					got, err := x.SearchWith(rows[1], 9, SearchOptions{filter, &threshold})
					require.NoError(t, err)
					assert.True(t, slices.Equal(all[:length], got), "%d vectors, metric %d: %v", count, metric, got)
				}
			}
			_, err := x.SearchWith(rows[1], 9, SearchOptions{Threshold: new(math.NaN())})
			requireRefusal(t, err, ErrArgument, "Threshold")
		}
	}
}

func TestASearchReturnsOnlyWhatItsFilterLeaves(t *testing.T) {
	for _, count := range []int{30, 3000} {
		rows := gaussianRows(9, count, 24)
		best := search(t, indexOf(t, rows, IndexOptions{}), rows[0], 6, nil)
		// The filter deletes a vector that it has passed, is passing, or has yet to see.
		for victim := range 3 {
			x := indexOf(t, rows, IndexOptions{})
			got := search(t, x, rows[0], 5, func(id int) bool {
				assert.True(t, x.Has(id))
				if id == best[1].ID {
					x.Delete(best[victim].ID)
				}
				return true
			})
			assert.Equal(t, slices.Delete(slices.Clone(best), victim, victim+1), got)
		}

		x := indexOf(t, rows, IndexOptions{})
		got := search(t, x, rows[0], 2, func(id int) bool { return x.Set(id, rows[0]) == nil })
		assert.InDelta(t, 1, got[1].Score, 0.01, "a replaced vector has its new score")

		other := saved(t, indexOf(t, gaussianRows(9, 5, 3), IndexOptions{}))
		assert.Empty(t, search(t, x, rows[0], 2, func(int) bool { return x.UnmarshalBinary(other) == nil }))
	}
}

func TestOneByteOfCodeIsScannedInFull(t *testing.T) {
	const count = 3000
	rows := gaussianRows(10, count+100, 8)
	x := indexOf(t, rows[:count], IndexOptions{Bits: 1})
	for _, query := range rows[count:] {
		require.Equal(t, search(t, x, query, count, nil)[:10], search(t, x, query, 10, nil))
	}
}
