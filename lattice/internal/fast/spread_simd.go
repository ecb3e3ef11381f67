//go:build go1.27 && goexperiment.simd && (wasm || amd64 || arm64)

package fast

// This file sorts the gaps of a lone vector, which in a group would leave three lanes idle. It spreads them over the four
// lanes and sorts each. Two bitonic merges then leave a quarter of the sorted order in each lane.

import (
	"math"
	"simd/archsimd"

	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
	"github.com/coxeter-lattice/coxeter/lattice/internal/simd"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// sumSpread does the work of splitLanes, sortLanes and sumLanes for the one vector y.
func (d *Decoder) sumSpread(y []float64) bool {
	rows := d.rows[:spreadRowsFor(len(y))]
	lagSum, ok := splitSpread(rows, y)
	d.totals[0] = lagSum
	sortLanes(rows, len(rows), d.spreadMerges)
	mergePairs(rows)
	sortLanes(rows, len(rows), d.spreadMerges)
	mergeHalves(rows)
	sortLanes(rows, len(rows), d.spreadMerges)
	sumQuarters(d.prefixSums, rows, len(y))
	return ok
}

// splitSpread writes the gaps of all but y's first coordinate, and then padding. It returns the sum of the lags, and whether y is in range.
func splitSpread(rows []row, y []float64) (lagSum int64, ok bool) {
	gridBias := archsimd.BroadcastFloat64x2(sweep.GridBias)
	first := sweep.Fixed(y[0])
	firsts := archsimd.BroadcastUint64x2(uint64(first))
	differences := firsts.Xor(gridBias.ToBits())
	lagSums := archsimd.BroadcastUint64x2(0)
	from := raw.Start(y)
	fullRows := (len(y) - 1) >> 2
	for i := range rows[:fullRows] {
		a := fixedAt(from, 32*i+8, gridBias)
		b := fixedAt(from, 32*i+24, gridBias)
		differences = differences.Or(a.Xor(gridBias.ToBits()).Or(b.Xor(gridBias.ToBits())))
		a, b = firsts.Sub(a), firsts.Sub(b)
		lagSums = lagSums.Add(a.Add(b))
		rows[i] = simd.ConcatEven(asI32x4(a), asI32x4(b)).ToBits()
	}
	for i := fullRows; i < len(rows); i++ {
		rows[i] = archsimd.BroadcastUint32x4(math.MaxUint32)
	}
	lagSum = int64(lagSums.GetElem(0) + lagSums.GetElem(1))
	difference := orLanes(differences)
	for i := 4*fullRows + 1; i < len(y); i++ {
		fixed := sweep.Fixed(y[i])
		difference |= fixed ^ fixedZero()
		lagSum += first - fixed
		*raw.At[uint32](raw.Start(rows), 4*(i-1)) = uint32(first - fixed)
	}
	return lagSum, inRange(difference)
}

func evens(a, b row) row { return simd.ConcatEven(a.BitsToInt32(), b.BitsToInt32()).ToBits() }
func odds(a, b row) row  { return simd.ConcatOdd(a.BitsToInt32(), b.BitsToInt32()).ToBits() }
func swapped(a row) row  { return simd.SwapAdjacent(a.BitsToInt32()).ToBits() }

// mergePairs takes sorted lanes. It leaves the lesser half of lanes 0 and 1 in lane 0, and the greater in lane 2. Those of
// lanes 2 and 3 go to lanes 1 and 3.
func mergePairs(rows []row) {
	start := raw.Start(rows)
	for i, j := 0, 16*len(rows)-16; i < j; i, j = i+16, j-16 {
		up := *raw.At[row](start, i)
		down := swapped(*raw.At[row](start, j))
		low := up.Min(down)
		high := up.Max(down)
		*raw.At[row](start, i), *raw.At[row](start, j) = evens(low, high), odds(low, high)
	}
}

// mergeHalves takes two sorted lists, one in lanes 0 and 2 and the other in lanes 1 and 3. It leaves quarter q of all the gaps in laneOf(q).
func mergeHalves(rows []row) {
	start := raw.Start(rows)
	for i, j := 0, 16*len(rows)-16; i < j; i, j = i+16, j-16 {
		a := *raw.At[row](start, i)
		b := *raw.At[row](start, j)
		up := evens(a, b)
		down := swapped(odds(b, a))
		low := up.Min(down)
		high := up.Max(down)
		a, b = evens(low, high), odds(low, high)
		low, high = a.Min(b), a.Max(b)
		*raw.At[row](start, i), *raw.At[row](start, j) = evens(low, high), odds(low, high)
	}
}

// sumQuarters writes the prefix sums of a group's first vector, as sumLanes does. It also sums the padding, for which prefixSums has room.
func sumQuarters(prefixSums []int64, rows []row, size int) {
	prefixSums = prefixSums[:laneCount*(laneCount*len(rows)+3)]
	to := raw.Start(prefixSums)
	offset := 2 * prefixStride
	var sum int64
	for quarter := range laneCount {
		for i := 4 * laneOf(quarter); i < 16*len(rows); i += 64 {
			gaps := raw.At[[13]uint32](raw.Start(rows), i)
			sums := raw.At[[13]int64](to, offset)
			sum += int64(gaps[0])
			sums[0] = sum
			sum += int64(gaps[4])
			sums[4] = sum
			sum += int64(gaps[8])
			sums[8] = sum
			sum += int64(gaps[12])
			sums[12] = sum
			offset += 4 * prefixStride
		}
	}
	prefixSums[0], prefixSums[laneCount], prefixSums[laneCount*(size+1)] = 0, 0, -1
}
