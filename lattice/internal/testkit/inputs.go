// Package testkit is what the tests of several packages share. Only tests import it.
package testkit

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Lattice can be assigned to an engine.Lattice, whose tests import this package.
type Lattice = struct{ Dim, M int }

// Seeded returns a repeatable source of random numbers.
func Seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

// LatticesOfSize returns A_{n/m} for each divisor m of n+1, for each of the sizes n+1.
func LatticesOfSize(sizes ...int) (all []Lattice) {
	for _, size := range sizes {
		for m := 1; m <= size; m++ {
			if size%m == 0 {
				all = append(all, Lattice{size - 1, m})
			}
		}
	}
	return all
}

// LatticesUpTo returns every lattice with n+1 up to size.
func LatticesUpTo(size int) (all []Lattice) {
	for s := 2; s <= size; s++ {
		all = append(all, LatticesOfSize(s)...)
	}
	return all
}

// Fill returns the n values of a function.
func Fill(n int, value func(i int) float64) []float64 {
	y := make([]float64, n)
	for i := range y {
		y[i] = value(i)
	}
	return y
}

// Uniform returns n numbers up to radius in size.
func Uniform(r *rand.Rand, n int, radius float64) []float64 {
	return Fill(n, func(int) float64 { return (2*r.Float64() - 1) * radius })
}

// Gaussian returns standard normal numbers.
func Gaussian(seed uint64, length int) []float64 {
	r := Seeded(seed)
	return Fill(length, func(int) float64 { return r.NormFloat64() })
}

// Patterns make one vector each, of the kinds that stress ties, bounds and selection.
var Patterns = []struct {
	Name string
	Make func(r *rand.Rand, size int) []float64
}{
	{"random", func(r *rand.Rand, size int) []float64 { return Uniform(r, size, 50) }},
	{"wide", func(r *rand.Rand, size int) []float64 { return Uniform(r, size, math.Pow(10, 5+7*r.Float64())) }},
	{"range edge", func(r *rand.Rand, size int) []float64 {
		edge := float64((2*r.IntN(2) - 1) << 18)
		return Fill(size, func(int) float64 { return edge - math.Copysign(float64(r.IntN(8))/4, edge) })
	}},
	{"coarse grid", func(r *rand.Rand, size int) []float64 {
		steps := 1 << r.IntN(5)
		return Fill(size, func(int) float64 { return float64(r.IntN(6*steps)-3*steps) / float64(steps) })
	}},
	{"near integers", func(r *rand.Rand, size int) []float64 {
		σ := math.Pow(10, -1-9*r.Float64()*r.Float64())
		return Fill(size, func(int) float64 { return float64(r.IntN(9)-4) + σ*r.NormFloat64() })
	}},
	{"equal", func(r *rand.Rand, size int) []float64 {
		return Fill(size, func(int) float64 { return float64(r.IntN(5)) + 0.25 })
	}},
	{"evenly spaced", func(r *rand.Rand, size int) []float64 {
		order := r.Perm(size)
		return Fill(size, func(i int) float64 { return float64(r.IntN(3)) + float64(order[i])/float64(size) })
	}},
	{"clusters", func(r *rand.Rand, size int) []float64 {
		count := 1 + r.IntN(20)
		return Fill(size, func(i int) float64 { return float64(r.IntN(3)) + float64(i%count)/float64(count) + 1e-7*r.Float64() })
	}},
	{"nested clusters", func(r *rand.Rand, size int) []float64 {
		return Fill(size, func(int) float64 {
			y := float64(r.IntN(3))
			for width := 1.0; width > 1e-10; width /= 64 {
				y += width * float64(r.IntN(4)) / 4
			}
			return y
		})
	}},
	{"sorted", func(r *rand.Rand, size int) []float64 { return slices.Sorted(slices.Values(Uniform(r, size, 0.5))) }},
	{"organ pipe", func(_ *rand.Rand, size int) []float64 {
		return Fill(size, func(i int) float64 { return 2 * float64(min(i, size-i)) / float64(size) })
	}},
}
