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
					got, err := x.SearchWith(rows[1], 9, SearchOptions{Filter: filter, Threshold: &threshold})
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

func TestIDsConfineASearchAndKeepTheScreensPromise(t *testing.T) {
	for _, count := range []int{60, 6000} {
		// Ids that are far apart need the other kind of set.
		for _, spacing := range []int{1, 1000} {
			rows := gaussianRows(11, count+50, 64)
			x := indexOf(t, rows[:1], IndexOptions{})
			for i, row := range rows[:count] {
				require.NoError(t, x.Set(i*spacing, row))
			}
			for _, every := range []int{2, 11, 30} {
				ids := []int{-1, count * spacing}
				for i := 0; i < count; i += every {
					ids = append(ids, i*spacing)
				}
				ids = append(ids, ids[:4]...)
				for _, filter := range []func(int) bool{nil, func(id int) bool { return id/spacing%7 == 0 }, func(id int) bool { return id == 0 }} {
					kept, wanted := 0, 0
					for _, query := range rows[count:] {
						full := search(t, x, query, count, func(id int) bool { return id/spacing%every == 0 && (filter == nil || filter(id)) })
						got, err := x.SearchAmong(ids, query, 10, SearchOptions{Filter: filter})
						require.NoError(t, err)
						require.Len(t, got, min(10, len(full)))
						require.Subset(t, full[:min(50, len(full))], got)
						kept += shared(full[:len(got)], got)
						wanted += len(got)
					}
					assert.GreaterOrEqual(t, 100*kept, 99*wanted, "%d vectors, every %d", count, every)
				}
			}
			for _, ids := range [][]int{nil, {}} {
				for _, options := range []SearchOptions{{}, {Filter: func(int) bool { return true }, Threshold: new(-9.0)}} {
					none, err := x.SearchAmong(ids, rows[0], 10, options)
					require.NoError(t, err)
					assert.Empty(t, none)
				}
			}
		}
	}
}

func TestAThresholdWithAFilterLosesNoHit(t *testing.T) {
	rows := changed(gaussianRows(1, 6000, 48), func(v, i int, _ float32) float32 { return float32(math.Sin(math.Pow(float64(48*v+i), 2))) })
	x := indexOf(t, rows, IndexOptions{4, Dot})
	query := changed(rows[:1], func(_, i int, _ float32) float32 { return float32(math.Cos(float64(4*i*i + 4))) })[0]
	filter := func(id int) bool { return id%3 == 0 }
	all := search(t, x, query, 200, filter)
	got, err := x.SearchWith(query, 200, SearchOptions{Filter: filter, Threshold: &all[100].Score})
	require.NoError(t, err)
	assert.Equal(t, all[:101], got)
}
