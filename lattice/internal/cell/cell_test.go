package cell

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func describe(t *testing.T, l engine.Lattice) (c Cell) {
	t.Helper()
	var g engine.Geometry
	g.SetGeometry(l, engine.Helmert, 2)
	testkit.Run(t, func(a *arena.Arena) fault.Fault { return Describe(&c, g, a) })
	return c
}

func TestEachFaceHasTheVerticesThatAreHalfwayToItsAdjacentPoint(t *testing.T) {
	for _, known := range []struct{ n, m, vertices, squares, hexagons, faces int }{
		{1, 1, 2, 0, 0, 2}, {1, 2, 2, 0, 0, 2}, {2, 1, 6, 0, 0, 6}, {2, 3, 6, 0, 0, 6},
		{3, 1, 24, 6, 8, 14}, {3, 2, 8, 6, 0, 6}, {3, 4, 14, 12, 0, 12},
	} {
		n := known.n
		l := engine.Lattice{Dim: n, M: known.m}
		c := describe(t, l)
		require.Len(t, c.Vertices, n*known.vertices, "%v", l)
		require.Len(t, c.Adjacent, n*known.faces, "%v", l)

		facesOfSize := map[int]int{}
		farthest := 0.0
		lists := c.Faces
		for f := range known.faces {
			var halfway []float64
			for v := range known.vertices {
				vertex := c.Vertices[v*n:][:n]
				norm := floats.Dot(vertex, vertex)
				farthest = max(farthest, math.Sqrt(norm))
				excess := floats.SquaredDistance(vertex, c.Adjacent[f*n:]) - norm
				require.Greater(t, excess, -1e-12, "%v has a vertex outside a face", l)
				if excess < 1e-12 {
					halfway = append(halfway, float64(v))
				}
			}
			size := int(lists[0])
			assert.ElementsMatch(t, halfway, lists[1:1+size], "%v", l)
			facesOfSize[size]++
			lists = lists[1+size:]
		}
		assert.Empty(t, lists)
		assert.Equal(t, []int{known.squares, known.hexagons}, []int{facesOfSize[4], facesOfSize[6]}, "%v", l)
		assert.InEpsilon(t, farthest, CoveringRadius(l, 2), 1e-12)
	}
}

func TestAHexagonGoesAnticlockwise(t *testing.T) {
	v := describe(t, engine.Lattice{Dim: 2, M: 3}).Vertices
	for i := 0; i < len(v); i += 2 {
		next := (i + 2) % len(v)
		turn := math.Atan2(v[next+1], v[next]) - math.Atan2(v[i+1], v[i])
		assert.InDelta(t, math.Pi/3, math.Remainder(turn, 2*math.Pi), 1e-12)
	}
}

func TestARadiusWithNoFormulaIsZero(t *testing.T) {
	assert.Zero(t, CoveringRadius(engine.Lattice{Dim: 5, M: 2}, 1))
}
