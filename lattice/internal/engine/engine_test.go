package engine

import (
	"cmp"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/paper"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

// requireNearest is the one checker of answers. Every algorithm that fits must
// give exactly the points want for the vectors ys: in a batch, alone and in place.
func requireNearest(t testing.TB, l Lattice, ys, want []float64) {
	t.Helper()
	size := l.Dim + 1
	before := slices.Clone(ys)
	for _, algorithm := range fitting(l) {
		if algorithm == Algorithm(paper.Glue) && size/l.M*size > 1e6 {
			continue
		}
		d := newEngine(t, l, options{algorithm: algorithm})
		got := make([]float64, len(ys))
		require.Zero(t, d.Nearest(got, ys))
		testkit.RequireSameBits(t, before, ys, "%v %v changed its input", l, algorithm)
		for at := 0; at < len(ys); at += size {
			y := ys[at : at+size]
			testkit.RequireSameBits(t, want[at:at+size], got[at:at+size], "%v %v in a batch, y = %v", l, algorithm, y[:min(size, 40)])
		}
		if algorithm == Auto {
			for at := 0; at < len(ys); at += size {
				require.Zero(t, d.Nearest(got[at:at+size], ys[at:at+size]))
			}
			testkit.RequireSameBits(t, want, got, "%v alone", l)
		}
		copy(got, ys)
		require.Zero(t, d.Nearest(got, got))
		testkit.RequireSameBits(t, want, got, "%v %v in place", l, algorithm)
	}
}

func requireMatches(t testing.TB, reference func([]float64, int) []int64, l Lattice, ys []float64) {
	t.Helper()
	var want []float64
	for y := range slices.Chunk(ys, l.Dim+1) {
		want = append(want, testkit.Unscale(reference(y, l.M))...)
	}
	requireNearest(t, l, ys, want)
}

type options struct {
	algorithm   Algorithm
	coordinates Coordinates
	scale       float64
}

func newEngine(t testing.TB, l Lattice, o options) *Engine {
	t.Helper()
	e := new(Engine)
	testkit.Run(t, func(a *arena.Arena) fault.Fault { return e.Init(l, o.algorithm, o.coordinates, cmp.Or(o.scale, 1), a) })
	return e
}

func fitting(l Lattice) (fit []Algorithm) {
	for algorithm := Auto; algorithm <= Algorithm(paper.Glue); algorithm++ {
		if algorithm.Fits(l) {
			fit = append(fit, algorithm)
		}
	}
	return fit
}

func nearestOf(t testing.TB, e *Engine, ys []float64) []float64 {
	t.Helper()
	xs := make([]float64, len(ys))
	require.Zero(t, e.Nearest(xs, ys))
	return xs
}

type decoded struct{ points, coefficients, distances []float64 }

func decodeOf(t testing.TB, e *Engine, ys []float64) decoded {
	t.Helper()
	count := len(ys) / e.Width
	d := decoded{make([]float64, len(ys)), make([]float64, count*e.Dim), make([]float64, count)}
	require.Zero(t, e.Decode(d.points, d.coefficients, d.distances, ys))
	return d
}
