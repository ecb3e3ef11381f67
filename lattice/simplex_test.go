package lattice

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func TestTheSimplexEnclosesTheVector(t *testing.T) {
	r := testkit.Seeded(90)
	for _, n := range []int{1, 2, 3, 5, 8, 40} {
		for trial, pattern := range slices.Repeat(testkit.Patterns, 6) {
			scale := []float64{1, 0.37}[trial%2]
			d := newDecoder(t, Lattice{n, 1}, Options{Coordinates: Coordinates(trial % 3), Scale: scale})
			width := d.Width()
			ys := pattern.Make(r, 3*width)
			floats.Scale(ys, ys, 0.25)
			var got Simplices
			var nearest Decoded
			require.NoError(t, d.EnclosingSimplex(&got, ys))
			require.NoError(t, d.Decode(&nearest, ys))
			points := make([]float64, 3*(n+1)*width)
			require.NoError(t, d.Point(points, got.Coefficients))

			for v, y := range slices.Collect(slices.Chunk(ys, width)) {
				vertices := slices.Collect(slices.Chunk(points[v*(n+1)*width:][:(n+1)*width], width))
				weights := got.Weights[v*(n+1):][:n+1]
				tolerance := 1e-8 + 1e-13*math.Sqrt(floats.Dot(y, y))
				back := make([]float64, width)
				total := 0.0
				for k, vertex := range vertices {
					total += weights[k]
					for i := range back {
						back[i] += weights[k] * vertex[i]
					}
					// Going round a Delaunay simplex of A_n*, every edge is a shortest vector.
					edge := floats.SquaredDistance(vertex, vertices[(k+1)%(n+1)])
					require.InDelta(t, d.MinSquaredNorm(), edge, 10*tolerance)
				}
				if width > n {
					floats.SubtractMean(y)
				}
				require.GreaterOrEqual(t, slices.Min(weights), 0.0)
				testkit.RequireSameBits(t, []float64{1}, []float64{total})
				require.InDeltaSlice(t, y, back, tolerance, "A_%d*, %s", n, pattern.Name)
				require.Contains(t, vertices, nearest.Points[v*width:][:width])
			}
		}
	}
}

func TestSimplexRefusals(t *testing.T) {
	d := newDecoder(t, Lattice{2, 1}, Options{})
	ys := make([]float64, 9)
	requireRefusal(t, d.EnclosingSimplex(nil, ys), ErrArgument)
	requireRefusal(t, d.EnclosingSimplex(&Simplices{Weights: ys}, ys), ErrArgument, "overlaps")
	require.NoError(t, d.EnclosingSimplex(&Simplices{}, nil))

	requireRefusal(t, newDecoder(t, Lattice{11_585, 1}, Options{}).EnclosingSimplex(&Simplices{}, make([]float64, 11_586)), ErrTooLarge, "2^27")
	huge := testkit.Fill(5000, func(i int) float64 { return math.Copysign(1e12, float64(4998-i)) })
	requireRefusal(t, newDecoder(t, Lattice{4999, 1}, Options{}).EnclosingSimplex(&Simplices{}, huge), ErrTooLarge, "2^53")
}
