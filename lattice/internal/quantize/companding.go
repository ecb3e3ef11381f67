package quantize

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

// This file is the compander. Gaussian blocks are rarer far from the origin, so the values that
// codewords stand for should be sparser there. A codeword c stands for c·(1 + κ‖c‖²). The decoder
// expands codewords by that formula, and the encoder compresses blocks by its inverse.

// tune sets h.companding, and returns the root mean square to which coordinates should be scaled.
func (h *Header) tune(code *voronoiCode) float64 {
	// Find by bisection the side of a cube that has the volume of a Voronoi cell.
	side := 0.0
	volume := code.Volume()
	for step := 1.0; step > 1e-4; step /= 2 {
		if floats.TimesPower(1, side+step, h.Dim) <= volume {
			side += step
		}
	}
	// The constants come from a grid search on Gaussian vectors. Above n = 8 the Voronoi cells are
	// less and less round, so blocks need more headroom inside the nearest walls.
	companding := float64(16 * (h.Bits - 1))
	sigmasAcross := float64(138+(h.Bits-6)*(h.Bits-6)) / 40
	headroom := 1 + float64(h.Bits-2)*math.Sqrt(math.Sqrt(float64(max(h.Dim-8, 0))))/(30*code.MinSquaredNorm())
	h.companding = uint8(floats.Clamp(companding/(side*side), 0, math.MaxUint8))
	return side * code.modulus / (sigmasAcross * headroom)
}

func (h *Header) curvature() float64 { return float64(h.companding) / float64(8*h.Dim<<(2*h.Bits)) }

// expand turns codewords into what they stand for. factors is scratch, with a number for
// each block and one to spare.
func (h *Header) expand(blocks, factors []float64) {
	one := floats.Splat(1)
	count := h.curvatureTerms(factors, blocks)
	for v := 0; v < count; v += 2 {
		term := floats.F64x2At(factors, v)
		*term = one.Add(*term)
	}
	h.scaleBlocks(blocks, factors)
}

// compress undoes expand, closely enough for rounding to a codeword.
func (h *Header) compress(blocks, factors []float64) {
	one := floats.Splat(1)
	two := floats.Splat(2)
	three := floats.Splat(3)
	four := floats.Splat(4)
	count := h.curvatureTerms(factors, blocks)
	for v := 0; v < count; v += 2 {
		// Newton's method on t + a·t³ = 1, from a start that is right to first order.
		a := *floats.F64x2At(factors, v)
		t := one.Div(one.Add(four.Mul(a)).Sqrt().Sqrt())
		for range 2 {
			term := a.Mul(t).Mul(t)
			t = one.Add(two.Mul(term).Mul(t)).Div(one.Add(three.Mul(term)))
		}
		*floats.F64x2At(factors, v) = t
	}
	h.scaleBlocks(blocks, factors)
}

// curvatureTerms writes κ‖c‖² for each block c, two at a time, and returns the number of blocks.
func (h *Header) curvatureTerms(dst, blocks []float64) int {
	n := h.Dim
	κ := floats.Splat(h.curvature())
	count := len(blocks) / n
	dst = dst[:count+1]
	for v := 0; v < count; v += 2 {
		first := blocks[v*n:][:n]
		second := blocks[min(v+1, count-1)*n:][:n]
		norms := floats.Splat(0)
		for i := 0; i+2 <= n; i += 2 {
			a := *floats.F64x2At(first, i)
			b := *floats.F64x2At(second, i)
			a = a.Mul(a)
			b = b.Mul(b)
			norms = norms.Add(floats.InterleaveLo(a, b)).Add(floats.InterleaveHi(a, b))
		}
		if n&1 != 0 {
			last := floats.InterleaveLo(floats.Splat(first[n-1]), floats.Splat(second[n-1]))
			norms = norms.Add(last.Mul(last))
		}
		*floats.F64x2At(dst, v) = κ.Mul(norms)
	}
	return count
}

// scaleBlocks multiplies each block by its factor.
func (h *Header) scaleBlocks(blocks, factors []float64) {
	n := h.Dim
	for v, factor := range factors[:len(blocks)/n] {
		both := floats.Splat(factor)
		at := v * n
		for end := at + n - 1; at < end; at += 2 {
			*floats.F64x2At(blocks, at) = floats.F64x2At(blocks, at).Mul(both)
		}
		if n&1 != 0 {
			blocks[at] *= factor
		}
	}
}
