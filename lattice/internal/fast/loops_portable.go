//go:build !(go1.27 && goexperiment.simd && (wasm || amd64 || arm64))

package fast

// This file has the loops that touch every coordinate, without SIMD. Its comments also
// describe their twins in loops_simd.go.
//
// A coordinate's lag is y₁ − yᵢ in fixed point. The lag's fraction is the gap, and its integer
// part is minus the integer that the sweep starts from, up to a constant that all coordinates share.

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

const (
	laneCount = 1
	// Up to maxLaneSize coordinates, the sorting network beats the histogram. Up to
	// maxUnfilledLaneSize it does so even if there are too few vectors to fill the lanes.
	maxLaneSize         = 49
	maxUnfilledLaneSize = maxLaneSize
	// Up to maxSingleSize, single.go takes a lone vector. With one lane there is no need to spread it.
	maxSingleSize = maxScalarSize
)

func (*Decoder) sumSpread(*float64) (int64, bool) { panic("a lone vector fills the only lane") }

// row holds one gap for each lane of a group.
type row uint32

func (a row) Min(b row) row { return min(a, b) }
func (a row) Max(b row) row { return max(a, b) }

// splitLanes writes the gaps of each vector to its group of height rows, and the sum of its lags to
// lagSums. It reports whether ys is in range.
func splitLanes(rows []row, lagSums []int64, ys []float64, size, height int) bool {
	var differences int64
	for v := range lagSums {
		y := ys[v*size:][:size]
		gaps := rows[v*height:][:height]
		first := sweep.Fixed(y[0])
		lagSum := int64(0)
		differences |= first ^ fixedZero()
		for i, value := range y[1:] {
			fixed := sweep.Fixed(value)
			differences |= fixed ^ fixedZero()
			lagSum += first - fixed
			gaps[i] = row(first - fixed)
		}
		for i := size - 1; i < height; i++ {
			gaps[i] = math.MaxUint32
		}
		lagSums[v] = lagSum
	}
	return inRange(differences)
}

// sumLanes writes G(0) to G(size) for each sorted vector. After them comes a sentinel, which
// makes the gap after the last unequal to any real one.
func sumLanes(prefixSums []int64, rows []row, size, height int) {
	for ; len(rows) > 0; prefixSums, rows = prefixSums[size+2:], rows[height:] {
		var sum int64
		prefixSums[0] = 0
		prefixSums[1] = 0
		prefixSums[size+1] = -1
		sums := prefixSums[2 : size+1]
		for i, gap := range rows[:len(sums)] {
			sum += int64(gap)
			sums[i] = sum
		}
	}
}

// splitAndTally writes the gaps of y, and tallies them in bins of width 1<<shift. It returns Σu,
// the sum of the gaps, and whether y is in range. The second argument is scratch for the SIMD version.
func splitAndTally(gaps, _ []uint32, tallies []uint64, shift uint, y []float64) (sum, gapSum int64, ok bool) {
	gaps = gaps[:len(y)]
	first := sweep.Fixed(y[0])
	var differences int64
	var lagSum int64
	from := raw.Start(y)
	to := raw.Start(gaps)
	i := 0
	for ; i+2 <= len(y); i += 2 {
		a := sweep.Fixed(*raw.At[float64](from, i*8))
		b := sweep.Fixed(*raw.At[float64](from, i*8+8))
		differences |= (a ^ fixedZero()) | (b ^ fixedZero())
		lagA := first - a
		lagB := first - b
		*raw.At[uint32](to, i*4) = uint32(lagA)
		*raw.At[uint32](to, i*4+4) = uint32(lagB)
		sum = sum - lagA>>sweep.Bits - lagB>>sweep.Bits
		lagSum = lagSum + lagA + lagB
	}
	if i < len(y) {
		fixed := sweep.Fixed(y[i])
		differences |= fixed ^ fixedZero()
		lag := first - fixed
		gaps[i] = uint32(lag)
		sum -= lag >> sweep.Bits
		lagSum += lag
	}
	clear(tallies)
	tally(tallies, gaps, 0, shift)
	return sum, lagSum + sum<<sweep.Bits, inRange(differences)
}

// supported reports whether this processor can run these loops.
func supported() bool { return true }

// add rounds at most proofBlock coordinates. biasedShift is sweep.GridBias plus the shift that makes a floor round.
func (r *rounding) add(y []float64, biasedShift float64) {
	var integerSum int64
	var sum int64
	var squares int64
	integerBits := r.integerBits
	least := r.least
	greatest := r.greatest
	for _, value := range y {
		fixed := int64(math.Float64bits(value + biasedShift))
		integer := (fixed-fixedZero())>>sweep.Bits + maxProofInteger
		err := int64(uint32(fixed)) - sweep.One/2
		integerSum += integer
		integerBits |= integer
		least = min(least, err)
		greatest = max(greatest, err)
		sum += err
		squares += err * err >> 16
	}
	*r = rounding{r.integerSum + integerSum, integerBits, least, greatest, r.sum + float64(sum), r.squares + float64(squares)*(1<<16)}
}

// minMax returns the least and the greatest of four or more gaps.
func minMax(gaps []uint32) (low, high uint32) {
	low = math.MaxUint32
	for _, gap := range gaps {
		low = min(low, gap)
		high = max(high, gap)
	}
	return low, high
}

// gather copies the gaps in [low, low+width] to dst, which needs one element to spare.
func gather(dst, gaps []uint32, low, width uint32, _ *gatherLists) {
	count := 0
	for ; len(gaps) >= 4; gaps = gaps[4:] {
		count = keepIfWithin(dst, count, gaps[0], low, width)
		count = keepIfWithin(dst, count, gaps[1], low, width)
		count = keepIfWithin(dst, count, gaps[2], low, width)
		count = keepIfWithin(dst, count, gaps[3], low, width)
	}
	for _, gap := range gaps {
		count = keepIfWithin(dst, count, gap, low, width)
	}
}

type gatherLists struct{}

// writePoints writes the point of each cut that is not tied, and reports whether any cut is tied.
func writePoints(xs, ys []float64, cuts []cut, size int, _ bool) (anyTied bool) {
	for v := range cuts {
		c := &cuts[v]
		if c.tied != 0 {
			anyTied = true
			continue
		}
		x := xs[v*size:][:size]
		y := ys[v*size:][:size]
		mean := c.mean
		// The floor is taken in integers, because math.Floor is not an instruction on every processor.
		shift := int64((c.shift+sweep.GridBias)*sweep.One) - fixedZero()
		point := func(value float64) float64 { return float64((sweep.Fixed(value)+shift)>>sweep.Bits) - mean }
		i := 0
		for ; i+4 <= size; i += 4 {
			to := raw.At[[4]float64](raw.Start(x), i*8)
			from := raw.At[[4]float64](raw.Start(y), i*8)
			to[0], to[1], to[2], to[3] = point(from[0]), point(from[1]), point(from[2]), point(from[3])
		}
		for ; i < size; i++ {
			x[i] = point(y[i])
		}
	}
	return anyTied
}
