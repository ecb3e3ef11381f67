package engine

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func basisOf(t *testing.T, e *Engine) [][]float64 {
	t.Helper()
	identity := make([]float64, e.Dim*e.Dim)
	rows := make([]float64, e.Dim*e.Width)
	for i := range e.Dim {
		identity[i*e.Dim+i] = 1
	}
	require.Zero(t, e.Points(rows, identity))
	return slices.Collect(slices.Chunk(rows, e.Width))
}

func TestCoefficientsCombineTheBasis(t *testing.T) {
	r := testkit.Seeded(40)
	for _, l := range append(testkit.LatticesUpTo(16), testkit.LatticesOfSize(301)...) {
		for _, o := range []options{{}, {coordinates: Intrinsic, scale: 0.3}, {coordinates: Helmert}} {
			d := newEngine(t, l, o)
			width := d.Width
			basis := basisOf(t, d)
			ys := testkit.Uniform(r, (1+1500/width)*width, 30)
			got := decodeOf(t, d, ys)
			testkit.RequireSameBits(t, nearestOf(t, d, ys), got.points)
			for v, distance := range got.distances {
				x := make([]float64, width)
				for i, w := range got.coefficients[v*l.Dim:][:l.Dim] {
					x = testkit.Fill(width, func(j int) float64 { return x[j] + w*basis[i][j] })
				}
				require.Less(t, floats.SquaredDistance(x, got.points[v*width:]), 1e-12, "%v", l)
				require.InDelta(t, floats.SquaredDistance(x, ys[v*width:]), distance, 1e-6)
			}
			back := make([]float64, len(ys))
			require.Zero(t, d.Points(back, got.coefficients))
			testkit.RequireSameBits(t, got.points, back, "%v", l)
		}
	}
}

// gramVolume is the volume of the box that rows span, by Gram–Schmidt. It overwrites them.
func gramVolume(rows [][]float64) float64 {
	volume := 1.0
	for i, row := range rows {
		for _, earlier := range rows[:i] {
			along := floats.Dot(row, earlier) / floats.Dot(earlier, earlier)
			copy(row, testkit.Fill(len(row), func(j int) float64 { return row[j] - along*earlier[j] }))
		}
		volume *= math.Sqrt(floats.Dot(row, row))
	}
	return volume
}

// shortest enumerates the u with entries 0, 1 and 2, which hold every point of squared norm up to 2.
func shortest(l Lattice) (norm float64, count int64) {
	size := l.Dim + 1
	least := math.MaxInt
	var try func(i, sum, squares int, hasZero bool)
	try = func(i, sum, squares int, hasZero bool) {
		if i < size {
			for u := range 3 {
				try(i+1, sum+u, squares+u*u, hasZero || u == 0)
			}
			return
		}
		// Of the u that give one point, only one has least entry 0.
		if scaled := size*squares - sum*sum; hasZero && sum%l.M == 0 && scaled > 0 && scaled <= least {
			if scaled < least {
				least = scaled
				count = 0
			}
			count++
		}
	}
	try(0, 0, 0, false)
	return float64(least) / float64(size), count
}

func TestPropertiesAgainstEnumeration(t *testing.T) {
	for _, l := range slices.Concat(testkit.LatticesUpTo(12), testkit.LatticesOfSize(15)) {
		d := newEngine(t, l, options{scale: 2, coordinates: Coordinates(l.M % 2)})
		norm, count := shortest(l)
		assert.InEpsilon(t, 4*norm, d.MinSquaredNorm(), 1e-15, "%v", l)
		assert.Equal(t, count, d.KissingNumber(), "%v", l)
		assert.InEpsilon(t, gramVolume(basisOf(t, d)), d.Volume(), 1e-12, "%v", l)
	}
}

func TestKnownKissingNumbers(t *testing.T) {
	for l, want := range map[Lattice]int64{
		{3, 2}: 6, {7, 4}: 126, {7, 2}: 56, {8, 3}: 240, {9, 2}: 90, {11, 4}: 132,
		{MaxSize - 1, 1}: 2 * MaxSize, {MaxSize - 1, 2}: MaxSize * (MaxSize - 1), {MaxSize - 1, MaxSize}: MaxSize * (MaxSize - 1),
	} {
		assert.Equal(t, want, newEngine(t, l, options{}).KissingNumber(), "%v", l)
	}
}
