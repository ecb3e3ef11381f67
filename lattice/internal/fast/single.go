package fast

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// MaxSingleSize is the largest N that DecodeSingle takes.
const MaxSingleSize = bandRows + 1

// DecodeSingle is Decode for one short vector, in the projected form. It takes the steps of
// lanes.go in scalars and in one function, because for one vector the calls between those steps
// would be half of the time. It also returns false, with x unchanged, if the cut falls among equal gaps.
func (d *Decoder) DecodeSingle(x, y []float64) bool {
	// Entry k of prefixSums first holds the gap of coordinate k, counted from 1, and then G(k).
	const maxGap = math.MaxUint32
	prefixSums := &d.singlePrefixSums
	for i := len(y); i < MaxSingleSize; i++ {
		prefixSums[i+1] = maxGap
	}
	prefixSums[0] = 0
	prefixSums[1] = 0
	size := int64(len(y))
	m := int64(d.m)
	from := raw.Start(y)
	entries := raw.Start(prefixSums[:])
	first := sweep.Fixed(y[0])
	differences := first ^ fixedZero()
	gapSum := int64(0)
	sum := size * positiveBias
	for offset := 8; offset < len(y)*8; offset += 8 {
		fixed := sweep.Fixed(*raw.At[float64](from, offset))
		lag := first - fixed
		*raw.At[int64](entries, offset+8) = lag & maxGap
		differences |= fixed ^ fixedZero()
		gapSum += lag & maxGap
		sum -= lag >> sweep.Bits
	}
	if !inRange(differences) {
		return false
	}
	sortAndSum8(raw.At[[bandRows]int64](entries, 16))

	slope := scoreSlope(size, gapSum)
	best := int64(1 << 62)
	for k := (d.byM.quotient(sum)+1)*m - sum; k <= size; k += m {
		// This is min. Go would compile that to a branch here, since the result goes into an address.
		excess := score(k, size, slope, *raw.At[int64](entries, int(k)*8)) - best
		best += excess & (excess >> 63)
	}
	k := best & kMask
	whole := d.bySize.quotient(sum + k + (size-1)>>1)
	gap := prefixSums[k] - prefixSums[k-1]
	if k < size && prefixSums[k+1]-prefixSums[k] == gap {
		return false
	}
	shift := shiftFor(y[0], gap, whole-positiveBias)
	mean := float64(sum+k-whole*size) / float64(size)
	x = x[:len(y)]
	for i, v := range y {
		x[i] = math.Floor(v+sweep.GridBias+shift) - mean
	}
	return true
}
