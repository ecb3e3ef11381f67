package fast

// This file decodes a lone vector. It takes the steps of lanes.go in scalars and in one function, because
// for one vector the calls between those steps would be half of the time.

import (
	"math"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

const (
	// Up to maxScalarSize coordinates, one scalar network sorts the gaps. Longer vectors are spread over the lanes.
	maxScalarSize = bandRows + 1
	// Up to maxScalarWrite coordinates, a call to writePoints costs more than it saves.
	maxScalarWrite = 16
)

// single is the scratch and the result of [Decoder.DecodeSingle].
type single struct {
	// sums has two zeros, the running sums of the sorted gaps, and a sentinel. Gaps of 0 pad the sort, and come first.
	sums []int64
	// prefixSums is the end of sums, from G(0) on.
	prefixSums []int64
	cut        [1]cut
	residue    int32
}

func (d *Decoder) initSingle(a *arena.Arena) {
	if d.size > maxSingleSize {
		return
	}
	sorted := bandRows
	if d.size > maxScalarSize {
		height := spreadRowsFor(d.size)
		sorted = laneCount * height
		d.spreadMerges = mergesFor(height, a)
	}
	sums := arena.Take[int64](a, sorted+3)
	if !a.Exhausted() {
		sums[0], sums[1], sums[sorted+2] = 0, 0, -1
		d.single.sums = sums
		d.single.prefixSums = sums[sorted+1-d.size:]
	}
}

// IsShort reports whether [Decoder.DecodeSingle] is all that a lone vector of this size needs, if it is in range.
func IsShort(size int) bool { return size <= min(maxSingleSize, minProofSize-1) && supported() }

// DecodeSingle is Decode for the one vector at y, and the form that has this divisor. If x is nil it only finds the cut.
func (d *Decoder) DecodeSingle(x, y *float64, divisor float64) bool {
	s := &d.single
	size := int64(d.size)
	from := unsafe.Pointer(y)
	prefixSums := raw.Start(s.prefixSums)
	var sum int64
	if size > maxScalarSize {
		var ok bool
		if sum, ok = d.sumSpread(y); !ok {
			return false
		}
	} else {
		gaps := raw.At[[bandRows]int64](raw.Start(s.sums), 16)
		*gaps = [bandRows]int64{}
		first := sweep.Fixed(*y)
		differences := first ^ fixedZero()
		for offset := 8; offset < int(size)*8; offset += 8 {
			fixed := sweep.Fixed(*raw.At[float64](from, offset))
			lag := first - fixed
			*raw.At[int64](prefixSums, offset+8) = lag & math.MaxUint32
			differences |= fixed ^ fixedZero()
			sum -= lag >> sweep.Bits
		}
		if !inRange(differences) {
			return false
		}
		sortAndSum8(gaps)
	}

	m := int64(d.m)
	sum += size * positiveBias
	k := (d.byM.quotient(sum)+1)*m - sum // the first that m allows
	if m != size {
		slope := scoreSlope(size, *raw.At[int64](prefixSums, int(size)*8))
		best := int64(1 << 62)
		for ; k <= size; k += m {
			// This is min. Go would compile that to a branch here, since the result goes into an address.
			excess := score(k, size, slope, *raw.At[int64](prefixSums, int(k)*8)) - best
			best += excess & (excess >> 63)
		}
		k = best & kMask
	}
	whole := d.bySize.quotient(sum + k + (size-1)>>1)
	residue := sum + k - whole*size
	around := raw.At[[3]int64](prefixSums, int(k)*8-8)
	gap := around[1] - around[0]
	isTied := around[2]-around[1] == gap
	shift := shiftFor(*y, gap, whole-positiveBias)
	mean := float64(residue) / divisor
	s.residue = int32(residue)
	if x != nil && !isTied && size <= maxScalarWrite {
		for offset := 0; offset < int(size)*8; offset += 8 {
			*raw.At[float64](unsafe.Pointer(x), offset) = math.Floor(*raw.At[float64](from, offset)+sweep.GridBias+shift) - mean
		}
		return true
	}
	s.cut[0] = cut{shift: shift, mean: mean, gap: gap}
	if isTied {
		s.cut[0].tied = countEqualGaps(unsafe.Pointer(&around[1]), 8, k, gap)
	}
	if x != nil {
		d.write(raw.Slice[float64](unsafe.Pointer(x), d.size), raw.Slice[float64](unsafe.Pointer(y), d.size), s.cut[:])
	}
	return true
}
