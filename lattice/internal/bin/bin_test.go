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

func newBinner(t *testing.T, l engine.Lattice, total int) *Binner {
	t.Helper()
	e := new(engine.Engine)
	b := new(Binner)
	testkit.Run(t, func(a *arena.Arena) fault.Fault { return e.Init(l, engine.Auto, engine.Embedded, 1, a) })
	testkit.Run(t, func(a *arena.Arena) fault.Fault { return b.Init(e, total, total, 1, a) })
	testkit.Run(t, func(a *arena.Arena) fault.Fault { return b.Reserve(total, a) })
	return b
}

func TestCountsStartFromZero(t *testing.T) {
	b := newBinner(t, engine.Lattice{Dim: 1, M: 2}, 3)
	indices := make([]uint32, 3)
	require.Zero(t, b.Add(indices, []float64{0, 0, 5, -5, 0.1, 0}))
	assert.Equal(t, []uint32{0, 1, 0}, indices)
	assert.Equal(t, []uint32{2, 1}, b.Counts[:b.Count])
}

func TestAFaultNamesTheVectorOrTheNumberAndNeverTheBin(t *testing.T) {
	const size = 20_000
	l := engine.Lattice{Dim: size - 1, M: size}
	// Three vectors share bin 0, so the fourth starts bin 1.
	ys := make([]float64, 4*size)
	for i := range size {
		ys[3*size+i] = math.Copysign(1e12, size/2-0.5-float64(i))
	}
	assert.Equal(t, fault.Overflow.At(3), newBinner(t, l, 4).Add(make([]uint32, 4), ys))
	ys[size] = math.NaN()
	assert.Equal(t, fault.Overflow.At(3), newBinner(t, l, 4).AddSkipping(make([]uint32, 4), ys))
	ys[2*size+5] = math.Inf(1)
	assert.Equal(t, fault.Value.At(2*size+5), newBinner(t, l, 4).AddSkipping(make([]uint32, 4), ys))
	ys[size] = 0
	assert.Equal(t, fault.Value.At(2*size+5), newBinner(t, l, 4).Add(make([]uint32, 4), ys))
}
