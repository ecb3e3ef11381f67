package lattice

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func search(t testing.TB, x *VectorIndex, query []float32, k int, filter func(int) bool) []Match {
	t.Helper()
	matches, err := x.Search(query, k, filter)
	require.NoError(t, err)
	return matches
}

func indexOf(t testing.TB, rows [][]float32, options IndexOptions) *VectorIndex {
	t.Helper()
	x, err := NewVectorIndex(len(rows[0]), options)
	require.NoError(t, err)
	require.NoError(t, x.Add(slices.Concat(rows...)))
	return x
}

func gaussianRows(seed uint64, count, dimensions int) [][]float32 {
	return slices.Collect(slices.Chunk(convert[float32](testkit.Gaussian(seed, count*dimensions)), dimensions))
}

// changed returns the rows with each number passed through a function.
func changed(rows [][]float32, change func(v, i int, value float32) float32) (result [][]float32) {
	for v, row := range rows {
		result = append(result, slices.Clone(row))
		for i, value := range row {
			result[v][i] = change(v, i, value)
		}
	}
	return result
}

func squaredDistanceOf(a, b []float32) (sum float64) {
	for i := range a {
		sum += float64(a[i]-b[i]) * float64(a[i]-b[i])
	}
	return sum
}

func shared(a, b []Match) (count int) {
	for _, m := range a {
		if slices.ContainsFunc(b, func(other Match) bool { return other.ID == m.ID }) {
			count++
		}
	}
	return count
}

func TestIndexFiltersBeforeChoosingInManyGoroutines(t *testing.T) {
	rows := gaussianRows(1, 3000, 16)
	x := indexOf(t, rows, IndexOptions{Bits: 1})
	all := search(t, x, rows[0], math.MaxInt, nil)
	var group sync.WaitGroup
	// These take one round, several, and the pass over every id.
	for _, every := range []int{1, 3, 20, 400} {
		want := slices.DeleteFunc(slices.Clone(all), func(m Match) bool { return m.ID%every != 0 })[:7]
		group.Go(func() {
			calls := map[int]int{}
			got, _ := x.Search(rows[0], 7, func(id int) bool {
				calls[id]++
				return id%every == 0
			})
			assert.Equal(t, want, got)
			assert.Equal(t, 1, slices.Max(slices.Collect(maps.Values(calls))))
		})
	}
	group.Wait()
}

func TestIndexRefusalsLeaveItAsItWas(t *testing.T) {
	for _, count := range []int{5, 300} {
		x := indexOf(t, gaussianRows(1, count, 30), IndexOptions{})
		before := saved(t, x)
		batch := slices.Repeat([]float32{1}, 700*30)
		require.ErrorIs(t, x.Add(batch[1:]), ErrLength)
		clear(batch[699*30:])
		require.ErrorContains(t, x.Add(batch), "vector 699")
		require.ErrorIs(t, x.Set(1, batch[699*30:]), ErrValue)
		require.ErrorIs(t, x.Set(1, batch), ErrLength)
		require.ErrorIs(t, x.Set(-1, batch[:30]), ErrArgument)
		batch[20_000] = float32(math.NaN())
		require.ErrorContains(t, x.Add(batch), "vectors[20000] is NaN")
		require.ErrorIs(t, x.UnmarshalBinary(before[:40]), ErrBytes)
		_, err := x.Search(batch[:30], -1, nil)
		require.ErrorIs(t, err, ErrArgument)
		_, err = x.Search(nil, 1, nil)
		require.ErrorIs(t, err, ErrLength)
		assert.Equal(t, before, saved(t, x))

		require.NoError(t, x.Set(math.MaxUint32, batch[:30]))
		require.ErrorIs(t, x.Add(batch[:30]), ErrTooLarge)
	}
	for _, x := range []*VectorIndex{nil, {}} {
		require.ErrorIs(t, x.Add(nil), ErrArgument)
		assert.Equal(t, []any{0, 0, false, false}, []any{x.Len(), x.Bits(), x.Delete(0), len(slices.Collect(x.Keys())) > 0})
	}
	for dimensions, options := range map[int]IndexOptions{0: {}, 16385: {}, 8: {Bits: 5}, 9: {Metric: 3}} {
		_, err := NewVectorIndex(dimensions, options)
		require.ErrorIs(t, err, ErrArgument)
	}
}

// Random edits, against a map. The index grows past the held vectors and the screen's size, and then empties.
func TestEditsKeepEveryVector(t *testing.T) {
	r := testkit.Seeded(71)
	rows := changed(gaussianRows(2, 4000, 48), func(v, i int, value float32) float32 { return value + float32(6*((v/500+i)%4)) })
	for bits := 1; bits <= 4; bits++ {
		x, err := NewVectorIndex(48, IndexOptions{bits, Euclidean})
		require.NoError(t, err)
		model := map[int][]float32{}
		for step := range 12_000 {
			id := r.IntN(4000) * []int{1, 100_003}[bits%2]
			if _, has := model[id]; r.IntN(12_000) < step*step/16_000 {
				require.Equal(t, has, x.Delete(id))
				delete(model, id)
			} else {
				model[id] = rows[step/3]
				require.NoError(t, x.Set(id, model[id]))
			}
			if step%1999 != 200 {
				continue
			}
			require.Equal(t, slices.Sorted(maps.Keys(model)), slices.Collect(x.Keys()))
			reopened := opened(t, saved(t, x))
			for id, vector := range model {
				got, _ := x.Get(id)
				require.Less(t, squaredDistanceOf(got, vector), squaredDistanceOf(vector, make([]float32, 48))*0.7/float64(bits*bits))
				if id%40 == 0 {
					found := search(t, x, vector, 4, nil)
					require.Equal(t, search(t, reopened, vector, 4, nil), found)
					require.InDelta(t, 0, search(t, x, vector, 1, func(other int) bool { return other == id })[0].Score, 20)
				}
			}
		}
		for id := range x.Keys() {
			require.True(t, x.Delete(id))
		}
		assert.Less(t, len(saved(t, x)), 500, "deleted vectors and their centres are not saved")
	}
}

func TestDeletedSpaceIsUsedAgain(t *testing.T) {
	r := testkit.Seeded(72)
	rows := gaussianRows(3, 11_000, 64)
	x := indexOf(t, rows[:2000], IndexOptions{})
	fresh := len(saved(t, x))
	memory := len(x.image)
	ids := slices.Collect(x.Keys())
	for next := 2000; next < len(rows); next++ {
		at := r.IntN(len(ids))
		require.True(t, x.Delete(ids[at]))
		require.NoError(t, x.Add(rows[next]))
		ids[at] = next
	}
	assert.Less(t, 3*len(saved(t, x)), 4*fresh)
	assert.Len(t, x.image, memory)
}

func TestGetIsAsCloseAsTheBitsAllow(t *testing.T) {
	rows := gaussianRows(4, 300, 200)
	for bits, decibels := range map[int]float64{1: 4.6, 2: 10, 3: 14.9, 4: 20.4} {
		x := indexOf(t, rows, IndexOptions{bits, Dot})
		noise := 0.0
		for id, row := range rows {
			got, _ := x.Get(id)
			noise += squaredDistanceOf(got, row) / 200 / 300
		}
		assert.Greater(t, -10*math.Log10(noise), decibels)
	}
	unit, _ := indexOf(t, rows, IndexOptions{}).Get(7)
	assert.InDelta(t, 1, squaredDistanceOf(unit, make([]float32, 200)), 1e-6)
}

func TestOrderAndOutliersDoNotMatter(t *testing.T) {
	const count = 4000
	rows := gaussianRows(5, count+40, 64)
	mean := func(source, i int) float32 { return 3 * rows[source][i] }
	when := func(condition bool, then, otherwise float32) float32 {
		if condition {
			return then
		}
		return otherwise
	}
	recallOf := func(change func(v, i int, value float32) float32) float64 {
		all := changed(rows, change)
		x := indexOf(t, all[:count], IndexOptions{Metric: Euclidean})
		found := 0
		for _, query := range all[count:] {
			var truth []Match
			for id, row := range all[:count] {
				truth = append(truth, Match{id, squaredDistanceOf(row, query)})
			}
			slices.SortFunc(truth, func(a, b Match) int { return cmp.Compare(a.Score, b.Score) })
			found += shared(search(t, x, query, 10, nil), truth[:10])
		}
		return float64(found) / 400
	}
	plain := recallOf(func(_, _ int, value float32) float32 { return value })
	require.Greater(t, plain, 0.6)
	for name, change := range map[string]func(v, i int, value float32) float32{
		"a huge first vector": func(v, _ int, value float32) float32 { return when(v == 0, 1e4*value, value) },
		"sentinels":           func(v, _ int, value float32) float32 { return when(v < 200 && v%9 == 0, -9999, value) },
		"another scale first": func(v, _ int, value float32) float32 { return when(v < 300, 20*value, value) },
		"four sources":        func(v, i int, value float32) float32 { return value + mean(v%4, i) },
		"a late source":       func(v, i int, value float32) float32 { return value + when(v > 3100, mean(0, i), 0) },
	} {
		assert.Greater(t, recallOf(change), plain-0.06, name)
	}
}

func TestTheScreenKeepsTheBest(t *testing.T) {
	const count = 3000
	for name, change := range map[string]func(v, i int, value float32) float32{
		"Gaussian":        func(_, _ int, value float32) float32 { return value },
		"unequal norms":   func(v, _ int, value float32) float32 { return value * float32(math.Pow(10, float64(v%7-3))) },
		"several centres": func(v, i int, value float32) float32 { return value + float32(5*((v+i)%3)) },
	} {
		for bits := 1; bits <= 4; bits++ {
			kept := 0
			for metric, dimensions := range map[Metric]int{Cosine: 200, Dot: 12, Euclidean: 70} {
				rows := changed(gaussianRows(6, count+30, dimensions), change)
				x := indexOf(t, rows[:count], IndexOptions{bits, metric})
				for _, query := range rows[count:] {
					screened := search(t, x, query, 10, nil)
					full := search(t, x, query, count, nil)
					require.Subset(t, full[:100], screened, "a score that is returned is the full one")
					kept += shared(screened, full[:10])
				}
			}
			assert.GreaterOrEqual(t, kept, 900*99/100, "%s at %d bits", name, bits)
		}
	}
}

func TestASmallIndexIsScannedInFull(t *testing.T) {
	const count = 2047
	rows := gaussianRows(7, count+300, 200)
	x := indexOf(t, rows[:count], IndexOptions{})
	for _, query := range rows[count:] {
		require.Equal(t, search(t, x, query, count, nil)[:10], search(t, x, query, 10, nil))
	}
}

func TestSearchReachesEveryVector(t *testing.T) {
	for _, shape := range [][2]int{{2047, 64}, {2048, 64}, {5000, 64}, {2050, 4096}, {2050, 4104}} {
		count := shape[0]
		rows := gaussianRows(1, count, shape[1])
		x := indexOf(t, rows, IndexOptions{Bits: 1 + count%3%2})
		found := map[int]bool{}
		for _, match := range search(t, x, rows[0], math.MaxInt, nil) {
			found[match.ID] = true
		}
		assert.Len(t, found, count)
		for id := count - 1; id >= 0; id -= 197 {
			require.Equal(t, id, search(t, x, rows[id], 1, nil)[0].ID)
		}
	}
}

func TestTiesGoToTheLowerID(t *testing.T) {
	for _, count := range []int{5, 300, 5000} {
		for _, metric := range []Metric{Cosine, Dot, Euclidean} {
			x := indexOf(t, slices.Repeat([][]float32{{1, 1}}, count), IndexOptions{Metric: metric})
			x.Delete(1)
			got := search(t, x, []float32{1, 2}, 3, nil)
			assert.Equal(t, []int{0, 2, 3}, []int{got[0].ID, got[1].ID, got[2].ID})
		}
	}
}
