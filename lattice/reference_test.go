package lattice

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// The references here share no code or arithmetic with the decoders. They work
// on N·x, which is an integer vector.

// exhaustive tries every integer vector within 1 of y's rounding, a box that
// holds a representative of every nearest point. y must be a multiple of 2^-20.
func exhaustive(y []float64, m int) []int64 {
	const unit = 1 << 20
	size := int64(len(y))
	var best []int64
	least := int64(math.MaxInt64)
	u, scaled := make([]int64, size), make([]int64, size)
	var try func(i int, sum, α, β int64)
	try = func(i int, sum, α, β int64) {
		if i < len(y) {
			for step := int64(-1); step <= 1; step++ {
				u[i] = int64(math.Round(y[i])) + step
				z := int64(y[i]*unit) - u[i]*unit
				try(i+1, sum+u[i], α+z, β+z*z)
			}
			return
		}
		if d := size*β - α*α; sum%int64(m) == 0 && d <= least {
			for j := range u {
				scaled[j] = size*u[j] - sum
			}
			if d < least || slices.Compare(scaled, best) > 0 {
				least, best = d, slices.Clone(scaled)
			}
		}
	}
	try(0, 0, 0, 0)
	return best
}

// everyCoset tries the nearest point of every translate of A_n in the lattice,
// in arbitrary precision, and compares whole vectors to settle ties.
func everyCoset(y []float64, m int) []int64 {
	size := int64(len(y))
	u, z, order := make([]int64, size), make([]int64, size), make([]int, size)
	var sum int64
	α, β := new(big.Int), new(big.Int)
	square := func(v int64) *big.Int { return new(big.Int).Mul(big.NewInt(v), big.NewInt(v)) }
	for i, v := range y {
		u[i], z[i], order[i] = int64(math.Round(v)), int64(math.RoundToEven((v-math.Round(v))*(1<<32))), i
		if z[i] == 1<<31 {
			u[i], z[i] = u[i]+1, -z[i]
		}
		sum += u[i]
		α.Add(α, big.NewInt(z[i]))
		β.Add(β, square(z[i]))
	}
	slices.SortStableFunc(order, func(a, b int) int { return big.NewInt(z[b]).Cmp(big.NewInt(z[a])) })

	place := make([]int64, size)
	for k, i := range order {
		place[i] = int64(k)
	}
	coordinate := func(k int64, i int) int64 {
		if place[i] < k {
			return size*(u[i]+1) - sum - k
		}
		return size*u[i] - sum - k
	}
	greater := func(k, other int64) bool {
		for i := range y {
			if a, b := coordinate(k, i), coordinate(other, i); a != b {
				return a > b
			}
		}
		return false
	}

	var least *big.Int
	var best int64
	for k := range size {
		if (sum+k)%int64(m) == 0 {
			d := new(big.Int).Mul(β, big.NewInt(size))
			d.Sub(d, new(big.Int).Mul(α, α))
			if least == nil || d.Cmp(least) < 0 || d.Cmp(least) == 0 && greater(k, best) {
				least, best = d, k
			}
		}
		next := z[order[k]]
		α.Sub(α, big.NewInt(1<<32))
		β.Sub(β, square(next)).Add(β, square(next-1<<32))
	}
	scaled := make([]int64, size)
	for i := range scaled {
		scaled[i] = coordinate(best, i)
	}
	return scaled
}

// unscale returns the bits that the package promises for the point scaled/N:
// the nearest integers, less their mean.
func unscale(scaled []int64) []float64 {
	size := int64(len(scaled))
	residue := ((-scaled[0])%size + size) % size
	if 2*residue > size {
		residue -= size
	}
	x := make([]float64, size)
	for i, s := range scaled {
		x[i] = float64((s+residue)/size) - float64(residue)/float64(size)
	}
	return x
}

func sameBits(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(p, q float64) bool { return math.Float64bits(p) == math.Float64bits(q) })
}

func requireSameBits(t testing.TB, want, got []float64, context ...any) {
	t.Helper()
	if !sameBits(want, got) {
		require.Fail(t, fmt.Sprintf("want %.60v\n got %.60v", want[:min(len(want), 40)], got[:min(len(got), 40)]), context...)
	}
}

// requireNearest is the one checker of answers. Every algorithm that fits must
// give exactly the points want for the vectors ys: in a batch, alone and in place.
func requireNearest(t testing.TB, l Lattice, ys, want []float64) {
	t.Helper()
	size, before := l.n+1, slices.Clone(ys)
	for how, algo := range algorithms {
		if !method(how).fits(l) || algo == Glue && size/l.m*size > 1e6 {
			continue
		}
		d := newDecoder(t, l, Options{Algorithm: algo})
		got := make([]float64, len(ys))
		require.NoError(t, d.NearestBatch(got, ys))
		requireSameBits(t, before, ys, "%v %s changed its input", l, algo)
		for at := 0; at < len(ys); at += size {
			y := ys[at : at+size]
			requireSameBits(t, want[at:at+size], got[at:at+size], "%v %s in a batch, y = %v", l, algo, y[:min(size, 40)])
		}
		if algo == Auto {
			for at := 0; at < len(ys); at += size {
				require.NoError(t, d.Nearest(got[at:at+size], ys[at:at+size]))
			}
			requireSameBits(t, want, got, "%v alone", l)
		}
		copy(got, ys)
		require.NoError(t, d.NearestBatch(got, got))
		requireSameBits(t, want, got, "%v %s in place", l, algo)
	}
}

func requireMatches(t testing.TB, reference func([]float64, int) []int64, l Lattice, ys []float64) {
	t.Helper()
	var want []float64
	for y := range slices.Chunk(ys, l.n+1) {
		want = append(want, unscale(reference(y, l.m))...)
	}
	requireNearest(t, l, ys, want)
}

func newDecoder(t testing.TB, l Lattice, options Options) *Decoder {
	t.Helper()
	d, err := NewDecoder(l, options)
	require.NoError(t, err)
	return d
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

// latticesOfSize returns A_{n/m} for each divisor m of n+1, for each of the sizes n+1.
func latticesOfSize(sizes ...int) (all []Lattice) {
	for _, size := range sizes {
		for m := 1; m <= size; m++ {
			if size%m == 0 {
				all = append(all, Lattice{size - 1, m})
			}
		}
	}
	return all
}

func latticesUpTo(size int) (all []Lattice) {
	for s := 2; s <= size; s++ {
		all = append(all, latticesOfSize(s)...)
	}
	return all
}

func fill(n int, value func(i int) float64) []float64 {
	y := make([]float64, n)
	for i := range y {
		y[i] = value(i)
	}
	return y
}

func uniform(r *rand.Rand, n int, radius float64) []float64 {
	return fill(n, func(int) float64 { return (2*r.Float64() - 1) * radius })
}

// patterns make one vector each, of the kinds that stress ties, bounds and selection.
var patterns = []struct {
	name string
	make func(r *rand.Rand, size int) []float64
}{
	{"random", func(r *rand.Rand, size int) []float64 { return uniform(r, size, 50) }},
	{"wide", func(r *rand.Rand, size int) []float64 { return uniform(r, size, math.Pow(10, 5+7*r.Float64())) }},
	{"range edge", func(r *rand.Rand, size int) []float64 {
		edge := float64((2*r.IntN(2) - 1) << 18)
		return fill(size, func(int) float64 { return edge - math.Copysign(float64(r.IntN(8))/4, edge) })
	}},
	{"coarse grid", func(r *rand.Rand, size int) []float64 {
		steps := 1 << r.IntN(5)
		return fill(size, func(int) float64 { return float64(r.IntN(6*steps)-3*steps) / float64(steps) })
	}},
	{"near integers", func(r *rand.Rand, size int) []float64 {
		σ := math.Pow(10, -1-9*r.Float64()*r.Float64())
		return fill(size, func(int) float64 { return float64(r.IntN(9)-4) + σ*r.NormFloat64() })
	}},
	{"equal", func(r *rand.Rand, size int) []float64 {
		return fill(size, func(int) float64 { return float64(r.IntN(5)) + 0.25 })
	}},
	{"evenly spaced", func(r *rand.Rand, size int) []float64 {
		order := r.Perm(size)
		return fill(size, func(i int) float64 { return float64(r.IntN(3)) + float64(order[i])/float64(size) })
	}},
	{"clusters", func(r *rand.Rand, size int) []float64 {
		count := 1 + r.IntN(20)
		return fill(size, func(i int) float64 { return float64(r.IntN(3)) + float64(i%count)/float64(count) + 1e-7*r.Float64() })
	}},
	{"nested clusters", func(r *rand.Rand, size int) []float64 {
		return fill(size, func(int) float64 {
			y := float64(r.IntN(3))
			for width := 1.0; width > 1e-10; width /= 64 {
				y += width * float64(r.IntN(4)) / 4
			}
			return y
		})
	}},
	{"sorted", func(r *rand.Rand, size int) []float64 { return slices.Sorted(slices.Values(uniform(r, size, 0.5))) }},
	{"organ pipe", func(_ *rand.Rand, size int) []float64 {
		return fill(size, func(i int) float64 { return 2 * float64(min(i, size-i)) / float64(size) })
	}},
}
