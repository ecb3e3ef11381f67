package lattice

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func nearestOf(t *testing.T, d *Decoder, ys []float64) []float64 {
	t.Helper()
	xs := make([]float64, len(ys))
	require.NoError(t, d.NearestBatch(xs, ys))
	return xs
}

// nearestD is Conway and Sloane's decoder for D_n + offset·1.
func nearestD(y []float64, offset float64) []float64 {
	x, sum, worst := make([]float64, len(y)), 0, 0
	for i, v := range y {
		x[i] = math.Floor(v-offset+0.5) + offset
		sum += int(x[i] - offset)
		if math.Abs(v-x[i]) > math.Abs(y[worst]-x[worst]) {
			worst = i
		}
	}
	if sum%2 != 0 {
		x[worst] += math.Copysign(1, y[worst]-x[worst])
	}
	return x
}

func TestIntrinsicE8AndD3AreExact(t *testing.T) {
	r := seeded(30)
	e8, d3 := newDecoder(t, Lattice{8, 3}, Options{Coordinates: Intrinsic}), newDecoder(t, Lattice{3, 4}, Options{Coordinates: Intrinsic})
	requireSameBits(t, []float64{0, 0, 1, 1, 2, 0, -1, 1}, nearestOf(t, e8, []float64{.1, .1, .8, 1.3, 2.2, -.6, -.7, .9}))

	for _, radius := range []float64{0.8, 100, 1e6} {
		ys := uniform(r, 24*501, radius)
		var wantE8, wantD3 []float64
		for y := range slices.Chunk(ys, 8) {
			whole, half := nearestD(y, 0), nearestD(y, 0.5)
			if squaredDistance(half, y) < squaredDistance(whole, y) {
				whole = half
			}
			wantE8 = append(wantE8, whole...)
		}
		for y := range slices.Chunk(ys, 3) {
			wantD3 = append(wantD3, nearestD(y, 0)...)
		}
		requireSameBits(t, wantE8, nearestOf(t, e8, ys))
		requireSameBits(t, wantD3, nearestOf(t, d3, ys))
	}

	// Points of E8 at the limit are their own nearest.
	far := []float64{1e12, -1e12, 1e12, 1e12, 1e12, 1e12, 1e12, -1e12, 1e12 - .5, .5, .5, .5, .5, .5, .5, -.5}
	requireSameBits(t, far, nearestOf(t, e8, far))
}

func TestIntrinsicIsTheDocumentedMap(t *testing.T) {
	r := seeded(31)
	for _, l := range append(latticesUpTo(20), latticesOfSize(100, 301)...) {
		n, c := l.n, 1/(math.Sqrt(float64(l.n+1))-1)
		vs := uniform(r, (1+r.IntN(9))*n, 20)
		var want []float64
		for v := range slices.Chunk(vs, n) {
			y := append(slices.Clone(v), 0)
			y[n-1] = -y[n-1]
			for _, value := range y[:n] {
				y[n] += c * value
			}
			x := unscale(everyCoset(y, l.m))
			for i := range n {
				want = append(want, x[i]+c*x[n])
			}
			want[len(want)-1] *= -1
		}
		got := nearestOf(t, newDecoder(t, l, Options{Coordinates: Intrinsic}), vs)
		require.InDeltaSlice(t, want, got, 1e-11, "%v", l)
		for _, algo := range fitting(l) {
			d := newDecoder(t, l, Options{Coordinates: Intrinsic, Algorithm: algo})
			requireSameBits(t, got, nearestOf(t, d, vs), "%v %s", l, algo)
			requireSameBits(t, got[:n], nearestOf(t, d, vs[:n]), "%v %s alone", l, algo)
			requireSameBits(t, make([]float64, n), nearestOf(t, d, fill(n, func(int) float64 { return -1e-3 })), "no −0")
		}
	}
}

func TestScale(t *testing.T) {
	r := seeded(32)
	for _, l := range latticesOfSize(2, 9, 12, 301) {
		for _, coordinates := range []Coordinates{Embedded, Intrinsic} {
			unit := newDecoder(t, l, Options{Coordinates: coordinates})
			for _, scale := range []float64{1e-100, 0.1, 3, 1e100} {
				ys := uniform(r, 7*unit.Width(), 50*scale)
				want := nearestOf(t, unit, fill(len(ys), func(i int) float64 { return ys[i] / scale }))
				got := nearestOf(t, newDecoder(t, l, Options{Coordinates: coordinates, Scale: scale}), ys)
				requireSameBits(t, fill(len(ys), func(i int) float64 { return want[i] * scale }), got, "%v at %v", l, scale)
			}
		}
	}
}

func TestTheLimitAppliesAfterScaling(t *testing.T) {
	y := []float64{1e13, 0, -1e13}
	assert.Equal(t, y, nearestOf(t, newDecoder(t, Lattice{2, 3}, Options{Scale: 100}), y))
	fine := newDecoder(t, Lattice{2, 3}, Options{Scale: 1e-12})
	requireRefusal(t, fine.Nearest(y, []float64{0, 2, 0}), ErrValue, "y[1] is 2", "after scaling")
}
