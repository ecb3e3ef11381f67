package lattice

// These are the refusals that only Go has, or that are too large for testdata/calls.jsonl.

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

func TestNearestPointPassesOnEachRefusal(t *testing.T) {
	_, err := NearestPoint([]float64{0, 0, 0}, 2, 3, AnStarLinear)
	requireRefusal(t, err, ErrAlgorithm, "does not fit")
	_, err = NearestPoint([]float64{0, 0}, 2, 3, Auto)
	requireRefusal(t, err, ErrLength, "3 numbers")
}

func TestNeighborsNeedsADestination(t *testing.T) {
	err := newDecoder(t, Lattice{1, 1}, Options{}).Neighbors(nil, []float64{0, 0}, NeighborOptions{Count: 1})
	requireRefusal(t, err, ErrArgument, "dst is nil")
}

func TestTheLargestBasis(t *testing.T) {
	basis, err := newDecoder(t, Lattice{4095, 1}, Options{}).Basis()
	require.NoError(t, err)
	assert.Len(t, basis, 4095)
}

func TestQuantizeRefusesALongVector(t *testing.T) {
	_, err := Quantize(make([]float32, 1<<27+1), QuantizeOptions{})
	requireRefusal(t, err, ErrTooLarge, "134217728 or less")
}

func TestEveryMethodRefusesAnIndexThatWasNotMade(t *testing.T) {
	for _, x := range []*VectorIndex{nil, {}} {
		requireRefusal(t, x.Set(0, nil), ErrArgument, "NewVectorIndex")
		_, err := x.Search(nil, 1, nil)
		requireRefusal(t, err, ErrArgument, "NewVectorIndex")
		_, err = x.MarshalBinary()
		requireRefusal(t, err, ErrArgument, "NewVectorIndex")
		_, has := x.Get(0)
		assert.False(t, has)
	}
	requireRefusal(t, (*VectorIndex)(nil).UnmarshalBinary(nil), ErrArgument, "is nil")
}

func TestAFullIndexRefusesMore(t *testing.T) {
	for width, maxSize := range map[int]int{15: 1 << 30 / 60, 16: 1 << 30 / (4 + 8)} {
		x := indexOf(t, gaussianRows(1, 3, width), IndexOptions{Metric: Dot})
		assert.Equal(t, Dot, x.Metric())
		assert.Equal(t, fault.Memory, x.view().Reserve(maxSize-3, new(arena.Arena)).Cause, "this many would fit")
		requireRefusal(t, x.insert("vectors", nil, 3, maxSize-2), ErrTooLarge, fmt.Sprintf("can hold %d vectors, not %d", maxSize, maxSize+1))
		assert.Equal(t, 3, x.Len())
	}
}

func TestTheLastID(t *testing.T) {
	x := indexOf(t, gaussianRows(1, 1, 1), IndexOptions{})
	requireRefusal(t, x.Set(1<<32, []float32{1}), ErrArgument, "id must be")
	require.NoError(t, x.Set(1<<32-2, []float32{1}))
	requireRefusal(t, x.Add([]float32{1, 1}), ErrTooLarge, "the ids would pass")
	require.NoError(t, x.Add([]float32{1}))
	assert.Equal(t, []bool{true, false}, []bool{x.Has(1<<32 - 1), x.Has(1 << 32)})
	for id := range x.Keys() {
		assert.Zero(t, id)
		break
	}
}
