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

// With random hashes, a point in a table that is half full is on average half a slot past its first.
func TestRegularGridsSpreadOverTheTable(t *testing.T) {
	const count = 4096
	r := testkit.Seeded(1)
	for trial := range 600 {
		width := 1 + trial%3
		step := []float64{1, 0.5, 1024, math.Sqrt2, 1e-3, 1e6, float64(1 + r.IntN(5000)), math.Exp(20 * r.Float64())}[trial%8]
		origin := []float64{0, 1e9, -32 * step, 0x1p30, 0}[trial%5]
		side := []int{count, 64, 16}[min(width-1, r.IntN(3))]
		points := testkit.Fill(count*width, func(i int) float64 {
			place := i / width
			for range i % width {
				place /= side
			}
			if i%width < width-1 {
				place %= side
			}
			return origin + step*float64(place)
		})
		tb := table{seed: uint64(r.Uint32())}
		tb.rebuild(make([]uint32, slotsFor(count)), points, width)
		displacement := 0
		for at, slot := range tb.slots {
			if slot != 0 {
				first := int(tb.hash(points[int(slot&numberMask-1)*width:][:width]) >> tb.shift)
				displacement += (at - first) & (len(tb.slots) - 1)
			}
		}
		require.Less(t, displacement, count, "width %d, step %v, origin %v, side %d", width, step, origin, side)
	}
}

// In a table of four slots, one pair of points in 512 shares a slot and a tag. Only their bits then tell them apart.
func TestPointsWithTheSameSlotAndTagStayApart(t *testing.T) {
	for width := 1; width <= 3; width++ {
		var e engine.Engine
		testkit.Run(t, func(a *arena.Arena) fault.Fault {
			return e.Init(engine.Lattice{Dim: width, M: 1}, engine.Auto, engine.Helmert, 1, a)
		})
		for axis := range width {
			ys := make([]float64, 2*width)
			ys[width+axis] = math.Sqrt(float64((axis + 1) * (axis + 2)))
			for seed := range uint32(3000) {
				var b Binner
				testkit.Run(t, func(a *arena.Arena) fault.Fault { return b.Init(&e, 2, 2, seed, a) })
				testkit.Run(t, func(a *arena.Arena) fault.Fault { return b.Reserve(2, a) })
				indices := make([]uint32, 2)
				assert.Zero(t, b.Add(indices, ys))
				require.Equal(t, []uint32{0, 1}, indices)
			}
		}
	}
}
