package lattice

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func filtered(t *testing.T, positions, sigmas, values []float64) []float32 {
	f, err := NewPermutohedralFilter(positions, sigmas)
	require.NoError(t, err)
	results := make([]float32, len(values))
	require.NoError(t, f.Apply(results, values))
	return results
}

func TestAFilterServesManyGoroutines(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	positions := testkit.Uniform(r, 2000, 9)
	values := testkit.Uniform(r, 3000, 1)
	expected := filtered(t, positions, []float64{1, 1}, values)
	f, err := NewPermutohedralFilter(positions, []float64{1, 1})
	require.NoError(t, err)
	var group sync.WaitGroup
	for range 4 {
		group.Add(1)
		go func() {
			defer group.Done()
			results := make([]float32, len(values))
			assert.NoError(t, f.Apply(results, values))
			assert.Equal(t, expected, results)
		}()
	}
	group.Wait()
}

func TestARefusalLeavesTheResultsAlone(t *testing.T) {
	f, err := NewPermutohedralFilter(make([]float64, 2000), []float64{1})
	require.NoError(t, err)
	results := slices.Repeat([]float32{5}, 2000)
	require.ErrorIs(t, f.Apply(results, append(make([]float64, 1999), math.NaN())), ErrValue)
	require.ErrorIs(t, f.Apply(results[1:], make([]float64, 2000)), ErrLength)
	assert.Equal(t, slices.Repeat([]float32{5}, 2000), results)
}
