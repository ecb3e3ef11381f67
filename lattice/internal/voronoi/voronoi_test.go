package voronoi

import (
	"math"
	"math/bits"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func newCode(t *testing.T, s Settings, count int) *Code {
	t.Helper()
	c := new(Code)
	testkit.Run(t, func(a *arena.Arena) fault.Fault { return c.Init(&s, count, a) })
	return c
}

func TestSymbolsComeBackThroughNoiseAcrossTiles(t *testing.T) {
	r := testkit.Seeded(1)
	for _, l := range testkit.LatticesOfSize(2, 3, 4, 8, 9, 12) {
		for trial, modulus := range []int{2, 3, 4, 14, 255, 256} {
			const count = 700
			s := Settings{Lattice: engine.Lattice(l), Coordinates: engine.Coordinates(trial % 3), Scale: 3, Modulus: modulus, Gray: modulus == 4}
			c := newCode(t, s, count)
			symbols := make([]uint8, count*l.Dim)
			for i := range symbols {
				symbols[i] = uint8(r.IntN(modulus))
			}
			codewords := make([]float64, count*c.fine.Width)
			require.Zero(t, c.Encode(codewords, symbols))
			for i, noise := range testkit.Uniform(r, len(codewords), 0.2) {
				codewords[i] += noise
			}
			back := make([]uint8, len(symbols))
			require.Zero(t, c.Decode(back, codewords))
			require.Equal(t, symbols, back, "%+v", s)
		}
	}
}

func TestAFaultHasThePlaceOfItsNumberInTheWholeBatch(t *testing.T) {
	const count = 5000
	c := newCode(t, Settings{Lattice: engine.Lattice{Dim: 2, M: 3}, Scale: 1, Modulus: 5}, count)
	require.Less(t, c.coarse.Tile, count/2)
	symbols := make([]uint8, 2*count)
	vectors := make([]float64, 3*count)
	symbols[9001] = 5
	assert.Equal(t, fault.Value.At(9001), c.Encode(vectors, symbols))
	vectors[14002] = math.NaN()
	assert.Equal(t, fault.Value.At(14002), c.Decode(symbols, vectors))
}

func TestGraySymbolsOfNeighbouringDigitsDifferInOneBit(t *testing.T) {
	c := newCode(t, Settings{Lattice: engine.Lattice{Dim: 1, M: 1}, Scale: 1, Modulus: 16, Gray: true}, 1)
	for digit := range 16 {
		assert.Equal(t, 1, bits.OnesCount8(c.symbolOf[digit]^c.symbolOf[(digit+1)%16]))
	}
}

func TestTheOffsetSumsToZero(t *testing.T) {
	for size := 2; size < 30; size++ {
		offset := make([]float64, size)
		writeOffset(offset)
		assert.InDelta(t, 0, floats.SubtractMean(offset), 1e-15)
	}
}

func TestReduceIsNeverNegative(t *testing.T) {
	for _, modulus := range []int64{2, 7, 255, 256} {
		for coordinate := int64(-600); coordinate < 600; coordinate++ {
			require.Equal(t, uint8((coordinate+600*modulus)%modulus), reduce(coordinate, modulus))
		}
	}
}
