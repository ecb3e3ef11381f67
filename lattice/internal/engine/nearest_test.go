package engine

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/paper"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func TestConformance(t *testing.T) {
	data, err := os.ReadFile("../../testdata/nearest.jsonl")
	require.NoError(t, err)
	count := 0
	for line := range bytes.Lines(data) {
		var c struct {
			N, M   int
			Y      []float64
			Scaled []int64
		}
		require.NoError(t, json.Unmarshal(line, &c))
		requireNearest(t, Lattice{c.N, c.M}, c.Y, testkit.Unscale(c.Scaled))
		require.Equal(t, c.Scaled, everyCoset(c.Y, c.M), "the reference itself")
		count++
	}
	assert.Equal(t, 608, count)
}

func TestInputsThatTripOtherLibraries(t *testing.T) {
	for name, c := range map[string]struct{ y, want []float64 }{
		"off the plane":      {[]float64{5.4, 5.3, 4.3}, []float64{1, 0, -1}},
		"six nearest points": {[]float64{.5, .5, -.5, -.5}, []float64{1, 1, -1, -1}},
		"the same, shifted":  {[]float64{-2.5, 1.5, 6.5, -5.5}, []float64{-2, 2, 6, -6}},
		"a lattice point":    {[]float64{1, 1, 1, -3}, []float64{1, 1, 1, -3}},
		"beyond 32 bits":     {[]float64{3e9 + .4, .3, -3e9 - .75}, []float64{3000000001, 0, -3000000001}},
		"at the limit":       {[]float64{1e12, .3, -1e12}, []float64{1e12, 0, -1e12}},
		"no negative zero":   {[]float64{-.2, .1, .1}, []float64{0, 0, 0}},
		"negative zero in":   {[]float64{math.Copysign(0, -1), -5e-324, 0}, []float64{0, 0, 0}},
	} {
		t.Run(name, func(t *testing.T) { requireNearest(t, Lattice{len(c.y) - 1, len(c.y)}, c.y, c.want) })
	}
}

func TestAgainstExhaustiveSearch(t *testing.T) {
	r := testkit.Seeded(1)
	for _, l := range testkit.LatticesUpTo(9) {
		var ys []float64
		for range 41 {
			steps := []int{1, 2, 2, 4, 4, 8, 1 << 20}[r.IntN(7)]
			ys = append(ys, testkit.Fill(l.Dim+1, func(int) float64 { return float64(r.IntN(8*steps)-4*steps) / float64(steps) })...)
		}
		requireMatches(t, exhaustive, l, ys)
	}
}

func TestEverySmallLattice(t *testing.T) {
	r := testkit.Seeded(2)
	for _, l := range testkit.LatticesUpTo(70) {
		for _, pattern := range testkit.Patterns {
			var ys []float64
			for range 1 + r.IntN(7) { // most counts leave lanes unfilled
				ys = append(ys, pattern.Make(r, l.Dim+1)...)
			}
			requireMatches(t, everyCoset, l, ys)
		}
	}
}

// Each size pads the sort of a lone vector differently.
func TestLoneVectorsOfEverySize(t *testing.T) {
	r := testkit.Seeded(9)
	for _, l := range testkit.LatticesUpTo(133) {
		o := options{Auto, Coordinates(r.IntN(3)), []float64{1, 0.37}[r.IntN(2)]}
		auto := newEngine(t, l, o)
		o.algorithm = Algorithm(paper.LogLinear)
		exact := newEngine(t, l, o)
		for _, pattern := range testkit.Patterns {
			y := pattern.Make(r, l.Dim+1)[:auto.Width]
			if r.IntN(4) == 0 {
				y[r.IntN(len(y))] = 0x1p19 // is past the range of fixed point
			}
			if exact.Check(y).Failed() {
				continue
			}
			want := decodeOf(t, exact, y)
			w := make([]float64, l.Dim)
			require.Zero(t, auto.CoefficientsOfOne(w, y))
			require.Zero(t, auto.NearestOne(y, y))
			testkit.RequireSameBits(t, slices.Concat(want.points, want.coefficients), slices.Concat(y, w), "%v %v", l, pattern.Name)
		}
	}
}

func TestLargerLattices(t *testing.T) {
	r := testkit.Seeded(3)
	for _, l := range testkit.LatticesOfSize(100, 129, 193, 256, 321, 322, 1000, 2048) {
		for _, pattern := range testkit.Patterns {
			var ys []float64
			for range 1 + 500/l.Dim {
				ys = append(ys, pattern.Make(r, l.Dim+1)...)
			}
			requireMatches(t, everyCoset, l, ys)
		}
	}
}

// The bounds of the fast path fail rarely if at all, so this trades the slow
// reference for many more vectors.
func TestAutoAgreesWithLinear(t *testing.T) {
	r := testkit.Seeded(4)
	for _, l := range testkit.LatticesOfSize(9, 60, 400, 4096) {
		auto := newEngine(t, l, options{})
		linear := newEngine(t, l, options{algorithm: Algorithm(paper.Linear)})
		for _, pattern := range testkit.Patterns {
			var ys []float64
			for len(ys) < 20_000 {
				ys = append(ys, pattern.Make(r, l.Dim+1)...)
			}
			want := make([]float64, len(ys))
			require.Zero(t, linear.Nearest(want, ys))
			require.Zero(t, auto.Nearest(ys, ys))
			testkit.RequireSameBits(t, want, ys, "%v %v", l, pattern.Name)
		}
	}
}

// From N = 2^16 up, the products in a comparison pass 64 bits.
func TestHugeLattices(t *testing.T) {
	if testing.Short() {
		t.Skip("the largest sizes are slow")
	}
	r := testkit.Seeded(5)
	for i, pattern := range testkit.Patterns {
		for _, l := range []Lattice{{99_999, []int{4, 100_000, 25_000}[i%3]}, {1<<17 - 1, 1}} {
			requireMatches(t, everyCoset, l, pattern.Make(r, l.Dim+1))
		}
	}
}

func TestLargestLattice(t *testing.T) {
	if testing.Short() {
		t.Skip("the largest sizes are slow")
	}
	r := testkit.Seeded(6)
	l := Lattice{MaxSize - 1, 4}
	auto := newEngine(t, l, options{})
	linear := newEngine(t, l, options{algorithm: Algorithm(paper.Linear)})
	want := make([]float64, MaxSize)
	for _, value := range []func(int) float64{
		func(int) float64 { return MaxCoordinate - 3*r.Float64() },
		func(i int) float64 { return float64(min(i, 1)) * (0.0001*r.Float64() - 200_000) },
	} {
		y := testkit.Fill(MaxSize, value)
		require.Zero(t, linear.Nearest(want, y))
		require.Zero(t, auto.Nearest(y, y))
		testkit.RequireSameBits(t, want, y)
	}
}

func TestLatticeShiftsMoveTheAnswer(t *testing.T) {
	r := testkit.Seeded(7)
	for _, l := range testkit.LatticesOfSize(2, 4, 8, 16, 64, 512) { // dyadic, so every sum is exact
		for range 10 {
			y := testkit.Fill(l.Dim+1, func(int) float64 { return float64(r.IntN(16)) / 4 })
			e := newEngine(t, l, options{})
			x := nearestOf(t, e, y)
			shift := nearestOf(t, e, testkit.Uniform(r, l.Dim+1, 1e3))
			for i := range y {
				y[i], x[i] = y[i]+shift[i], x[i]+shift[i]
			}
			requireNearest(t, l, y, x)
		}
	}
}

func TestPublishedSecondMoments(t *testing.T) {
	const samples = 200_000
	for l, want := range map[Lattice]float64{
		{7, 4}: 0.073230634, {7, 2}: 0.073116493, {8, 3}: 929.0 / 12960, {9, 2}: 0.072079039, {11, 4}: 0.070426259,
		{5, 6}: (1.0/12 + 1.0/36) / math.Pow(6, 1.0/5),
	} {
		// N·Z^N projects into the lattice, so this cube covers whole cells evenly.
		d := newEngine(t, l, options{})
		size := l.Dim + 1
		ys := testkit.Uniform(testkit.Seeded(8), samples*size, float64(size))
		xs := make([]float64, len(ys))
		require.Zero(t, d.Nearest(xs, ys))
		var total float64
		for at := 0; at < len(ys); at += size {
			var α float64
			var β float64
			for i := at; i < at+size; i++ {
				α += ys[i]
				β += (ys[i] - xs[i]) * (ys[i] - xs[i])
			}
			total += β - α*α/float64(size)
		}
		n := float64(l.Dim)
		assert.InDelta(t, want, total/samples/n/math.Pow(d.Volume(), 2/n), 1.5e-4, "%v", l)
	}
}

func FuzzNearest(f *testing.F) {
	f.Add([]byte("a seed long enough for a few coordinates"), uint8(1), uint8(0))
	f.Add(bytes.Repeat([]byte{0, 128, 7}, 700), uint8(3), uint8(15))
	f.Fuzz(func(t *testing.T, data []byte, divisor, exponent uint8) {
		var y []float64
		for pair := range slices.Chunk(data[:len(data)&^1], 2) {
			y = append(y, math.Ldexp(float64(int16(binary.LittleEndian.Uint16(pair))), 24-int(exponent%64)))
		}
		if len(y) < 2 {
			t.Skip("too short for a lattice")
		}
		choices := testkit.LatticesOfSize(len(y))
		requireMatches(t, everyCoset, choices[int(divisor)%len(choices)], y)

		// The same numbers as a batch for a kernel, in a frame that the other arguments choose.
		l := kernelLattices[int(divisor)%len(kernelLattices)]
		o := options{Auto, Coordinates(divisor >> 7), []float64{1, 0.6, 3, 1e3}[exponent>>6]}
		auto := newEngine(t, l, o)
		o.algorithm = Algorithm(paper.LogLinear)
		y = y[:len(y)/auto.Width*auto.Width]
		want := decodeOf(t, newEngine(t, l, o), y)
		got := decodeOf(t, auto, y)
		testkit.RequireSameBits(t, slices.Concat(want.points, want.coefficients, want.points), slices.Concat(got.points, got.coefficients, nearestOf(t, auto, y)))
	})
}
