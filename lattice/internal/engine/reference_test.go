package engine

import (
	"math"
	"math/big"
	"slices"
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
	u := make([]int64, size)
	scaled := make([]int64, size)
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
				least = d
				best = slices.Clone(scaled)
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
	u := make([]int64, size)
	z := make([]int64, size)
	order := make([]int, size)
	var sum int64
	α := new(big.Int)
	β := new(big.Int)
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
			if difference := coordinate(k, i) - coordinate(other, i); difference != 0 {
				return difference > 0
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
				least = d
				best = k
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
