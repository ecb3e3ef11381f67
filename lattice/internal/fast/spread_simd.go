//go:build go1.27 && goexperiment.simd && (wasm || amd64 || arm64)

package fast

// This file sorts the gaps of a lone vector, which in a group would leave three lanes idle. It spreads them over the four
// lanes and sorts each. Two bitonic merges then leave a quarter of the sorted order in each lane.

import (
	"simd/archsimd"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
	"github.com/coxeter-lattice/coxeter/lattice/internal/simd"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// sumSpread does the work of splitLanes, sortLanes and sumLanes for the one vector at y. It returns the Σu that the sweep
// starts from, and whether y is in range.
func (d *Decoder) sumSpread(y *float64) (sum int64, ok bool) {
	rows := d.rows[:(len(d.single.sums)-3)>>2]
	gridBias := archsimd.BroadcastFloat64x2(sweep.GridBias)
	// JavaScript has just stored y a number at a time, and a wider load would wait for those stores to finish.
	fixedPair := func(a, b float64) u64x2 { return archsimd.BroadcastFloat64x2(a).SetElem(1, b).Add(gridBias).ToBits() }
	firsts := archsimd.BroadcastFloat64x2(*y).Add(gridBias).ToBits()
	differences := firsts.Xor(gridBias.ToBits())
	zero := archsimd.BroadcastInt32x4(0)
	integerSums := zero
	to := raw.Start(rows)
	// The rows are filled from the end of y. The last may take some coordinates again, in lanes that it zeroes.
	wanted := zero.Not()
	for offset := 8*d.size - 32; ; {
		four := raw.At[[4]float64](unsafe.Pointer(y), offset)
		a, b := fixedPair(four[0], four[1]), fixedPair(four[2], four[3])
		differences = differences.Or(a.Xor(gridBias.ToBits()).Or(b.Xor(gridBias.ToBits())))
		lagsA, lagsB := asI32x4(firsts.Sub(a)), asI32x4(firsts.Sub(b))
		integerSums = integerSums.Sub(simd.ConcatOdd(lagsA, lagsB).And(wanted))
		*raw.At[row](to, 0) = simd.ConcatEven(lagsA, lagsB).And(wanted).ToBits()
		if offset <= 8 {
			break
		}
		if offset < 32 {
			wanted = zero.SetElem(1, 8).SetElem(2, 16).SetElem(3, 24).Less(archsimd.BroadcastInt32x4(int32(offset))).ToInt32x4()
			offset = 32
		}
		offset -= 32
		to = unsafe.Add(to, 16)
	}
	if !inRange(orLanes(differences)) {
		return 0, false
	}
	for i := (d.size + 2) >> 2; i < len(rows); i++ {
		rows[i] = zero.ToBits()
	}

	if len(rows) == 4 {
		sortSixteen((*[4]row)(rows))
	} else {
		sortLanes(rows, len(rows), d.spreadMerges)
		mergePairs(rows)
		sortLanes(rows, len(rows), d.spreadMerges)
		mergeHalves(rows)
		sortLanes(rows, len(rows), d.spreadMerges)
	}
	sumQuarters(d.single.sums[2:], rows)
	sum = int64(integerSums.GetElem(0) + integerSums.GetElem(1) + integerSums.GetElem(2) + integerSums.GetElem(3))
	return sum, true
}

// sortSixteen does the three sorts and two merges of sumSpread on four rows, which stay in registers.
func sortSixteen(rows *[4]row) {
	r0, r1, r2, r3 := rows[0], rows[1], rows[2], rows[3]
	sortBitonic := func() {
		r0, r2 = ordered(r0, r2)
		r1, r3 = ordered(r1, r3)
		r0, r1 = ordered(r0, r1)
		r2, r3 = ordered(r2, r3)
	}
	sortBitonic()
	r1, r2 = ordered(r1, r2) // completes a network that sorts any order
	r0, r3 = exchange(r0, swapped(r3))
	r1, r2 = exchange(r1, swapped(r2))
	sortBitonic()
	r0, r3 = exchange(exchange(evens(r0, r3), swapped(odds(r3, r0))))
	r1, r2 = exchange(exchange(evens(r1, r2), swapped(odds(r2, r1))))
	sortBitonic()
	rows[0], rows[1], rows[2], rows[3] = r0, r1, r2, r3
}

func ordered(a, b row) (low, high row) { return a.Min(b), a.Max(b) }

// exchange orders a and b, and then gathers the even lanes of both, and the odd.
func exchange(a, b row) (row, row) {
	low, high := a.Min(b), a.Max(b)
	return evens(low, high), odds(low, high)
}

func evens(a, b row) row { return simd.ConcatEven(a.BitsToInt32(), b.BitsToInt32()).ToBits() }
func odds(a, b row) row  { return simd.ConcatOdd(a.BitsToInt32(), b.BitsToInt32()).ToBits() }
func swapped(a row) row  { return simd.SwapAdjacent(a.BitsToInt32()).ToBits() }

// mergePairs takes sorted lanes. It leaves the lesser half of lanes 0 and 1 in lane 0, and the greater in lane 2. Those of
// lanes 2 and 3 go to lanes 1 and 3.
func mergePairs(rows []row) {
	start := raw.Start(rows)
	for i, j := 0, 16*len(rows)-16; i < j; i, j = i+16, j-16 {
		a, b := raw.At[row](start, i), raw.At[row](start, j)
		*a, *b = exchange(*a, swapped(*b))
	}
}

// mergeHalves takes two sorted lists, one in lanes 0 and 2 and the other in lanes 1 and 3. It leaves quarter q of all the gaps in laneOf(q).
func mergeHalves(rows []row) {
	start := raw.Start(rows)
	for i, j := 0, 16*len(rows)-16; i < j; i, j = i+16, j-16 {
		a, b := raw.At[row](start, i), raw.At[row](start, j)
		*a, *b = exchange(exchange(evens(*a, *b), swapped(odds(*b, *a))))
	}
}

// sumQuarters writes the prefix sums of the sorted gaps.
func sumQuarters(prefixSums []int64, rows []row) {
	to := raw.Start(prefixSums)
	offset := 0
	var sum int64
	for quarter := range laneCount {
		for i := 4 * laneOf(quarter); i < 16*len(rows); i += 64 {
			gaps := raw.At[[13]uint32](raw.Start(rows), i)
			sums := raw.At[[4]int64](to, offset)
			sum += int64(gaps[0])
			sums[0] = sum
			sum += int64(gaps[4])
			sums[1] = sum
			sum += int64(gaps[8])
			sums[2] = sum
			sum += int64(gaps[12])
			sums[3] = sum
			offset += 32
		}
	}
}
