package lattice

import (
	"flag"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/scratch"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func TestMain(m *testing.M) {
	flag.Parse()
	// Writing the junk would slow the benchmarks.
	if flag.Lookup("test.bench").Value.String() == "" {
		scratch.Filler = testkit.Junk
	}
	m.Run()
}

func requireRefusal(t *testing.T, err, kind error, words ...string) {
	t.Helper()
	require.ErrorIs(t, err, kind)
	for _, word := range words {
		require.ErrorContains(t, err, word)
	}
}

func fitting(l Lattice) (fit []Algorithm) {
	for code, algo := range algorithms {
		if engine.Algorithm(code).Fits(l.internal()) {
			fit = append(fit, algo)
		}
	}
	return fit
}

func nearestOf(t *testing.T, d *Decoder, ys []float64) []float64 {
	t.Helper()
	xs := make([]float64, len(ys))
	require.NoError(t, d.NearestBatch(xs, ys))
	return xs
}

func newDecoder(t testing.TB, l Lattice, options Options) *Decoder {
	t.Helper()
	d, err := NewDecoder(l, options)
	require.NoError(t, err)
	return d
}

func latticesOfSize(sizes ...int) (all []Lattice) {
	for _, l := range testkit.LatticesOfSize(sizes...) {
		all = append(all, Lattice{l.Dim, l.M})
	}
	return all
}
