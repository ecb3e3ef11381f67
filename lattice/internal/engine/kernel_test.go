package engine

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/fast/kernel"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/paper"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

var kernelLattices = []Lattice{{2, 3}, {2, 1}, {3, 4}, {3, 1}, {8, 3}}

// eachKernel runs test with auto and with Algorithm 1, for each kernel in each kind of coordinates.
func eachKernel(t *testing.T, scales []float64, test func(t *testing.T, auto, exact *Engine)) {
	t.Helper()
	for _, l := range kernelLattices {
		for _, coordinates := range []Coordinates{Embedded, Intrinsic, Helmert} {
			for _, scale := range scales {
				t.Run(fmt.Sprintf("%v/%v/%v", l, coordinates, scale), func(t *testing.T) {
					test(t, newEngine(t, l, options{Auto, coordinates, scale}), newEngine(t, l, options{Algorithm(paper.LogLinear), coordinates, scale}))
				})
			}
		}
	}
}

func needKernel(t *testing.T, e *Engine) {
	t.Helper()
	if !e.kernel.available {
		t.Skip("this kernel needs GOEXPERIMENT=simd, and a processor to match")
	}
}

// nearWalls returns vectors on the walls, edges and holes of cells, or 2^-10 to 2^-40 from them.
func nearWalls(t *testing.T, r *rand.Rand, e *Engine, count int, radius float64) []float64 {
	t.Helper()
	ys := nearestOf(t, e, testkit.Uniform(r, count*e.Width, radius*e.Scale))
	steps := nearestOf(t, e, testkit.Uniform(r, count*e.Width, 1.2*e.Scale))
	slides := testkit.Uniform(r, count*e.Width, 0.3*e.Scale)
	for at := 0; at < len(ys); at += e.Width {
		step := steps[at : at+e.Width]
		slide := slides[at : at+e.Width]
		// Fractions of lattice vectors are the holes and the middles of edges. From
		// the middle of a wall, a slide at right angles to the step stays on it.
		parts := float64(2 + r.IntN(5))
		along := 0.0
		sliding := 0.0
		if norm := floats.Dot(step, step); norm > 0 && r.IntN(2) == 0 {
			parts = 2
			along = floats.Dot(slide, step) / norm
			sliding = 1
		}
		jitter := math.Ldexp(e.Scale, -10-r.IntN(31)) * float64(min(r.IntN(4), 1))
		for i := range step {
			ys[at+i] += step[i]/parts + sliding*(slide[i]-along*step[i]) + jitter*(2*r.Float64()-1)
		}
	}
	return ys
}

// decodeAlone runs the kernel for a single vector, if there is one, and reports whether it is certain.
func decodeAlone(e *Engine, x, w, y []float64) bool {
	if form := e.ScalarForm(); form != 0 {
		return form.At(e.Scale).Decode(&x[0], &w[0], y)
	}
	if e.Width == 8 && !e.helmert {
		return e.Kernel().DecodeE8(&x[0], &w[0], e.Scale, y[0], y[1], y[2], y[3], y[4], y[5], y[6], y[7]) == kernel.Certain
	}
	return false
}

// audit returns how many vectors near walls the kernel was certain of, and for how many of those it was wrong.
func audit(t *testing.T, auto, exact *Engine, count int) (certain, wrong int) {
	t.Helper()
	r := testkit.Seeded(50)
	k := &auto.kernel.Kernel
	width := auto.Width
	n := auto.Dim
	for round := 0; count > 0; round++ {
		tile := auto.Tile - round%5 // most leave lanes unfilled
		count -= tile
		ys := nearWalls(t, r, auto, tile, []float64{2, 100, 1e5, 1e8}[round%4])
		want := decodeOf(t, exact, ys)
		xs := make([]float64, len(ys))
		ws := make([]float64, tile*n)
		if round%3 != 0 {
			ws = nil
		}
		require.NotEqual(t, kernel.OutOfRange, k.Decode(&xs[0], unsafe.SliceData(ws), &ys[0], tile))
		uncertain := slices.Clone(k.UncertainVectors(tile))
		for v := range tile {
			x := xs[v*width:][:width]
			point := want.points[v*width:][:width]
			if len(uncertain) > 0 && int(uncertain[0]) == v {
				uncertain = uncertain[1:]
			} else if certain++; !testkit.SameBits(point, x) || ws != nil && !testkit.SameBits(want.coefficients[v*n:][:n], ws[v*n:][:n]) {
				wrong++
			}
			w := make([]float64, n)
			if decodeAlone(auto, x, w, ys[v*width:][:width]) &&
				!testkit.SameBits(slices.Concat(point, want.coefficients[v*n:][:n]), slices.Concat(x, w)) {
				wrong++
			}
		}
	}
	return certain, wrong
}

// This places 3.6 million vectors.
func TestKernelsAreRightWhenCertain(t *testing.T) {
	const count = 60_000
	eachKernel(t, []float64{1, 0.37, 1e-100, 1e100}, func(t *testing.T, auto, exact *Engine) {
		needKernel(t, auto)
		certain, wrong := audit(t, auto, exact, count)
		assert.Zero(t, wrong)
		assert.Greater(t, certain, count/10)
		assert.Less(t, certain, count*9/10, "the vectors are near walls")
	})
}

func TestCubicKernelIsRightWhenCertain(t *testing.T) {
	for _, coordinates := range []Coordinates{Embedded, Intrinsic, Helmert} {
		exact := newEngine(t, Lattice{3, 2}, options{Algorithm(paper.LogLinear), coordinates, 0.37})
		certain := 0
		for y := range slices.Chunk(nearWalls(t, testkit.Seeded(5), exact, 5000, 1000), exact.Width) {
			got, want := make([]float64, exact.Width+3), make([]float64, exact.Width+3)
			if decodeAlone(exact, got, got[exact.Width:], y) {
				certain++
				exact.Decode(want[:exact.Width], want[exact.Width:], nil, y)
				testkit.RequireSameBits(t, want, got, "y = %v", y)
			}
		}
		assert.Greater(t, certain, 100)
	}
}

func TestKernelsAreWrongWithoutMargins(t *testing.T) {
	eachKernel(t, []float64{0.37}, func(t *testing.T, auto, exact *Engine) {
		if !newEngine(t, Lattice{8, 3}, options{Auto, Embedded, 1}).kernel.available {
			t.Skip("the margins of the scalar kernels are constants")
		}
		auto.kernel.Margin = 0
		_, wrong := audit(t, auto, exact, 20_000)
		assert.Positive(t, wrong)
	})
}

func TestKernelsAreCertainOfMostVectorsAndOfEveryPoint(t *testing.T) {
	eachKernel(t, []float64{0.37}, func(t *testing.T, auto, _ *Engine) {
		needKernel(t, auto)
		r := testkit.Seeded(51)
		k := &auto.kernel.Kernel
		uncertain := 0
		for range 100 {
			ys := testkit.Uniform(r, auto.Tile*auto.Width, 1e7)
			xs := make([]float64, auto.Tile*auto.Width)
			k.Decode(&xs[0], nil, &ys[0], auto.Tile)
			uncertain += len(k.UncertainVectors(auto.Tile))
			require.Equal(t, kernel.Certain, k.Decode(&ys[0], nil, &xs[0], auto.Tile))
		}
		assert.Less(t, uncertain, auto.Tile/2, "of 100 tiles")
	})
}

// Whatever share of vectors is uncertain, too large or in place, the answers are the same.
func TestKernelsWithRetriesAgreeWithThePaper(t *testing.T) {
	eachKernel(t, []float64{1, 0.37}, func(t *testing.T, auto, exact *Engine) {
		r := testkit.Seeded(52)
		width := auto.Width
		for round := range 150 {
			count := 1 + r.IntN([]int{1, 9, 3 * auto.Tile}[round%3])
			share := r.Float64() * r.Float64()
			radius := []float64{3, 1e3, 0x1p28, 0x1p29, 0x1p30, 0x1p31, 1e11}[r.IntN(7)]
			ys := testkit.Uniform(r, count*width, radius*auto.Scale)
			walls := nearWalls(t, r, exact, count, radius)
			for at := 0; at < len(ys); at += width {
				if r.Float64() < share {
					copy(ys[at:at+width], walls[at:])
				}
			}
			// Whole multiples of 2^29 are the ends of fixed point.
			ys[r.IntN(len(ys))] = float64(r.IntN(7)-3) * 0x1p29 * auto.Scale * float64(round%2)
			want := decodeOf(t, exact, ys)
			auto.kernel.tilesToSkip = min(auto.kernel.tilesToSkip, 1)
			got := decodeOf(t, auto, ys)
			testkit.RequireSameBits(t, slices.Concat(want.points, want.coefficients, want.distances), slices.Concat(got.points, got.coefficients, got.distances))
			testkit.RequireSameBits(t, want.points, nearestOf(t, auto, ys))
			require.Zero(t, auto.Nearest(ys, ys))
			testkit.RequireSameBits(t, want.points, ys, "in place")
		}
	})
}

func TestKernelsRefuseBadNumbersAnywhere(t *testing.T) {
	eachKernel(t, []float64{0.37}, func(t *testing.T, auto, _ *Engine) {
		for _, count := range []int{1, 2, 7} {
			for at := range count * auto.Width {
				for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), 1e12, -1e300} {
					ys := testkit.Uniform(testkit.Seeded(53), count*auto.Width, 9)
					ys[at] = bad
					auto.kernel.deficit = 0
					auto.kernel.tilesToSkip = 0
					require.Equal(t, fault.Value.At(at), auto.Nearest(make([]float64, len(ys)), ys), bad)
				}
			}
		}
		// A projection would cancel these.
		for _, length := range []int{auto.Width, 2 * auto.Width} {
			auto.kernel.tilesToSkip = 0
			assert.Equal(t, fault.Value.At(0), auto.Nearest(make([]float64, length), slices.Repeat([]float64{1e13}, length)))
		}
	})
}

func TestKernelIsSkippedWhileMostVectorsAreUncertain(t *testing.T) {
	e := newEngine(t, Lattice{3, 4}, options{coordinates: Intrinsic})
	needKernel(t, e)
	nearestOf(t, e, slices.Repeat([]float64{1, 0, 0}, e.Tile))
	assert.Positive(t, e.kernel.tilesToSkip)
	nearestOf(t, e, testkit.Uniform(testkit.Seeded(54), (backoffTiles+1)*e.Tile*3, 9))
	assert.Zero(t, e.kernel.tilesToSkip)
}
