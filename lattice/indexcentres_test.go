package lattice

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

const sourceWidth = 128

// newSource returns a function that draws vectors of spread 1, about a mean whose numbers have this spread.
func newSource(r *rand.Rand, meanSpread float64) func() []float32 {
	mean := testkit.Fill(sourceWidth, func(int) float64 { return meanSpread * r.NormFloat64() })
	return func() []float32 {
		return convert[float32](testkit.Fill(sourceWidth, func(i int) float64 { return mean[i] + r.NormFloat64() }))
	}
}

func addFrom(t *testing.T, x *VectorIndex, count int, draw func() []float32) {
	t.Helper()
	for range count {
		require.NoError(t, x.Add(draw()))
	}
}

func indexFrom(t *testing.T, bits, count int, draw func() []float32) *VectorIndex {
	t.Helper()
	x, err := NewVectorIndex(sourceWidth, IndexOptions{bits, Euclidean})
	require.NoError(t, err)
	addFrom(t, x, count, draw)
	return x
}

func centresOf(t *testing.T, x *VectorIndex) int { return int(saved(t, x)[7]) }

// hasCentreFor reports whether a source's next vector is coded about as well as its spread allows.
func hasCentreFor(t *testing.T, x *VectorIndex, draw func() []float32) bool {
	t.Helper()
	vector := draw()
	x = opened(t, saved(t, x))
	require.NoError(t, x.Set(1<<30, vector))
	got, _ := x.Get(1 << 30)
	return squaredDistanceOf(got, vector) < sourceWidth*[]float64{1: 0.9, 2: 0.2}[x.Bits()]
}

func TestAMixedSourceSoonHasACentre(t *testing.T) {
	r := testkit.Seeded(73)
	for trial, every := range []int{1, 2, 8, 10, 16, 20, 20, 20} {
		old := newSource(r, 2)
		late := newSource(r, 2)
		// The number of insertions does not double during the trial.
		x := indexFrom(t, 1+trial%2, 4100, old)
		require.False(t, hasCentreFor(t, x, late))
		isRegular := trial%3 > 0
		for added := 0; added < 100; {
			if isRegular && x.Len()%every == 1%every || !isRegular && r.IntN(every) == 0 {
				addFrom(t, x, 1, late)
				added++
			} else {
				addFrom(t, x, 1, old)
			}
		}
		assert.True(t, hasCentreFor(t, x, late), "one in %d", every)
	}
}

func TestCopiesDoNotCostALaterSourceItsCentre(t *testing.T) {
	r := testkit.Seeded(74)
	for _, c := range []struct {
		length, mostCentres int
		noise               float64
	}{{16, 4, 0}, {100, 4, 0}, {16, 32, 0.05}} {
		old := newSource(r, 2)
		x := indexFrom(t, 2, 300, old)
		for range 70 {
			copied := old()
			addFrom(t, x, c.length, func() []float32 {
				return changed([][]float32{copied}, func(_, _ int, v float32) float32 { return v + float32(c.noise*r.NormFloat64()) })[0]
			})
			addFrom(t, x, 50, old)
		}
		assert.LessOrEqual(t, centresOf(t, x), c.mostCentres, "%+v", c)
		late := newSource(r, 2)
		addFrom(t, x, 60, late)
		assert.True(t, hasCentreFor(t, x, late), "%+v", c)
	}
}

func TestTheCentresAreLimited(t *testing.T) {
	r := testkit.Seeded(75)
	x := indexFrom(t, 2, 256, newSource(r, 5))
	for range 40 {
		addFrom(t, x, 24, newSource(r, 5))
	}
	assert.Contains(t, []int{9 + x.Len()/128, 10 + x.Len()/128}, centresOf(t, x))
	for range 70 {
		addFrom(t, x, 128, newSource(r, 5))
	}
	require.Equal(t, 64, centresOf(t, x))
	late := newSource(r, 5)
	addFrom(t, x, 200, late)
	require.False(t, hasCentreFor(t, x, late))

	// A centre is free again once its vectors are gone.
	for _, id := range slices.Collect(x.Keys())[:2000] {
		x.Delete(id)
	}
	addFrom(t, x, 100, late)
	assert.True(t, hasCentreFor(t, x, late))
}
