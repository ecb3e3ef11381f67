package fast

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func newDecoder(t *testing.T, size, m, tile int) *Decoder {
	t.Helper()
	if !supported() {
		t.Skip("this processor cannot run this build of the package")
	}
	d := new(Decoder)
	testkit.Run(t, func(a *arena.Arena) fault.Fault {
		if d.Init(size, m, tile, a); a.Exhausted() {
			return fault.Fault{Cause: fault.Memory}
		}
		return fault.Fault{}
	})
	return d
}

// signal returns integers whose sum is a multiple of m, plus a constant and the noise.
func signal(r *rand.Rand, size, m int, noise func(i int) float64) []float64 {
	constant := 200 * r.NormFloat64()
	sum := 0
	return testkit.Fill(size, func(i int) float64 {
		u := r.IntN(200) - 100
		if i == size-1 {
			u -= sweep.Mod(int64(sum+u), m)
		}
		sum += u
		return float64(u) + constant + noise(i)
	})
}

// requireSameWithoutProof decodes a tile with and without the proof.
func requireSameWithoutProof(t *testing.T, d *Decoder, ys []float64) {
	t.Helper()
	var points [2][]float64
	var residues [2][]int32
	for skipped := range 2 {
		points[skipped] = make([]float64, len(ys))
		residues[skipped] = make([]int32, len(ys)/d.size)
		d.tilesToSkip = skipped
		d.proofDeficit = 0
		require.True(t, d.Decode(points[skipped], residues[skipped], ys, sweep.Projected))
	}
	testkit.RequireSameBits(t, points[1], points[0])
	require.Equal(t, residues[1], residues[0])
}

func isProved(d *Decoder, y []float64) bool { return d.prove(new(cut), new(int32), y, 1) }

// The bound is tight when k coordinates have one error and the rest another: if those errors differ by more than
// a half, the point with those k rounded up is the nearer.
func TestBothSidesOfTheBound(t *testing.T) {
	r := testkit.Seeded(80)
	for _, size := range []int{48, 51, 100, 324, 4098, 9001} {
		for _, m := range []int{1, size} {
			d := newDecoder(t, size, m, 1)
			for _, k := range []int{1, 2, size / 10, size / 3, size / 2} {
				for _, beyond := range []float64{-0.02, -1e-3, -1e-5, -1e-9, 0, 1e-9, 1e-5, 1e-3} {
					step := math.Copysign(0.5+beyond, r.NormFloat64())
					y := signal(r, size, m, func(i int) float64 { return step * float64(min(1, max(0, k-(i+size-6)%size))) })
					requireSameWithoutProof(t, d, y)
					assert.False(t, beyond >= 0 && isProved(d, y) && m > 1, "%d of %d", k, size)
					assert.True(t, beyond > -0.02 || k > 2 && k < size/2 || isProved(d, y), "%d of %d", k, size)
				}
			}
		}
	}
}

func TestSignalsAreProvedAndOtherVectorsAreNot(t *testing.T) {
	r := testkit.Seeded(81)
	for _, size := range []int{100, 1000} {
		d := newDecoder(t, size, 4, Tile(size))
		for sigma, share := range map[float64]float64{0: 1, 0.05: 1, 0.1: 0.98, 0.3: 0} {
			proved := 0.0
			for range 20 {
				var tile []float64
				for range Tile(size) {
					y := signal(r, size, 4, func(int) float64 { return sigma * r.NormFloat64() })
					if isProved(d, y) {
						proved++
					}
					// A point of A_n* that is not in the lattice must fail, among others that pass.
					y[9] += float64(r.IntN(9) / 8)
					tile = append(tile, y...)
				}
				requireSameWithoutProof(t, d, tile)
			}
			assert.InDelta(t, share, proved/20/float64(Tile(size)), 0.1, "N = %d, σ = %v", size, sigma)
		}
		for _, bad := range []float64{math.NaN(), math.Inf(-1), -1 << 18, 1 << 40} {
			for _, at := range []int{0, 30, size - 1} {
				y := make([]float64, size)
				y[at] = bad
				assert.False(t, isProved(d, y), "%v at %d", bad, at)
			}
		}
	}
}

func TestTheProofStandsAsideAndComesBack(t *testing.T) {
	r := testkit.Seeded(82)
	d := newDecoder(t, 400, 1, 1)
	tries := func(sigma float64) (count int) {
		for range 330 {
			if d.tilesToSkip == 0 {
				count++
			}
			y := signal(r, 400, 1, func(int) float64 { return sigma * r.NormFloat64() })
			d.Decode(y, make([]int32, 1), y, sweep.Projected)
		}
		return count
	}
	assert.Less(t, tries(1), 15)
	assert.Greater(t, tries(0.01), 290)
}
