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

// The lattices that have kernels.
func BenchmarkKernel(b *testing.B) {
	for _, l := range []Lattice{{8, 3}, {3, 4}, {2, 3}, {3, 1}} {
		for coordinates, name := range []string{"embedded", "intrinsic"} {
			b.Run(fmt.Sprintf("N=%d/m=%d/%s", l.n+1, l.m, name), func(b *testing.B) { timeBatch(b, l, Options{Coordinates: Coordinates(coordinates)}) })
		}
	}
}

// One operation is one call, on the next of thousands of vectors.
func BenchmarkOneVector(b *testing.B) {
	for _, l := range []Lattice{{2, 3}, {2, 1}, {3, 4}, {3, 1}, {8, 3}, {23, 4}, {999, 4}} {
		size := l.n + 1
		ys := testkit.Uniform(testkit.Seeded(1), 2048*size, 100)
		d := newDecoder(b, l, Options{})
		x := make([]float64, size)
		b.Run(fmt.Sprintf("N=%d/m=%d/Nearest", size, l.m), func(b *testing.B) {
			for i := range b.N {
				if err := d.Nearest(x, ys[i&2047*size:][:size]); err != nil {
					require.NoError(b, err)
				}
			}
		})
		b.Run(fmt.Sprintf("N=%d/m=%d/NearestPoint", size, l.m), func(b *testing.B) {
			b.ReportAllocs()
			for i := range b.N {
				if _, err := NearestPoint(ys[i&2047*size:][:size], l.n, l.m, Auto); err != nil {
					require.NoError(b, err)
				}
			}
		})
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
