//go:build go1.27 && goexperiment.simd && (wasm || amd64 || arm64)

package fast

// This file has the SIMD twins of the loops in loops_portable.go. Read that file first: it says
// what each loop does.

import (
	"math"
	"runtime"
	"simd/archsimd"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
	"github.com/coxeter-lattice/coxeter/lattice/internal/simd"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

const (
	laneCount           = 4
	maxLaneSize         = 321
	maxSingleSize       = maxUnfilledLaneSize
	maxUnfilledLaneSize = 129
)

type (
	// row holds four gaps. In a group they are in the order of laneOf.
	row   = archsimd.Uint32x4
	f64x2 = archsimd.Float64x2
	u64x2 = archsimd.Uint64x2
)

// fixedAt is sweep.Fixed for the two coordinates at an offset from p.
func fixedAt(p unsafe.Pointer, offset int, gridBias f64x2) u64x2 {
	return raw.At[f64x2](p, offset).Add(gridBias).ToBits()
}

// asI32x4 splits two fixed-point numbers. Lanes 0 and 2 are their fractions, and 1 and 3 their integer parts.
func asI32x4(v u64x2) archsimd.Int32x4 { return v.ReshapeToUint32s().BitsToInt32() }

// addLanes returns (a₀ + a₁, b₀ + b₁).
func addLanes(a, b u64x2) u64x2 {
	return simd.InterleaveLo(a.BitsToFloat64(), b.BitsToFloat64()).ToBits().Add(simd.InterleaveHi(a.BitsToFloat64(), b.BitsToFloat64()).ToBits())
}

func orLanes(v u64x2) int64 { return int64(v.GetElem(0) | v.GetElem(1)) }

// splitLanes reads two coordinates at a time from each of a group's vectors A, B, C and D, and
// transposes their fractions into two rows.
func splitLanes(rows []row, lagSums []int64, ys []float64, size, height int) bool {
	gridBias := archsimd.BroadcastFloat64x2(sweep.GridBias)
	zero := archsimd.BroadcastUint64x2(0)
	padding := archsimd.BroadcastUint32x4(math.MaxUint32)
	// These are the OR and the AND of every coordinate with 0, in fixed point. They differ
	// in the bits in which any coordinate differs from 0.
	anyBits := gridBias.ToBits()
	allBits := anyBits
	stride := size * 8
	lastVector := (len(ys) - size) * 8
	// If size is odd, the pairs start at the second coordinate. Otherwise they start at the first,
	// whose gap of 0 is written to row 0 and then overwritten.
	firstOffset := size & 1 * 8
	y := raw.Start(ys)
	group := raw.Start(rows)
	for v := 0; v < len(lagSums); v += laneCount {
		// Lanes past the last vector repeat it.
		yA := unsafe.Add(y, v*stride)
		yB := unsafe.Add(y, min((v+1)*stride, lastVector))
		yC := unsafe.Add(y, min((v+2)*stride, lastVector))
		yD := unsafe.Add(y, min((v+3)*stride, lastVector))
		firstAC := simd.InterleaveLo(*raw.At[f64x2](yA, 0), *raw.At[f64x2](yC, 0)).Add(gridBias).ToBits()
		firstBD := simd.InterleaveLo(*raw.At[f64x2](yB, 0), *raw.At[f64x2](yD, 0)).Add(gridBias).ToBits()
		anyBits = anyBits.Or(firstAC.Or(firstBD))
		allBits = allBits.And(firstAC.And(firstBD))
		firsts := simd.ConcatEven(asI32x4(firstAC), asI32x4(firstBD))
		sumA := zero
		sumB := zero
		sumC := zero
		sumD := zero
		to := group
		for offset := firstOffset; ; {
			a := fixedAt(yA, offset, gridBias)
			b := fixedAt(yB, offset, gridBias)
			c := fixedAt(yC, offset, gridBias)
			d := fixedAt(yD, offset, gridBias)
			anyBits = anyBits.Or(a.Or(b).Or(c.Or(d)))
			allBits = allBits.And(a.And(b).And(c.And(d)))
			sumA = sumA.Add(a)
			sumB = sumB.Add(b)
			sumC = sumC.Add(c)
			sumD = sumD.Add(d)
			ac := simd.ConcatEven(asI32x4(a), asI32x4(c))
			bd := simd.ConcatEven(asI32x4(b), asI32x4(d))
			*raw.At[row](to, 0) = firsts.Sub(simd.ConcatEven(ac, bd)).ToBits()
			to = unsafe.Add(group, 2*offset)
			*raw.At[row](to, 0) = firsts.Sub(simd.ConcatOdd(ac, bd)).ToBits()
			offset += 16
			to = unsafe.Add(to, 16)
			if offset == stride {
				break
			}
		}
		for i := size - 1; i < height; i++ {
			*raw.At[row](group, 16*i) = padding
		}
		group = unsafe.Add(group, 16*height)
		summed := uint64(size &^ 1)
		lagsAC := simd.Times(firstAC, summed).Sub(addLanes(sumA, sumC)).BitsToFloat64()
		lagsBD := simd.Times(firstBD, summed).Sub(addLanes(sumB, sumD)).BitsToFloat64()
		lags := raw.At[[2]u64x2](raw.Start(lagSums), v*8)
		lags[0] = simd.InterleaveLo(lagsAC, lagsBD).ToBits()
		lags[1] = simd.InterleaveHi(lagsAC, lagsBD).ToBits()
	}
	return inRange(orLanes(anyBits.Xor(allBits)))
}

func sumLanes(prefixSums []int64, rows []row, size, height int) {
	lowHalves := archsimd.BroadcastUint64x2(math.MaxUint32)
	zero := archsimd.BroadcastUint64x2(0)
	sentinel := zero.Not()
	to := raw.Start(prefixSums)
	from := raw.Start(rows)
	for group := 0; group < len(rows)*16; group += height * 16 {
		head := raw.At[[4]u64x2](to, 0)
		head[0], head[1], head[2], head[3] = zero, zero, zero, zero
		to = unsafe.Add(to, 2*prefixStride)
		sumsAB := zero
		sumsCD := zero
		end := group + (size-1)*16
		for offset := group; ; {
			gaps := *raw.At[u64x2](from, offset)
			sumsAB = sumsAB.Add(gaps.And(lowHalves))
			sumsCD = sumsCD.Add(gaps.ShiftAllRight(32))
			sums := raw.At[[2]u64x2](to, 0)
			sums[0], sums[1] = sumsAB, sumsCD
			to = unsafe.Add(to, prefixStride)
			offset += 16
			if offset == end {
				break
			}
		}
		tail := raw.At[[2]u64x2](to, 0)
		tail[0], tail[1] = sentinel, sentinel
		to = unsafe.Add(to, prefixStride)
	}
}

// splitAndTally tallies each gap a few steps after it computes it. Computing is work for the
// processor's vector units and tallying for its scalar ones, so the two overlap.
func splitAndTally(gaps, spare []uint32, tallies []uint64, shift uint, y []float64) (sum, gapSum int64, ok bool) {
	const delay = 16 // coordinates
	gridBias := archsimd.BroadcastFloat64x2(sweep.GridBias)
	zeroHighWord := archsimd.BroadcastInt32x4(int32(fixedZero() >> 32))
	first := archsimd.BroadcastUint64x2(uint64(sweep.Fixed(y[0])))
	zero := archsimd.BroadcastUint64x2(0)
	highDifferences := asI32x4(zero)
	from := raw.Start(y)
	to := raw.Start(gaps[:len(y)])
	unrolled := len(y) &^ 7
	for i := 0; i < len(tallies); i += 4 {
		// In WebAssembly the built-in clear is a slow call out of the module.
		four := raw.At[[2]u64x2](raw.Start(tallies), 8*i)
		four[0], four[1] = zero, zero
	}
	// spare takes the offset of each gap's tally from base. In WebAssembly an address fits in 32 bits, so base is 0.
	base := raw.Start(tallies)
	firstTally := archsimd.BroadcastUint32x4(0)
	if runtime.GOARCH == "wasm" {
		firstTally = archsimd.BroadcastUint32x4(uint32(uintptr(base)))
		base = nil
	}
	addresses := raw.Start(spare[:len(y)])
	tallyAddresses := func(gaps row) row { return gaps.ShiftAllRight(uint64(shift & 31)).ShiftAllLeft(3).Add(firstTally) }
	add := func(address, gap uint32) { *raw.At[uint64](base, int(address)) += uint64(gap)<<countBits + 1 }
	// The lags' integer parts are summed in 32-bit lanes, which this many coordinates cannot overflow.
	const coordinatesPerSum = 4096
	var lagSum int64
	for begin := 0; begin < unrolled; begin += coordinatesPerSum {
		lags := zero
		integerParts := asI32x4(zero)
		end := min(begin+coordinatesPerSum, unrolled) * 4
		for offset := begin * 4; offset < end; offset += 32 {
			eight := raw.At[[4]f64x2](from, 2*offset)
			a := eight[0].Add(gridBias).ToBits()
			b := eight[1].Add(gridBias).ToBits()
			c := eight[2].Add(gridBias).ToBits()
			d := eight[3].Add(gridBias).ToBits()
			highWords := simd.ConcatOdd(asI32x4(a), asI32x4(b)).Xor(zeroHighWord).Or(simd.ConcatOdd(asI32x4(c), asI32x4(d)).Xor(zeroHighWord))
			a, b, c, d = first.Sub(a), first.Sub(b), first.Sub(c), first.Sub(d)
			gapsAB := simd.ConcatEven(asI32x4(a), asI32x4(b)).ToBits()
			gapsCD := simd.ConcatEven(asI32x4(c), asI32x4(d)).ToBits()
			newGaps := raw.At[[2]row](to, offset)
			newAddresses := raw.At[[2]row](addresses, offset)
			newGaps[0], newGaps[1] = gapsAB, gapsCD
			newAddresses[0], newAddresses[1] = tallyAddresses(gapsAB), tallyAddresses(gapsCD)
			highDifferences = highDifferences.Or(highWords)
			lags = lags.Add(a.Add(b).Add(c.Add(d)))
			integerParts = integerParts.Add(asI32x4(a).Add(asI32x4(b)).Add(asI32x4(c).Add(asI32x4(d))))
			if offset >= 4*delay {
				oldAddresses := raw.At[[8]uint32](addresses, offset-4*delay)
				oldGaps := raw.At[[8]uint32](to, offset-4*delay)
				add(oldAddresses[0], oldGaps[0])
				add(oldAddresses[1], oldGaps[1])
				add(oldAddresses[2], oldGaps[2])
				add(oldAddresses[3], oldGaps[3])
				add(oldAddresses[4], oldGaps[4])
				add(oldAddresses[5], oldGaps[5])
				add(oldAddresses[6], oldGaps[6])
				add(oldAddresses[7], oldGaps[7])
			}
		}
		sum -= int64(integerParts.GetElem(1)) + int64(integerParts.GetElem(3))
		lagSum += int64(lags.GetElem(0) + lags.GetElem(1))
	}
	differences := orLanes(highDifferences.ToBits().ReshapeToUint64s())
	differences |= differences << 32
	for i := unrolled; i < len(y); i++ {
		fixed := sweep.Fixed(y[i])
		differences |= fixed ^ fixedZero()
		lag := sweep.Fixed(y[0]) - fixed
		gaps[i] = uint32(lag)
		sum -= lag >> sweep.Bits
		lagSum += lag
	}
	tally(tallies, gaps[unrolled-delay:len(y)], 0, shift)
	return sum, lagSum + sum<<sweep.Bits, inRange(differences)
}

// supported reports whether this processor can run these loops.
func supported() bool { return simd.Supported() }

func (r *rounding) add(y []float64, biasedShift float64) {
	shift := archsimd.BroadcastFloat64x2(biasedShift)
	zeroHighWord := archsimd.BroadcastInt32x4(int32(fixedZero()>>32) - maxProofInteger)
	half := archsimd.BroadcastInt32x4(math.MinInt32)
	integerSums := archsimd.BroadcastInt32x4(0)
	integerBits := integerSums
	least := half.Not()
	greatest := half
	sums := archsimd.BroadcastFloat32x4(0)
	squares := sums
	from := raw.Start(y)
	whole := len(y) &^ 3
	for offset := 0; offset < 8*whole; offset += 32 {
		a := asI32x4(fixedAt(from, offset, shift))
		b := asI32x4(fixedAt(from, offset+16, shift))
		integers := simd.ConcatOdd(a, b).Sub(zeroHighWord)
		errs := simd.ConcatEven(a, b).Xor(half)
		integerSums = integerSums.Add(integers)
		integerBits = integerBits.Or(integers)
		least = least.Min(errs)
		greatest = greatest.Max(errs)
		converted := errs.ConvertToFloat32()
		sums = sums.Add(converted)
		squares = squares.Add(converted.Mul(converted))
	}
	r.integerSum += int64(integerSums.GetElem(0) + integerSums.GetElem(1) + integerSums.GetElem(2) + integerSums.GetElem(3))
	r.integerBits |= int64(integerBits.GetElem(0) | integerBits.GetElem(1) | integerBits.GetElem(2) | integerBits.GetElem(3))
	least = least.Min(simd.SwapAdjacent(least))
	greatest = greatest.Max(simd.SwapAdjacent(greatest))
	r.least = min(r.least, int64(least.GetElem(0)), int64(least.GetElem(2)))
	r.greatest = max(r.greatest, int64(greatest.GetElem(0)), int64(greatest.GetElem(2)))
	r.sum += float64(sums.GetElem(0) + sums.GetElem(1) + (sums.GetElem(2) + sums.GetElem(3)))
	r.squares += float64(squares.GetElem(0) + squares.GetElem(1) + (squares.GetElem(2) + squares.GetElem(3)))
	for _, value := range y[whole:] {
		fixed := int64(math.Float64bits(value + biasedShift))
		integer := (fixed-fixedZero())>>sweep.Bits + maxProofInteger
		err := int64(uint32(fixed)) - sweep.One/2
		r.integerSum += integer
		r.integerBits |= integer
		r.least = min(r.least, err)
		r.greatest = max(r.greatest, err)
		r.sum += float64(err)
		r.squares += float64(err * err)
	}
}

func minMax(gaps []uint32) (low, high uint32) {
	from := raw.Start(gaps)
	lastFour := (len(gaps) - 4) * 4
	lows := *raw.At[row](from, lastFour)
	highs := lows
	for offset := 0; offset < lastFour; offset += 16 {
		four := *raw.At[row](from, offset)
		lows = lows.Min(four)
		highs = highs.Max(four)
	}
	return min(lows.GetElem(0), lows.GetElem(1), lows.GetElem(2), lows.GetElem(3)),
		max(highs.GetElem(0), highs.GetElem(1), highs.GetElem(2), highs.GetElem(3))
}

// sixteensPerPass is how many sets of sixteen gaps gather looks at in one pass.
const sixteensPerPass = 64

// gatherLists is gather's scratch: lists of byte offsets. On the stack, Go would clear it at each call.
type gatherLists struct {
	sixteens [sixteensPerPass]uint32
	fours    [4 * sixteensPerPass]uint32
}

// gather first lists the sets of sixteen gaps that hold a wanted one, then the sets of four within
// those, and only then looks at single gaps. No branch depends on a gap.
func gather(dst, gaps []uint32, low, width uint32, lists *gatherLists) {
	sixteens := &lists.sixteens
	fours := &lists.fours
	lows := archsimd.BroadcastUint32x4(low)
	widths := archsimd.BroadcastUint32x4(width)
	count := 0
	// listIfAny appends offset to a list if any of the gaps, less low, is within the width.
	listIfAny := func(list unsafe.Pointer, length, offset int, aboveLow row) int {
		*raw.At[uint32](list, 4*length) = uint32(offset)
		return length + int(bit(orLanes(aboveLow.LessEqual(widths).ToInt32x4().ToBits().ReshapeToUint64s()) != 0))
	}
	for ; len(gaps) >= 16; gaps = gaps[min(len(gaps)&^15, 16*sixteensPerPass):] {
		from := raw.Start(gaps)
		sixteenCount := 0
		fourCount := 0
		end := 4 * min(len(gaps)&^15, 16*sixteensPerPass)
		for offset := 0; offset < end; offset += 64 {
			g := raw.At[[4]row](from, offset)
			least := g[0].Sub(lows).Min(g[1].Sub(lows)).Min(g[2].Sub(lows).Min(g[3].Sub(lows)))
			sixteenCount = listIfAny(raw.Start(sixteens[:]), sixteenCount, offset, least)
		}
		for i := range 4 * sixteenCount {
			offset := int(*raw.At[uint32](raw.Start(sixteens[:]), i&^3)) + i&3*16
			fourCount = listIfAny(raw.Start(fours[:]), fourCount, offset, raw.At[row](from, offset).Sub(lows))
		}
		for _, offset := range fours[:fourCount] {
			four := raw.At[[4]uint32](from, int(offset))
			count = keepIfWithin(dst, count, four[0], low, width)
			count = keepIfWithin(dst, count, four[1], low, width)
			count = keepIfWithin(dst, count, four[2], low, width)
			count = keepIfWithin(dst, count, four[3], low, width)
		}
	}
	for _, gap := range gaps {
		count = keepIfWithin(dst, count, gap, low, width)
	}
}

func writePoints(xs, ys []float64, cuts []cut, size int, isAn bool) (anyTied bool) {
	gridBias := archsimd.BroadcastFloat64x2(sweep.GridBias)
	to := raw.Start(xs)
	from := raw.Start(ys)
	stride := size * 8
	for v := range cuts {
		c := &cuts[v]
		if c.tied != 0 {
			anyTied = true
			continue
		}
		shift := archsimd.BroadcastFloat64x2(c.shift)
		mean := archsimd.BroadcastFloat64x2(c.mean)
		offset := v * stride
		lastPair := (v+1)*stride - 16
		// If size is odd the last pair overlaps the one before, and xs may be ys, so read it first.
		tail := *raw.At[f64x2](from, lastPair)
		point := func(y f64x2) f64x2 { return y.Add(gridBias).Add(shift).Floor().Sub(mean) }
		if size > 16 {
			// The floating-point adders are the bottleneck. So this version of point adds the shift's
			// fraction, and takes the floor, with integer instructions.
			whole := shift.Floor()
			fraction := shift.Sub(whole).Add(gridBias).ToBits().Sub(gridBias.ToBits())
			dropFraction := archsimd.BroadcastUint64x2(1<<64 - sweep.One)
			integer := func(y f64x2) f64x2 {
				return y.Add(gridBias).ToBits().Add(fraction).And(dropFraction).BitsToFloat64().Add(whole)
			}
			// Every point of A_n has a mean of 0, which saves a third of the additions. Some points of other
			// lattices do too, but a branch on each point's mean would be mispredicted.
			if isAn {
				for ; offset+48 < lastPair; offset += 64 {
					x := raw.At[[4]f64x2](to, offset)
					y := raw.At[[4]f64x2](from, offset)
					x[0], x[1], x[2], x[3] = integer(y[0]), integer(y[1]), integer(y[2]), integer(y[3])
				}
			}
			for ; offset+48 < lastPair; offset += 64 {
				x := raw.At[[4]f64x2](to, offset)
				y := raw.At[[4]f64x2](from, offset)
				x[0], x[1], x[2], x[3] = integer(y[0]).Sub(mean), integer(y[1]).Sub(mean), integer(y[2]).Sub(mean), integer(y[3]).Sub(mean)
			}
		}
		for ; offset < lastPair; offset += 16 {
			*raw.At[f64x2](to, offset) = point(*raw.At[f64x2](from, offset))
		}
		*raw.At[f64x2](to, lastPair) = point(tail)
	}
	return anyTied
}
