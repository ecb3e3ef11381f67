// Package rotation is a randomised Hadamard rotation: an orthogonal map that makes almost any
// vector look Gaussian. The quantiser and the index apply it first, so that one codebook suits all
// data. It is part of their stored formats (docs/format.md), so it can never change.
//
// A Hadamard transform needs a length that is a power of two. For other lengths, one transform
// covers the front of the vector and another covers the back. The two may barely overlap, so a
// butterfly between mirrored positions then shares the energy between the ends. Further
// rounds even out what is left.
package rotation

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

// roundsFor gives short vectors a third round. After two rounds, a single outlier in a short
// vector has turned into too few distinct values to pass for Gaussian.
func roundsFor(v []float64) uint32 {
	if len(v) < 128 {
		return 3
	}
	return 2
}

// windowFor returns the largest power of two that fits in v, which is not empty.
func windowFor(v []float64) int { return 1 << (bits.Len(uint(len(v))) - 1) }

// Apply rotates v, which must not be empty.
func Apply(v []float64) {
	window := windowFor(v)
	for round := range roundsFor(v) {
		flipSigns(v[:window], 2*round)
		hadamard(v[:window])
		if back := v[len(v)-window:]; window < len(v) {
			flipSigns(back, 2*round+1)
			hadamard(back)
			mirrorButterfly(v)
		}
	}
}

// Invert undoes [Apply]. It takes the same steps in reverse order, since each is its own inverse.
func Invert(v []float64) {
	window := windowFor(v)
	for round := roundsFor(v); round > 0; {
		round--
		if back := v[len(v)-window:]; window < len(v) {
			mirrorButterfly(v)
			hadamard(back)
			flipSigns(back, 2*round+1)
		}
		hadamard(v[:window])
		flipSigns(v[:window], 2*round)
	}
}

// The signs come from a linear congruential generator with this multiplier.
const multiplier = 1664525

func nextState(state uint32) uint32 { return state*multiplier + 1013904223 }

// flipSigns negates a pseudo-random half of v. It also divides by √len(v), which makes the
// Hadamard transform that goes with it orthogonal.
func flipSigns(v []float64, stream uint32) {
	factor := math.Float64bits(1 / math.Sqrt(float64(len(v))))
	state := 0x9e3779b9 * (stream + 1)
	if flipSignsSIMD(v, factor, state) {
		return
	}
	for i := range v {
		state = nextState(state)
		v[i] *= math.Float64frombits(factor | uint64(state>>31)<<63)
	}
}

// hadamard applies the unscaled Walsh–Hadamard transform. Its butterflies go from adjacent values
// to the most distant, and it fuses two levels of them into one pass where it can.
func hadamard(v []float64) {
	if len(v) < 4 {
		if len(v) == 2 {
			v[0], v[1] = v[0]+v[1], v[0]-v[1]
		}
		return
	}
	for i := 0; i < len(v); i += 4 {
		a := floats.F64x2At(v, i)
		b := after(a, 2)
		evens := floats.InterleaveLo(*a, *b)
		odds := floats.InterleaveHi(*a, *b)
		sums := evens.Add(odds)
		differences := evens.Sub(odds)
		p := floats.InterleaveLo(sums, differences)
		q := floats.InterleaveHi(sums, differences)
		*a, *b = p.Add(q), p.Sub(q)
	}
	half := 4
	for ; 4*half <= len(v); half *= 4 {
		// Each step handles a position in all four quarters of a span. At the end of the first quarter,
		// the addition and the mask jump to the next span.
		for i := 0; i < len(v); i = (i + 2 + 3*half) &^ (3 * half) {
			a := floats.F64x2At(v, i)
			b := after(a, half)
			c := after(b, half)
			d := after(c, half)
			p := a.Add(*b)
			q := a.Sub(*b)
			r := c.Add(*d)
			s := c.Sub(*d)
			*a, *b, *c, *d = p.Add(r), q.Add(s), p.Sub(r), q.Sub(s)
		}
	}
	for i := 0; half+i < len(v); i += 2 {
		a := floats.F64x2At(v, i)
		b := after(a, half)
		*a, *b = a.Add(*b), a.Sub(*b)
	}
}

// after returns the pair that starts count numbers after p.
func after(p *floats.F64x2, count int) *floats.F64x2 {
	return (*floats.F64x2)(unsafe.Add(unsafe.Pointer(p), 8*count))
}

// mirrorButterfly replaces each value and its mirror image by their sum and difference over √2.
func mirrorButterfly(v []float64) {
	i := 0
	j := len(v) - 1
	factor := floats.Splat(1 / math.Sqrt2)
	for ; i+2 < j; i, j = i+2, j-2 {
		front := floats.F64x2At(v, i)
		back := floats.F64x2At(v, j-1)
		a := *front
		b := floats.SwapLanes(*back)
		*front, *back = a.Add(b).Mul(factor), floats.SwapLanes(a.Sub(b).Mul(factor))
	}
	if i < j {
		v[i], v[j] = (v[i]+v[j])*(1/math.Sqrt2), (v[i]-v[j])*(1/math.Sqrt2)
	}
}
