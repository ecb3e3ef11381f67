package lattice

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

// One operation is one vector, from a batch of about 200,000 coordinates.
func BenchmarkNearestBatch(b *testing.B) {
	for _, l := range []Lattice{{8, 3}, {23, 4}, {99, 1}, {99, 4}, {99, 25}, {99, 100}, {999, 1}, {999, 4}, {999, 1000}, {99_999, 4}} {
		size := l.n + 1
		for _, algo := range fitting(l) {
			if algo != Glue || size/l.m <= 1000 {
				b.Run(fmt.Sprintf("N=%d/m=%d/algo=%s", size, l.m, algo), func(b *testing.B) { timeBatch(b, l, Options{Algorithm: algo}) })
			}
		}
	}
}

// The lattices that have kernels under GOEXPERIMENT=simd.
func BenchmarkKernel(b *testing.B) {
	for _, l := range []Lattice{{8, 3}, {3, 4}, {2, 3}, {3, 1}} {
		for coordinates, name := range []string{"embedded", "intrinsic"} {
			b.Run(fmt.Sprintf("N=%d/m=%d/%s", l.n+1, l.m, name), func(b *testing.B) { timeBatch(b, l, Options{Coordinates: Coordinates(coordinates)}) })
		}
	}
}

// One operation is a search for the ten nearest of 20,000 Gaussian vectors of 768.
func BenchmarkSearch(b *testing.B) {
	rows := gaussianRows(1, 20_010, 768)
	for _, bits := range []int{1, 2} {
		b.Run(fmt.Sprintf("bits=%d", bits), func(b *testing.B) {
			x := indexOf(b, rows[:20_000], IndexOptions{Bits: bits})
			for i := 0; b.Loop(); i++ {
				search(b, x, rows[20_000+i%10], 10, nil)
			}
		})
	}
}

func timeBatch(b *testing.B, l Lattice, options Options) {
	d := newDecoder(b, l, options)
	ys := testkit.Uniform(testkit.Seeded(1), 200_000/d.Width()*d.Width(), 100)
	xs := make([]float64, len(ys))
	b.ReportAllocs()
	b.ResetTimer()
	for left := b.N * d.Width(); left > 0; left -= len(ys) {
		if err := d.NearestBatch(xs[:min(left, len(xs))], ys[:min(left, len(ys))]); err != nil {
			require.NoError(b, err)
		}
	}
}
