package kernel

// In three and eight dimensions, the first pass leaves a code for each vector. The code says which
// coset won, and which coordinate, if any, must round the other way. The second pass uses the code
// as an offset into a table, and adds the numbers that start there to the rounded coordinates.
//
// Below, o is −fixedOrigin, which turns a rounded fixed-point number back into units:
//
//	offset    0 … 7    8          9 … 15    16 … 23    24         25 … 31
//	table     o … o    o − unit   o … o     o … o      o + unit   o … o
//
// So the code 8 − i steps coordinate i down, the code stepUp + 8 − i steps it up, and the code 0
// steps none. From offset halfCoset, the same 32 entries follow with half a unit added.

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
)

// A coordinate v in fixed point is the float64 fixedOrigin + unit·v, which is from 2 to 4.
// The last fractionBits of that float64 are v's fraction.
const (
	fixedOrigin  = 3
	fractionBits = 22
)

const (
	// These are bits of a code.
	stepUp    = 16
	halfCoset = 32

	// roundingBiases is the offset of what to add before dropping a fraction: a SIMD vector for each coset.
	roundingBiases = 2 * halfCoset
	// A_3* has only two codes, so it writes two vectors at a time. From offset twinRows it has a row
	// for each two codes: the rounding biases of their six coordinates, and then the six numbers to add.
	twinRows      = roundingBiases + 4
	twinRowLength = 12
	tableLength   = twinRows + 4*twinRowLength
)

func (k *Kernel) initCodes(tile int, a *arena.Arena) {
	k.codes = arena.Take[int32](a, tile+3)
	k.table = arena.Take[float64](a, tableLength)
	if a.Exhausted() {
		return
	}
	table := (*[tableLength]float64)(k.table)
	for i := range halfCoset {
		table[i] = -fixedOrigin
		table[halfCoset+i] = unit/2 - fixedOrigin
	}
	for i := 8; i < roundingBiases; i += halfCoset {
		table[i] -= unit
		table[i+stepUp] += unit
	}
	// The integer coset rounds to the nearest integer. The half coset rounds down, and then adds a half.
	half := math.Float64frombits(1 << (fractionBits - 1))
	table[roundingBiases] = half
	table[roundingBiases+1] = half
	table[roundingBiases+2] = 0
	table[roundingBiases+3] = 0
	if !k.dual {
		return
	}
	for row := range 4 {
		for i := range 6 {
			coset := row >> (i / 3) & 1
			at := twinRows + row*twinRowLength + i
			table[at] = table[roundingBiases+2*coset]
			table[at+6] = table[coset*halfCoset]
		}
	}
}
