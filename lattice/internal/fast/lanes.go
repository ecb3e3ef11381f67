package fast

// This file finds the cuts of short vectors, with no branch that depends on their values.
//
// A group is laneCount vectors side by side, one in each SIMD lane. A row of the group holds one
// gap from each vector. The first coordinate's gap is always 0, so it needs no row. A sorting
// network compares whole rows, and so sorts every lane at once. With N = 4:
//
//	             splitLanes            sortLanes          sumLanes
//	vector       a   b   c   d         a   b   c   d      a    b    c    d
//	row 0       .1  .7  .3  .5        .1  .2  .3  .4     .1   .2   .3   .4    G(2)
//	row 1       .8  .2  .6  .9        .4  .5  .3  .5     .5   .7   .6   .9    G(3)
//	row 2       .4  .5  .3  .4        .8  .7  .6  .9    1.3  1.4  1.2  1.8    G(4)
//	padding    max max max max       max max max max
//
// chooseCandidates then scores each k that m allows, and makeCuts turns each winner into a cut.
// Each stage finishes the whole tile before the next begins, which gives the processor
// independent work to overlap.

import (
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

func (d *Decoder) initLanes(tile int, a *arena.Arena) {
	if d.size > maxLaneSize {
		return
	}
	groups := (tile + laneCount - 1) / laneCount
	d.rows = arena.Take[row](a, groups*rowsFor(d.size))
	d.prefixSums = arena.Take[int64](a, groups*laneCount*(d.size+2))
	d.totals = arena.Take[int64](a, groups*laneCount)
	d.merges = mergesFor(rowsFor(d.size), a)
}

func mergesFor(height int, a *arena.Arena) []merge {
	bands := height / bandRows
	merges := arena.Take[merge](a, bands*bands/2)
	if a.Exhausted() {
		return nil
	}
	return merges[:planMerges(merges, bands)]
}

// findCutsInLanes reports whether ys is in range, and if so writes the cuts and the residues.
func (d *Decoder) findCutsInLanes(cuts []cut, residues []int32, ys []float64, divisor float64) bool {
	groups := (len(cuts) + laneCount - 1) / laneCount
	height := rowsFor(d.size)
	rows := d.rows[:groups*height]
	if !splitLanes(rows, d.totals[:groups*laneCount], ys, d.size, height) {
		return false
	}
	sortLanes(rows, height, d.merges)
	sumLanes(d.prefixSums[:groups*laneCount*(d.size+2)], rows, d.size, height)
	d.chooseCandidates(len(cuts))
	d.makeCuts(cuts, residues, ys, divisor)
	return true
}

const (
	// kBits is how many low bits of a score hold its k.
	kBits = 10
	kMask = 1<<kBits - 1
	// positiveBias is added to each uᵢ to keep Σu positive, as a divider needs.
	positiveBias = 1 << 19
	// prefixStride is the number of bytes from a vector's G(k) to its G(k+1).
	prefixStride = laneCount * 8
)

// prefixOffset returns the byte offset of vector v's G(0) among the prefix sums.
func prefixOffset(v, size int) int {
	lane := v & (laneCount - 1)
	return ((v-lane)*(size+2) + lane) * 8
}

// countEqualGaps returns how many of the k smallest gaps are equal to gap, which is the largest
// of them. prefixSum points to G(k), which is stride bytes after G(k−1).
func countEqualGaps(prefixSum unsafe.Pointer, stride int, k, gap int64) (count int64) {
	for count < k && *raw.At[int64](prefixSum, 0)-*raw.At[int64](prefixSum, -int(count+1)*stride) == (count+1)*gap {
		count++
	}
	return count
}

// score returns N·F(k) in fixed point, with k appended as its low bits. So the least
// score belongs to the nearest candidate, and among ties to the one with the least k.
func score(k, size, slope, prefixSum int64) int64 {
	return k*(slope-k<<(sweep.Bits-1+kBits)) + size*prefixSum<<kBits
}

// scoreSlope returns the coefficient of k in score.
func scoreSlope(size, gapSum int64) int64 { return (size<<(sweep.Bits-1)-gapSum)<<kBits + 1 }

// chooseCandidates finds each vector's nearest candidate. It overwrites the vector's entry
// in d.totals with the biased Σu that the sweep starts from, and the winner's k as its low bits.
func (d *Decoder) chooseCandidates(count int) {
	size := int64(d.size)
	m := int64(d.m)
	byM := d.byM
	prefixSums := raw.Start(d.prefixSums)
	totals := d.totals[:count]
	weight := size << kBits
	stride := m * prefixStride
	secondDifference := m * m << (sweep.Bits + kBits)
	for v := range totals {
		own := prefixOffset(v, int(size))
		gapSum := *raw.At[int64](prefixSums, own+int(size)*prefixStride)
		sum := (gapSum-totals[v])>>sweep.Bits + size*positiveBias
		slope := scoreSlope(size, gapSum)
		k := (byM.quotient(sum)+1)*m - sum // the first that m allows
		// Apart from G, a score is quadratic in k, so finite differences can update it.
		quadratic := score(k, size, slope, 0)
		difference := score(k+m, size, slope, 0) - quadratic
		best := int64(1<<63 - 1)
		first := unsafe.Add(prefixSums, own+int(k)*prefixStride)
		lastOffset := (size - k) * prefixStride
		for offset := int64(0); ; {
			best = min(best, quadratic+*raw.At[int64](first, int(offset))*weight)
			offset += stride
			if offset > lastOffset {
				break
			}
			quadratic += difference
			difference -= secondDifference
		}
		totals[v] = sum<<kBits | best&kMask
	}
}

// makeCuts turns the winners of chooseCandidates into cuts.
func (d *Decoder) makeCuts(cuts []cut, residues []int32, ys []float64, divisor float64) {
	size := int64(d.size)
	bySize := d.bySize
	prefixSums := raw.Start(d.prefixSums)
	totals := d.totals[:len(cuts)]
	vectors := raw.Start(ys)
	residues = residues[:len(cuts)]
	for v := range cuts {
		k := totals[v] & kMask
		sum := totals[v]>>kBits + k
		// This is sweep.Reduce, without its division.
		whole := bySize.quotient(sum + (size-1)>>1)
		residue := sum - whole*size

		previous := prefixOffset(v, int(size)) + int(k-1)*prefixStride
		prefixSum := *raw.At[int64](prefixSums, previous+prefixStride)
		gap := prefixSum - *raw.At[int64](prefixSums, previous)
		nextGap := *raw.At[int64](prefixSums, previous+2*prefixStride) - prefixSum

		c := &cuts[v]
		c.shift = shiftFor(*raw.At[float64](vectors, v*int(size)*8), gap, whole-positiveBias)
		c.mean = float64(residue) / divisor
		c.tied = 0
		c.gap = gap
		if gap == nextGap {
			c.tied = countEqualGaps(unsafe.Add(prefixSums, previous+prefixStride), prefixStride, k, gap)
		}
		residues[v] = int32(residue)
	}
}
