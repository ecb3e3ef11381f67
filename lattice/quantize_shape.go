package lattice

import "math"

// Gaussian blocks are rarer far from the origin, so codewords should be sparser
// there. A codeword c stands for c·(1 + κ‖c‖²), and the encoder undoes that first.

// tune sets h.spread, and returns the root mean square that coordinates should be scaled to.
func (h *header) tune(code *voronoiCode) float64 {
	// The side of a cube with the lattice's volume, by bisection.
	side, volume := 0.0, code.volume()
	for step := 1.0; step > 1e-4; step /= 2 {
		if timesPower(1, side+step, h.n) <= volume {
			side += step
		}
	}
	// The constants are fitted to a grid search on Gaussian vectors. Past n = 8 the
	// cells are less and less round, and need more room between their nearest walls.
	spread, sigmasAcross := float64(16*(h.bits-1)), float64(138+(h.bits-6)*(h.bits-6))/40
	room := 1 + float64(h.bits-2)*math.Sqrt(math.Sqrt(float64(max(h.n-8, 0))))/(30*code.minSquaredNorm())
	h.spread = uint8(clamp(spread/(side*side), 0, math.MaxUint8))
	return side * code.modulus / (sigmasAcross * room)
}

func (h *header) curvature() float64 { return float64(h.spread) / float64(8*h.n<<(2*h.bits)) }

// expand turns codewords into what they stand for.
func (h *header) expand(blocks []float64) {
	for κ := h.curvature(); len(blocks) > 0; blocks = blocks[h.n:] {
		block := blocks[:h.n]
		multiply(block, 1+float64(κ*dot(block, block)))
	}
}

// compress undoes expand, closely enough for rounding to a codeword.
func (h *header) compress(blocks []float64) {
	for κ := h.curvature(); len(blocks) > 0; blocks = blocks[h.n:] {
		// Newton's method on t + a·t³ = 1, from a start that is right to first order.
		block := blocks[:h.n]
		a := float64(κ * dot(block, block))
		t := 1 / math.Sqrt(math.Sqrt(1+float64(4*a)))
		for range 2 {
			bend := float64(a * t * t)
			t = (1 + float64(2*bend*t)) / (1 + float64(3*bend))
		}
		multiply(block, t)
	}
}
