package bin

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func hexagonsOf(t *testing.T, radius float64, points []float64) (*Hexagons, []uint32, fault.Fault) {
	t.Helper()
	count := len(points) / 2
	h := new(Hexagons)
	testkit.Run(t, func(a *arena.Arena) fault.Fault { return h.Init(radius, count, count, 1, a) })
	testkit.Run(t, func(a *arena.Arena) fault.Fault { return h.Reserve(count, a) })
	indices := make([]uint32, count)
	f := h.Add(indices, points)
	h.Finish()
	return h, indices, f
}

func TestHexagonsHaveTheCentresOfTheDecoder(t *testing.T) {
	for _, radius := range []float64{1, 0.003, 70} {
		var e engine.Engine
		testkit.Run(t, func(a *arena.Arena) fault.Fault {
			return e.Init(engine.Lattice{Dim: 2, M: 3}, engine.Auto, engine.Helmert, radius*math.Sqrt(1.5), a)
		})
		points := testkit.Uniform(testkit.Seeded(2), 20_000, 30*radius)
		want := make([]float64, len(points))
		require.Zero(t, e.Decode(want, nil, nil, points))
		h, indices, f := hexagonsOf(t, radius, points)
		require.Zero(t, f)
		for p, bin := range indices {
			require.InDeltaSlice(t, want[2*p:][:2], h.Points[2*bin:][:2], 1e-9*radius)
		}
	}
}

func TestAPointOnAWallGoesToTheRight(t *testing.T) {
	// These are in steps of the grid: an upright wall in each grid, and two slanted ones.
	for _, c := range [][4]float64{{0, 0.5, 0.5, 0.5}, {0.5, 0, 1, 0}, {-0.5, 0, 0, 0}, {0.25, 0.25, 0.5, 0.5}, {-0.25, -0.25, 0, 0}} {
		u, v := nearestCentre(c[0], c[1])
		testkit.RequireSameBits(t, c[2:], []float64{u, v})
	}
}

func TestOnlyAFiniteCoordinateCanBeTooFarOut(t *testing.T) {
	h, indices, f := hexagonsOf(t, 2, []float64{math.NaN(), 0, 2e12, -2e12, 1e300, math.Inf(-1), 0, 0})
	assert.Zero(t, f)
	assert.Equal(t, []uint32{NoBin, 0, NoBin, 1}, indices)
	assert.Equal(t, []uint32{1, 1}, h.Counts[:h.Count])
	_, _, f = hexagonsOf(t, 2, []float64{0, 0, 0, 2.001e12})
	assert.Equal(t, fault.Value.At(3), f)
	_, _, f = hexagonsOf(t, 1e-300, []float64{0, 0, 1e300, 0})
	assert.Equal(t, fault.Value.At(2), f)
}
