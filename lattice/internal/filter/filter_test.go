package filter

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func built(t *testing.T, positions, sigmas []float64) *Builder {
	t.Helper()
	n := len(sigmas)
	total := len(positions) / n
	b := new(Builder)
	testkit.Run(t, func(a *arena.Arena) fault.Fault { return b.Init(sigmas, total, 7, a) })
	for first := 0; first < total; first += Chunk {
		testkit.Run(t, func(a *arena.Arena) fault.Fault { return b.Add(positions[first*n:], min(Chunk, total-first), a) })
	}
	testkit.Run(t, b.Link)
	b.Normalize()
	return b
}

func applied(t *testing.T, f *Filter, values []float64) (results []float64) {
	t.Helper()
	channels := len(values) / f.Count
	var p Pass
	testkit.Run(t, func(a *arena.Arena) fault.Fault { return p.Init(f, channels, a) })
	for first := 0; first < f.Count; first += p.Chunk {
		count := min(p.Chunk, f.Count-first)
		copy(p.Values, values[first*channels:][:count*channels])
		require.Zero(t, p.Splat(first, count))
	}
	p.Blur()
	for first := 0; first < f.Count; first += p.Chunk {
		count := min(p.Chunk, f.Count-first)
		p.Slice(first, count)
		for _, result := range p.Results[:count*channels] {
			results = append(results, float64(result))
		}
	}
	return results
}

func filtered(t *testing.T, positions, sigmas, values []float64) []float64 {
	t.Helper()
	return applied(t, &built(t, positions, sigmas).Filter, values)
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
			for p, weight := range response {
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
		assert.InEpsilonSlice(t, values, filtered(t, positions, slices.Repeat([]float64{1}, n), values), 1e-5, "n = %d", n)
	}
}

func TestAFilterNeedsOnlyItsLinksOnceTheyHaveMoved(t *testing.T) {
	r := testkit.Seeded(9)
	b := built(t, uniformUpTo(r, 3*2000, 20), []float64{1, 1, 1})
	values := uniformUpTo(r, 2000, 1)
	want := applied(t, &b.Filter, values)
	old := b.links
	a := testkit.Arena(b.TableBytes() + 8*len(old))
	b.MoveLinks(a)
	clear(old)
	clear(b.table.vertices)
	clear(b.table.slots)
	assert.Equal(t, 8*4*b.Vertices, a.Used())
	assert.Equal(t, want, applied(t, &b.Filter, values))
}
