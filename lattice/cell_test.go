package lattice

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func cellOf(t *testing.T, d *Decoder) VoronoiCell {
	t.Helper()
	c, err := d.VoronoiCell()
	require.NoError(t, err)
	return c
}

// enclosedVolume adds up the signed cones from the origin to the faces, so a face that goes the wrong way subtracts.
func enclosedVolume(c VoronoiCell) (volume float64) {
	for _, face := range c.Faces {
		a := c.Vertices[face[0]]
		switch len(a) {
		case 1:
			volume += math.Abs(a[0])
		case 2:
			b := c.Vertices[face[1]]
			volume += (a[0]*b[1] - a[1]*b[0]) / 2
		default:
			for i := 2; i < len(face); i++ {
				b := c.Vertices[face[i-1]]
				p := c.Vertices[face[i]]
				volume += (a[0]*(b[1]*p[2]-b[2]*p[1]) + a[1]*(b[2]*p[0]-b[0]*p[2]) + a[2]*(b[0]*p[1]-b[1]*p[0])) / 6
			}
		}
	}
	return volume
}

func TestEveryCell(t *testing.T) {
	for l, counts := range map[Lattice][2]int{
		{1, 1}: {2, 2}, {1, 2}: {2, 2}, {2, 1}: {6, 6}, {2, 3}: {6, 6}, {3, 1}: {24, 14}, {3, 2}: {8, 6}, {3, 4}: {14, 12},
	} {
		for trial := range 9 {
			options := Options{Coordinates: Coordinates(trial % 3), Scale: []float64{1, 0.37, 1e50}[trial/3]}
			d := newDecoder(t, l, options)
			c := cellOf(t, d)
			require.Len(t, c.Vertices, counts[0], "%v", l)
			require.Len(t, c.Faces, counts[1], "%v", l)
			require.Len(t, c.Adjacent, len(c.Faces))
			if options.Coordinates == Embedded {
				options.Coordinates = Helmert
				assert.Equal(t, cellOf(t, newDecoder(t, l, options)).Faces, c.Faces)
			} else {
				assert.InEpsilon(t, d.Volume(), enclosedVolume(c), 1e-12, "%v, %+v", l, options)
			}
			farthest := 0.0
			for f, face := range c.Faces {
				testkit.RequireSameBits(t, nearestOf(t, d, c.Adjacent[f]), c.Adjacent[f])
				for _, v := range face {
					norm := floats.Dot(c.Vertices[v], c.Vertices[v])
					assert.InEpsilon(t, norm, floats.SquaredDistance(c.Vertices[v], c.Adjacent[f]), 1e-12)
					farthest = max(farthest, math.Sqrt(norm))
				}
				if l.Dim() == 2 {
					assert.Equal(t, (face[0]+1)%6, face[1], "the vertices go anticlockwise")
				}
			}
			radius, _ := d.CoveringRadius()
			assert.InEpsilon(t, radius, farthest, 1e-12)
			assert.False(t, slices.ContainsFunc(slices.Concat(c.Vertices...), func(v float64) bool { return v == 0 && math.Signbit(v) }))
		}
	}
}

// Moving away from the nearest point climbs to a vertex of the cell, and some start reaches the farthest.
func TestTheCoveringRadiusIsTheDeepestHole(t *testing.T) {
	r := testkit.Seeded(83)
	known := 0
	for _, l := range latticesOfSize(5, 6, 8, 9) {
		d := newDecoder(t, l, Options{Coordinates: Intrinsic, Scale: 3})
		radius, isKnown := d.CoveringRadius()
		if !isKnown {
			assert.Contains(t, []Lattice{{5, 2}, {5, 3}}, l)
			continue
		}
		known++
		deepest := 0.0
		for range 30 {
			y := testkit.Uniform(r, d.Width(), 9)
			for step := 0.3; step > 1e-3; step *= 0.99 {
				x := nearestOf(t, d, y)
				deepest = max(deepest, math.Sqrt(floats.SquaredDistance(x, y)))
				for i := range y {
					y[i] += step * (y[i] - x[i])
				}
			}
		}
		assert.LessOrEqual(t, deepest, radius*(1+1e-9), "%v", l)
		assert.Greater(t, deepest, 0.99*radius, "%v", l)
	}
	assert.Equal(t, 11, known)
}

func TestCellRefusals(t *testing.T) {
	_, err := new(Decoder).VoronoiCell()
	requireRefusal(t, err, ErrLattice, "NewDecoder")
	_, isKnown := new(Decoder).CoveringRadius()
	assert.False(t, isKnown)
}
