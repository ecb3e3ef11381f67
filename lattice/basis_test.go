package lattice

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func basisOf(t *testing.T, d *Decoder) [][]float64 {
	t.Helper()
	basis, err := d.Basis()
	require.NoError(t, err)
	return basis
}

// Stored coefficients depend on these rows.
func TestBasisIsFixed(t *testing.T) {
	assert.Equal(t, [][]float64{{1, -1, 0, 0}, {0, 1, -1, 0}, {0, 0, 1, -1}}, basisOf(t, newDecoder(t, Lattice{3, 4}, Options{})))
	assert.Equal(t, [][]float64{{1, -1, 0, 0}, {0, 1, -1, 0}, {.5, .5, -.5, -.5}}, basisOf(t, newDecoder(t, Lattice{3, 2}, Options{})))
	assert.Equal(t, [][]float64{{1, -1, 0, 0}, {0, 1, -1, 0}, {.75, -.25, -.25, -.25}}, basisOf(t, newDecoder(t, Lattice{3, 1}, Options{})))
}

func TestCoefficientsCombineTheBasis(t *testing.T) {
	r := seeded(40)
	for _, l := range append(latticesUpTo(16), latticesOfSize(301)...) {
		for _, options := range []Options{{}, {Coordinates: Intrinsic, Scale: 0.3}} {
			d := newDecoder(t, l, options)
			width, basis := d.Width(), basisOf(t, d)
			ys := uniform(r, (1+1500/width)*width, 30)
			var got Decoded
			require.NoError(t, d.Decode(&got, ys))
			requireSameBits(t, nearestOf(t, d, ys), got.Points)
			for v, distance := range got.SquaredDistances {
				x := make([]float64, width)
				for i, w := range got.Coefficients[v*l.n:][:l.n] {
					x = fill(width, func(j int) float64 { return x[j] + w*basis[i][j] })
				}
				require.Less(t, squaredDistance(x, got.Points[v*width:]), 1e-12, "%v", l)
				require.InDelta(t, squaredDistance(x, ys[v*width:]), distance, 1e-6)
			}
			back := make([]float64, len(ys))
			require.NoError(t, d.Point(back, got.Coefficients))
			requireSameBits(t, got.Points, back, "%v", l)
		}
	}
}

func TestLargeCoefficients(t *testing.T) {
	d := newDecoder(t, Lattice{11, 4}, Options{})
	var got Decoded
	ys := uniform(seeded(41), 120, maxCoordinate)
	require.NoError(t, d.Decode(&got, ys))
	require.NoError(t, d.Point(ys, got.Coefficients))
	requireSameBits(t, got.Points, ys)

	for _, value := range []float64{0.5, math.NaN(), math.Inf(1), 1 << 53} {
		got.Coefficients[13] = value
		requireRefusal(t, d.Point(ys, got.Coefficients), ErrValue, "coefficients[13]")
	}
	w := []float64{maxCoefficient, -maxCoefficient, 0, 0, 0, 0, 0, 0, 0, 0, 0}
	requireRefusal(t, d.Point(ys[:12], w), ErrTooLarge, "point 0")

	for _, m := range []int{1, 200, 40_000} {
		y := fill(40_000, func(i int) float64 { return math.Copysign(maxCoordinate, float64(i-20_000)) })
		requireRefusal(t, newDecoder(t, Lattice{39_999, m}, Options{}).Decode(&got, y), ErrTooLarge, "vector 0", "2^53")
	}
	_, err := newDecoder(t, Lattice{4096, 1}, Options{}).Basis()
	requireRefusal(t, err, ErrTooLarge, "at most 4095")
}

// gramVolume is the volume of the box that rows span, by Gram–Schmidt. It overwrites them.
func gramVolume(rows [][]float64) float64 {
	volume := 1.0
	for i, row := range rows {
		for _, earlier := range rows[:i] {
			along := dot(row, earlier) / dot(earlier, earlier)
			copy(row, fill(len(row), func(j int) float64 { return row[j] - along*earlier[j] }))
		}
		volume *= math.Sqrt(dot(row, row))
	}
	return volume
}

// shortest enumerates the u with entries 0, 1 and 2, which hold every point of squared norm up to 2.
func shortest(l Lattice) (norm float64, count int64) {
	size, least := l.n+1, math.MaxInt
	var try func(i, sum, squares int, hasZero bool)
	try = func(i, sum, squares int, hasZero bool) {
		if i < size {
			for u := range 3 {
				try(i+1, sum+u, squares+u*u, hasZero || u == 0)
			}
			return
		}
		// Of the u that give one point, only one has least entry 0.
		if scaled := size*squares - sum*sum; hasZero && sum%l.m == 0 && scaled > 0 && scaled <= least {
			if scaled < least {
				least, count = scaled, 0
			}
			count++
		}
	}
	try(0, 0, 0, false)
	return float64(least) / float64(size), count
}

func TestPropertiesAgainstEnumeration(t *testing.T) {
	for _, l := range slices.Concat(latticesUpTo(12), latticesOfSize(15)) {
		d := newDecoder(t, l, Options{Scale: 2, Coordinates: Coordinates(l.m % 2)})
		norm, count := shortest(l)
		assert.InEpsilon(t, 4*norm, d.MinSquaredNorm(), 1e-15, "%v", l)
		assert.Equal(t, count, d.KissingNumber(), "%v", l)
		assert.InEpsilon(t, gramVolume(basisOf(t, d)), d.Volume(), 1e-12, "%v", l)
	}
}

func TestKnownKissingNumbers(t *testing.T) {
	for l, want := range map[Lattice]int64{
		{3, 2}: 6, {7, 4}: 126, {7, 2}: 56, {8, 3}: 240, {9, 2}: 90, {11, 4}: 132,
		{maxSize - 1, 1}: 2 * maxSize, {maxSize - 1, 2}: maxSize * (maxSize - 1), {maxSize - 1, maxSize}: maxSize * (maxSize - 1),
	} {
		assert.Equal(t, want, newDecoder(t, l, Options{}).KissingNumber(), "%v", l)
	}
}
