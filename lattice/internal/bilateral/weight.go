package bilateral

// This file makes Gaussian weights in three instructions, to within 3%.
//
// The bits of a positive float32, read as an integer, are nearly a linear function of its logarithm. So a weight is made by
// writing its logarithm into those bits. Adding 2^23 to a number leaves it, as an integer, in the low bits of the sum, and
// moving those up by a byte puts 2^15 at the lowest bit of the exponent.

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

const (
	// perHalving is what halves a weight.
	perHalving = 1 << 15
	// zeroDistance is the sum that gives a weight of 1. Squared distances are subtracted from it.
	zeroDistance = 1<<23 + 127*perHalving
	// floorBits are those of the sum that gives a weight of 2^-100. No weight is less, since smaller numbers would be slow.
	floorBits   = 0x4b000000 + 27*perHalving
	floorWeight = 0x1p-100
	// perSigma is the distance of one σ, √(perHalving·log₂(e)/2).
	perSigma = 153.7436683910254
)

func weightsOf(sums floats.F32x4, floor floats.I32x4) floats.F32x4 {
	return floats.ShiftBits(sums, floor)
}

// startFor returns the sum that gives this weight.
func startFor(weight float32) float32 { return float32(1<<23 + int32(math.Float32bits(weight)>>8)) }
