package lattice

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

// binsByDecoding numbers the distinct points of Decode.
func binsByDecoding(t *testing.T, d *Decoder, ys []float64) (bins Bins) {
	t.Helper()
	var decoded Decoded
	require.NoError(t, d.Decode(&decoded, ys))
	n := d.geometry.Dim
	numbers := map[string]uint32{}
	for v := range decoded.SquaredDistances {
		coefficients := decoded.Coefficients[v*n:][:n]
		key := fmt.Sprint(coefficients)
		if _, isKnown := numbers[key]; !isKnown {
			numbers[key] = uint32(len(numbers))
			bins.Counts = append(bins.Counts, 0)
			bins.Points = append(bins.Points, decoded.Points[v*d.Width():][:d.Width()]...)
			bins.Coefficients = append(bins.Coefficients, coefficients...)
		}
		bins.Indices = append(bins.Indices, numbers[key])
		bins.Counts[numbers[key]]++
	}
	return bins
}

func requireSameBins(t *testing.T, d *Decoder, got *Bins, ys []float64) {
	t.Helper()
	want := binsByDecoding(t, d, ys)
	require.NoError(t, d.Bin(got, ys))
	require.Equal(t, want.Indices, got.Indices)
	require.Equal(t, want.Counts, got.Counts)
	testkit.RequireSameBits(t, want.Points, got.Points)
	testkit.RequireSameBits(t, want.Coefficients, got.Coefficients)
}

func TestBinsAreTheDistinctPointsOfDecode(t *testing.T) {
	r := testkit.Seeded(81)
	var got Bins
	for _, l := range latticesOfSize(2, 3, 4, 8, 9, 400) {
		for trial := range 9 {
			scale := []float64{1, 0.37}[trial%2]
			d := newDecoder(t, l, Options{Coordinates: Coordinates(trial % 3), Scale: scale})
			// Quarters often lie on walls. Each vector comes about three times.
			origin := []float64{0, 1e9, -9e11}[trial/3] * scale
			count := 6000 / d.Width()
			distinct := testkit.Fill(count/3*d.Width(), func(i int) float64 {
				return origin*float64(1-i%d.Width()%3) + scale*math.Round(8*r.NormFloat64())/4
			})
			var ys []float64
			for range count {
				ys = append(ys, distinct[r.IntN(count/3)*d.Width():][:d.Width()]...)
			}
			requireSameBins(t, d, &got, ys)
		}
	}
}

func TestBinsSurviveEachGrowth(t *testing.T) {
	for _, l := range []Lattice{{2, 3}, {3, 1}} {
		d := newDecoder(t, l, Options{Coordinates: Intrinsic})
		ys := testkit.Uniform(testkit.Seeded(82), 40_000*d.Width(), 1000)
		requireSameBins(t, d, new(Bins), append(ys, ys...))
	}
}

func TestBinRefusals(t *testing.T) {
	d := newDecoder(t, Lattice{1, 1}, Options{Coordinates: Intrinsic})
	bins := Bins{Counts: []uint32{1}}
	require.NoError(t, d.Bin(&bins, nil))
	assert.Empty(t, bins.Counts)
	requireRefusal(t, d.Bin(nil, nil), ErrArgument, "dst is nil")
	requireRefusal(t, new(Decoder).Bin(&bins, nil), ErrLattice, "NewDecoder")
	requireRefusal(t, d.Bin(&bins, make([]float64, 1<<24+1)), ErrTooLarge, "2^24 vectors", "not 16777217")
	wide := newDecoder(t, Lattice{1023, 1}, Options{})
	requireRefusal(t, wide.Bin(&bins, make([]float64, 1<<27+1024)), ErrTooLarge, "2^27 numbers")
}

func TestMeansIgnoreNaNAndSkippedVectors(t *testing.T) {
	d := newDecoder(t, Lattice{2, 3}, Options{Coordinates: Helmert})
	r := testkit.Seeded(84)
	withGaps := func(length int) []float64 {
		return testkit.Fill(length, func(int) float64 { return []float64{math.NaN(), 9 * r.Float64()}[min(1, r.IntN(5))] })
	}
	for trial := range 10 {
		count := []int{60, 6000}[trial%2]
		channels := 1 + trial/2
		ys := withGaps(2 * count)
		values := withGaps(channels * count)
		var got, want Bins
		require.NoError(t, d.BinWith(&got, ys, BinOptions{Values: values, SkipMissing: true}))

		var whole []float64
		var indices []uint32
		sums := make([]float64, channels*len(got.Counts))
		counts := make([]float64, len(sums))
		for v, bin := range got.Indices {
			require.Equal(t, math.IsNaN(ys[2*v]+ys[2*v+1]), bin == NoBin)
			if bin == NoBin {
				continue
			}
			whole = append(whole, ys[2*v:][:2]...)
			indices = append(indices, bin)
			for c, value := range values[channels*v:][:channels] {
				if !math.IsNaN(value) {
					sums[channels*int(bin)+c] += value
					counts[channels*int(bin)+c]++
				}
			}
		}
		require.NoError(t, d.Bin(&want, whole))
		assert.Equal(t, Bins{indices, got.Counts, got.Points, got.Coefficients, nil}, want)
		assert.InDeltaSlice(t, testkit.Fill(len(sums), func(i int) float64 { return sums[i] / counts[i] }), got.Means, 1e-12)
	}
}
