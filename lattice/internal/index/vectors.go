package index

// This file has the arithmetic on whole vectors. Its short functions are marked not to be inlined, where
// their copies would make the module larger.

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

// orderedDot sums in order. Scores depend on its rounding, and may never change.
//
//go:noinline
func orderedDot(a, b []float64) float64 { return floats.Dot(a, b) }

// dot is quicker than orderedDot, because it keeps eight sums.
func dot(a, b []float64) float64 {
	b = b[:len(a)]
	first := floats.Splat(0)
	second := first
	third := first
	fourth := first
	whole := len(a) &^ 7
	for i := 0; i < whole; i += 8 {
		p := floats.EightAt(a, i)
		q := floats.EightAt(b, i)
		first = first.Add(p[0].Mul(q[0]))
		second = second.Add(p[1].Mul(q[1]))
		third = third.Add(p[2].Mul(q[2]))
		fourth = fourth.Add(p[3].Mul(q[3]))
	}
	return floats.SumLanes(first.Add(second).Add(third.Add(fourth))) + orderedDot(a[whole:], b[whole:])
}

// squaredDistance and addMultiple need lengths that are a multiple of eight.
func squaredDistance(a, b []float64) float64 {
	b = b[:len(a)]
	even := floats.Splat(0)
	odd := even
	for i := 0; i < len(a); i += 8 {
		p := floats.EightAt(a, i)
		q := floats.EightAt(b, i)
		d0 := p[0].Sub(q[0])
		d1 := p[1].Sub(q[1])
		d2 := p[2].Sub(q[2])
		d3 := p[3].Sub(q[3])
		even = even.Add(d0.Mul(d0).Add(d1.Mul(d1)))
		odd = odd.Add(d2.Mul(d2).Add(d3.Mul(d3)))
	}
	return floats.SumLanes(even.Add(odd))
}

// addMultiple writes a + factor·b to dst, which may be either.
//
//go:noinline
func addMultiple(dst, a, b []float64, factor float64) {
	a = a[:len(dst)]
	b = b[:len(dst)]
	factors := floats.Splat(factor)
	for i := 0; i < len(dst); i += 4 {
		*floats.F64x2At(dst, i) = floats.F64x2At(a, i).Add(floats.F64x2At(b, i).Mul(factors))
		*floats.F64x2At(dst, i+2) = floats.F64x2At(a, i+2).Add(floats.F64x2At(b, i+2).Mul(factors))
	}
}

//go:noinline
func scaleBy(v []float64, factor float64) { floats.Scale(v, v, factor) }

// greater is the built-in max, which on floats would call the Go runtime.
func greater(a, b float64) float64 { return floats.Clamp(a, b, math.MaxFloat64) }

// inverseRoot returns 1/√energy, or 0 for a vector of zeros.
//
//go:noinline
func inverseRoot(energy float64) float64 {
	if energy > 0 {
		return 1 / math.Sqrt(energy)
	}
	return 0
}

// row returns vector i of some that are end to end, and padded to whole blocks.
//
//go:noinline
func (x *Index) row(vectors []float64, i int) []float64 { return vectors[8*x.blocks*i:][:8*x.blocks] }

// blockAt returns block b of a vector, without a bounds check.
func blockAt(vector []float64, b int) *[8]float64 {
	return raw.At[[8]float64](raw.Start(vector), 64*b)
}
