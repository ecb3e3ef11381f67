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

func uniformUpTo(r *rand.Rand, length int, most float64) []float64 {
	return testkit.Fill(length, func(int) float64 { return most * r.Float64() })
}

// The response to one value, among evenly dense positions, is the kernel itself.
func TestTheKernelIsCentredAndHasTheVarianceOfEachSigma(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for n := 1; n <= 3; n++ {
		sigmas := []float64{2, 0.01, 300}[:n]
		const count = 150_000
		positions := testkit.Fill(n*count, func(i int) float64 { return sigmas[i%n] * (12*r.Float64() - 6) })
		clear(positions[:n])
		values := make([]float64, count)
		values[0] = 1
		response := filtered(t, positions, sigmas, values)
		for i, sigma := range sigmas {
			var mass, mean, variance float64
			for p, weight := range convert[float64](response) {
				x := positions[p*n+i] / sigma
				mass += weight
				mean += weight * x
				variance += weight * x * x
			}
			assert.InDelta(t, 0, mean/mass, 0.05, "n = %d, axis %d", n, i)
			assert.InDelta(t, 1, math.Sqrt(variance/mass), 0.1, "n = %d, axis %d", n, i)
		}
	}
}

func TestAConstantStaysConstantInEveryDimension(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for n := 1; n <= 16; n++ {
		for _, count := range []int{1, 255, 256, 257, 3000} {
			results := filtered(t, uniformUpTo(r, n*count, 3), slices.Repeat([]float64{1}, n), slices.Repeat([]float64{-7, 1e30, 0}, count))
			for p := range count {
				require.InEpsilon(t, -7, results[3*p], 1e-6)
				require.InEpsilon(t, 1e30, results[3*p+1], 1e-6)
				require.Zero(t, results[3*p+2])
			}
		}
	}
}

func TestEachChannelIsFilteredAlone(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	const count = 1100
	sigmas := []float64{1, 2, 1, 3}
	positions := uniformUpTo(r, 4*count, 8)
	for _, channels := range []int{2, 3, 4, 5, 8, 21, 2049} {
		values := uniformUpTo(r, count*channels, 1)
		together := filtered(t, positions, sigmas, values)
		for _, c := range []int{0, 1, channels / 2, channels - 1} {
			alone := filtered(t, positions, sigmas, testkit.Fill(count, func(p int) float64 { return values[p*channels+c] }))
			for p := range count {
				require.InDelta(t, alone[p], together[p*channels+c], 0, "channel %d of %d", c, channels)
			}
		}
	}
}

func TestFarClustersDoNotMix(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for _, n := range []int{1, 2, 5, 16} {
		// Steps of a power of two, in σ or in the lattice's own unit, are those that a key could lose.
		var positions, values []float64
		for power := 7; power < 40; power++ {
			for _, step := range []float64{1, -1, math.Sqrt(3) / 2, 1.5} {
				axis := r.IntN(n)
				for range 10 {
					position := uniformUpTo(r, n, 1)
					position[axis] += math.Ldexp(step, power)
					positions = append(positions, position...)
					values = append(values, step*float64(power))
				}
			}
		}
		assert.InEpsilonSlice(t, values, convert[float64](filtered(t, positions, slices.Repeat([]float64{1}, n), values)), 1e-5, "n = %d", n)
	}
}

func TestAFilterServesManyGoroutines(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	positions := uniformUpTo(r, 2000, 9)
	values := uniformUpTo(r, 3000, 1)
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
