package engine

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

// nearestD is Conway and Sloane's decoder for D_n + offset·1.
func nearestD(y []float64, offset float64) []float64 {
	x := make([]float64, len(y))
	sum := 0
	worst := 0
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
	r := testkit.Seeded(30)
	e8 := newEngine(t, Lattice{8, 3}, options{coordinates: Intrinsic})
	d3 := newEngine(t, Lattice{3, 4}, options{coordinates: Intrinsic})
	testkit.RequireSameBits(t, []float64{0, 0, 1, 1, 2, 0, -1, 1}, nearestOf(t, e8, []float64{.1, .1, .8, 1.3, 2.2, -.6, -.7, .9}))

	for _, radius := range []float64{0.8, 100, 1e6} {
		ys := testkit.Uniform(r, 24*501, radius)
		var wantE8 []float64
		var wantD3 []float64
		for y := range slices.Chunk(ys, 8) {
			whole := nearestD(y, 0)
			half := nearestD(y, 0.5)
			if floats.SquaredDistance(half, y) < floats.SquaredDistance(whole, y) {
				whole = half
			}
			wantE8 = append(wantE8, whole...)
		}
		for y := range slices.Chunk(ys, 3) {
			wantD3 = append(wantD3, nearestD(y, 0)...)
		}
		testkit.RequireSameBits(t, wantE8, nearestOf(t, e8, ys))
		testkit.RequireSameBits(t, wantD3, nearestOf(t, d3, ys))
	}

	// Points of E8 at the limit are their own nearest.
	far := []float64{1e12, -1e12, 1e12, 1e12, 1e12, 1e12, 1e12, -1e12, 1e12 - .5, .5, .5, .5, .5, .5, .5, -.5}
	testkit.RequireSameBits(t, far, nearestOf(t, e8, far))
}

func TestIntrinsicIsTheDocumentedMap(t *testing.T) {
	r := testkit.Seeded(31)
	for _, l := range append(testkit.LatticesUpTo(20), testkit.LatticesOfSize(100, 301)...) {
		n := l.Dim
		c := 1 / (math.Sqrt(float64(l.Dim+1)) - 1)
		vs := testkit.Uniform(r, (1+r.IntN(9))*n, 20)
		var want []float64
		for v := range slices.Chunk(vs, n) {
			y := append(slices.Clone(v), 0)
			y[n-1] = -y[n-1]
			for _, value := range y[:n] {
				y[n] += c * value
			}
			x := testkit.Unscale(everyCoset(y, l.M))
			for i := range n {
				want = append(want, x[i]+c*x[n])
			}
			want[len(want)-1] *= -1
		}
		got := nearestOf(t, newEngine(t, l, options{coordinates: Intrinsic}), vs)
		require.InDeltaSlice(t, want, got, 1e-11, "%v", l)
		for _, algorithm := range fitting(l) {
			d := newEngine(t, l, options{coordinates: Intrinsic, algorithm: algorithm})
			testkit.RequireSameBits(t, got, nearestOf(t, d, vs), "%v %v", l, algorithm)
			testkit.RequireSameBits(t, got[:n], nearestOf(t, d, vs[:n]), "%v %v alone", l, algorithm)
			testkit.RequireSameBits(t, make([]float64, n), nearestOf(t, d, testkit.Fill(n, func(int) float64 { return -1e-3 })), "no −0")
		}
	}
}

// helmertOf is the documented map.
func helmertOf(x []float64) []float64 {
	sum := 0.0
	return testkit.Fill(len(x)-1, func(i int) float64 {
		j := float64(i + 1)
		sum += x[i]
		return (sum - j*x[i+1]) / math.Sqrt(j*(j+1))
	})
}

func TestHelmertIsTheDocumentedMap(t *testing.T) {
	r := testkit.Seeded(33)
	for _, l := range append(testkit.LatticesUpTo(20), testkit.LatticesOfSize(100, 301)...) {
		var vs []float64
		var want []float64
		for y := range slices.Chunk(testkit.Uniform(r, (1+r.IntN(9))*(l.Dim+1), 20), l.Dim+1) {
			vs = append(vs, helmertOf(y)...)
			want = append(want, helmertOf(testkit.Unscale(everyCoset(y, l.M)))...)
		}
		got := nearestOf(t, newEngine(t, l, options{coordinates: Helmert}), vs)
		require.InDeltaSlice(t, want, got, 1e-11, "%v", l)
		for _, algorithm := range fitting(l) {
			d := newEngine(t, l, options{coordinates: Helmert, algorithm: algorithm})
			testkit.RequireSameBits(t, got, nearestOf(t, d, vs), "%v %v", l, algorithm)
			testkit.RequireSameBits(t, got[:l.Dim], nearestOf(t, d, vs[:l.Dim]), "%v %v alone", l, algorithm)
			testkit.RequireSameBits(t, make([]float64, l.Dim), nearestOf(t, d, testkit.Fill(l.Dim, func(int) float64 { return -1e-3 })), "no −0")
		}
		// At the limit a point is still within a cell's reach of its vector.
		far := slices.Repeat([]float64{MaxCoordinate}, l.Dim)
		require.InDeltaSlice(t, far, nearestOf(t, newEngine(t, l, options{coordinates: Helmert}), far), math.Sqrt(float64(l.Dim)), "%v", l)
	}
}

func TestScale(t *testing.T) {
	r := testkit.Seeded(32)
	for _, l := range testkit.LatticesOfSize(2, 9, 12, 301) {
		for _, coordinates := range []Coordinates{Embedded, Intrinsic, Helmert} {
			unit := newEngine(t, l, options{coordinates: coordinates})
			for _, scale := range []float64{1e-100, 0.1, 3, 1e100} {
				ys := testkit.Uniform(r, 7*unit.Width, 50*scale)
				want := nearestOf(t, unit, testkit.Fill(len(ys), func(i int) float64 { return ys[i] / scale }))
				got := nearestOf(t, newEngine(t, l, options{coordinates: coordinates, scale: scale}), ys)
				testkit.RequireSameBits(t, testkit.Fill(len(ys), func(i int) float64 { return want[i] * scale }), got, "%v at %v", l, scale)
			}
		}
	}
}
