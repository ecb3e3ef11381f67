package fast

// This file decodes signals: lattice points plus small noise. Rounding alone usually finds such a point, and
// one pass over the vector can prove that it has. docs/auto.md has the derivation.
//
// Let u be y − offset, rounded, and let z be y − u less its mean. Let a be the greatest size in z, and v its
// variance. If a < ¼, or v < a(1 − 2a)/2, then u is the only nearest point of A_n*. If m divides Σu, it is
// also that of A_{n/m}. As with a kernel, a vector that fails the test takes the general path.

import "github.com/coxeter-lattice/coxeter/lattice/internal/sweep"

const (
	// For shorter vectors the proof saves too little.
	minProofSize = 48
	// offsetCoordinates is how many coordinates the offset is estimated from.
	offsetCoordinates = 8

	// The pass sums in float32s, over at most proofBlock coordinates at a time. So the mean of the errors is
	// out by less than 2^-14, and so is their variance. Everything else is exact to 2^-31.
	proofBlock  = 4096
	proofMargin = 0x1p-12
	// maxProofInteger keeps the coordinates well inside the range of the loops that write the point.
	maxProofInteger = 1 << 17

	// A failure costs the pass and a slow lone decode, so it counts as several successes. When failures are ahead by
	// more than maxProofDeficit, the proof is skipped for proofBackoff tiles. One more failure then does so again.
	failureWeight   = 6
	maxProofDeficit = 18
	proofBackoff    = 32
)

// rounding sums up the errors of rounding some coordinates. Errors are in fixed point.
type rounding struct {
	integerSum      int64 // of the integers, each with maxProofInteger added
	integerBits     int64 // the OR of those, which is below 2·maxProofInteger if all are in range
	least, greatest int64
	sum, squares    float64
}

// findCutsByProof reports whether it has written every cut and residue. If not, the general path must.
func (d *Decoder) findCutsByProof(cuts []cut, residues []int32, ys []float64, divisor float64) bool {
	if d.tilesToSkip > 0 {
		d.tilesToSkip--
		return false
	}
	for v := range cuts {
		y := ys[v*d.size:][:d.size]
		if d.prove(&cuts[v], &residues[v], y, divisor) {
			d.proofDeficit = max(0, d.proofDeficit-1)
			continue
		}
		if d.proofDeficit += failureWeight; d.proofDeficit > maxProofDeficit {
			d.proofDeficit = maxProofDeficit
			d.tilesToSkip = proofBackoff
			return false
		}
		if !d.findCuts(cuts[v:][:1], residues[v:][:1], y, divisor) {
			return false
		}
	}
	return true
}

// prove reports whether rounding y certainly gives its nearest point, and if so writes the cut and the residue.
func (d *Decoder) prove(c *cut, residue *int32, y []float64, divisor float64) bool {
	// The offset is the mean fraction of the first few coordinates, each taken within ½ of the first.
	first := sweep.Fixed(y[0])
	var differences int64
	for _, value := range y[:offsetCoordinates] {
		differences += int64(int32(sweep.Fixed(value) - first))
	}
	offset := int64(int32(first + differences/offsetCoordinates))
	// Adding this and taking the floor rounds y − offset.
	shift := float64(sweep.One/2-offset) * (1.0 / sweep.One)

	var r rounding // not a literal, which the compiler would keep as static data
	r.least = sweep.One
	r.greatest = -sweep.One
	for start := 0; start < len(y); start += proofBlock {
		// If the start of a long vector fails, the whole almost certainly does.
		if start > 0 && !r.isNearest(start) {
			return false
		}
		r.add(y[start:min(start+proofBlock, len(y))], shift+sweep.GridBias)
	}
	sum := r.integerSum - int64(len(y))*maxProofInteger
	if uint64(r.integerBits) >= 2*maxProofInteger || !r.isNearest(len(y)) || sweep.Mod(sum, d.m) != 0 {
		return false
	}
	var whole int64
	whole, *residue = sweep.Reduce(sum, len(y))
	c.shift = shift - float64(whole) - sweep.GridBias
	c.mean = float64(*residue) / divisor
	c.tied = 0
	return true
}

// isNearest applies the test, with a margin for rounding.
func (r *rounding) isNearest(count int) bool {
	perCoordinate := 1 / float64(count)
	mean := r.sum * perCoordinate
	a := float64(r.greatest) - mean
	if below := mean - float64(r.least); below > a {
		a = below
	}
	a = a*(1.0/sweep.One) + proofMargin
	variance := (r.squares*perCoordinate-mean*mean)*(1.0/sweep.One/sweep.One) + proofMargin
	// The point is written with a second rounding, which could differ for an error of almost ½.
	const nearlyHalf = sweep.One/2 - 4
	return (a < 0.25 || 2*variance < a*(1-2*a)) && max(r.greatest, -r.least) < nearlyHalf
}
