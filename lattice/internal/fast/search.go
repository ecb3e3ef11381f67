package fast

// This file finds the cut of a long vector by branch and bound, without sorting all its gaps.
//
// One pass counts and sums the gaps in a histogram. That gives F exactly at the edges of each bin,
// and bounds F inside the bin (histogram.go). A bin is opened only if it could hold the winner.
// Its gaps are then gathered and searched in the same way, until few enough are left to sort (leaves.go).
//
//	gap      0 ──────────────────────────────────────── 1
//	bins     │ closed │ closed │  open  │ closed │ closed │    bound, prune
//	                          ╱          ╲                     gather or scatter
//	bins                     │ ·  │ open │ ·  │                bound, prune
//	                               leaf                        sort, and try each candidate

import (
	"math"
	"math/bits"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

const (
	// leafSize is the most gaps that are sorted rather than put in another histogram. Where many
	// bins stay open, histograms are not paying, and the limit rises to maxLeafSize.
	leafSize = 32
	// Gathering one bin costs a pass over the gaps. For more bins than this, one scatter is cheaper.
	maxGathers = 6
)

// search is the state of the search for one vector's cut.
type search struct {
	gapSum    int64 // Λ
	sumModM   int64 // m allows the k for which k + sumModM is a multiple of m
	curvature int64 // 1/2N, with curvatureBits more binary places than a gap

	// The nearest candidate so far, and its cut. k is 0 until there is one.
	best         sweep.Candidate
	k, gap, tied int64
}

// binBits returns log₂ of the number of bins for count gaps. It is at least bits.Len(count) − 9,
// so that the sum of a bin's gaps, measured from its low edge, fits in a tally.
func binBits(count int) int {
	length := bits.Len(uint(count))
	return max(4, min(length-3, length/2+3))
}

func (d *Decoder) initSearch(a *arena.Arena) {
	if d.size <= maxUnfilledLaneSize {
		return
	}
	maxBits := binBits(d.size)
	d.gaps = arena.Take[uint32](a, d.size)
	d.spare = arena.Take[uint32](a, d.size)
	d.tallies = arena.Take[uint64](a, 1<<maxBits)
	// A level that keeps its bins during the recursion uses up binBits of the gaps' 32 bits.
	// That limits how many bins are in use at once.
	d.bins = arena.Take[bin](a, (sweep.Bits/maxBits+3)*(1<<maxBits+2))
	d.leaves.init(a)
	d.search.curvature = 1 << (sweep.Bits - 1 + curvatureBits) / int64(d.size)
}

// findCutsBySearch reports whether ys is in range, and if so writes the cuts and the residues.
func (d *Decoder) findCutsBySearch(cuts []cut, residues []int32, ys []float64, divisor float64) bool {
	s := &d.search
	shift := uint(sweep.Bits - binBits(d.size))
	for v := range cuts {
		y := ys[v*d.size:][:d.size]
		sum, gapSum, ok := splitAndTally(d.gaps, d.spare, d.tallies, shift, y)
		if !ok {
			return false
		}
		s.gapSum = gapSum
		s.sumModM = int64(sweep.Mod(sum, d.m))
		s.k = 0
		d.searchTallied(d.gaps, d.spare, d.bins, prefix{}, 0, math.MaxUint32, shift)
		d.flushLeaves()

		whole, residue := sweep.Reduce(sum+s.k, d.size)
		cuts[v] = cut{shiftFor(y[0], s.gap, whole), float64(residue) / divisor, s.tied, s.gap}
		residues[v] = residue
	}
	return true
}

// sinceAllowed returns how far k is past the latest candidate that m allows. It is 0 if m allows k.
func (d *Decoder) sinceAllowed(k int64) int64 {
	k += d.search.sumModM
	return k - d.byM.quotient(k)*int64(d.m)
}

// untilAllowed returns how far it is from k to the next candidate that m allows, from 1 to m.
func (d *Decoder) untilAllowed(k int64) int64 { return int64(d.m) - d.sinceAllowed(k) }

// slopeAt returns N times the derivative of F − G at k.
func (d *Decoder) slopeAt(k int64) int64 {
	return (int64(d.size)-2*k)<<(sweep.Bits-1) - d.search.gapSum
}

// consider keeps the candidate that rounds up the prefix p, if it beats the best so far.
// gap and tied are those of its cut.
func (d *Decoder) consider(p prefix, gap, tied int64) {
	s := &d.search
	c := sweep.NewCandidate(int(p.k), d.size, s.gapSum, p.sum)
	if s.k != 0 {
		if order := c.Compare(s.best, d.size); order > 0 || order == 0 && p.k > s.k {
			return
		}
	}
	s.best = c
	s.k = p.k
	s.gap = gap
	s.tied = tied
}

// searchGaps searches the candidates whose cut is one of gaps. In sorted order, those gaps come
// straight after the prefix before. It may overwrite gaps, spare and bins.
func (d *Decoder) searchGaps(gaps, spare []uint32, bins []bin, before prefix) {
	if len(gaps) <= leafSize {
		d.addLeaf(gaps, before)
		return
	}
	low, high := minMax(gaps)
	if low != high {
		shift := uint(max(0, bits.Len32(high-low)-binBits(len(gaps))))
		tallies := d.tallies[:(high-low)>>shift+1]
		clear(tallies)
		tally(tallies, gaps, low, shift)
		d.searchTallied(gaps, spare, bins, before, low, high, shift)
		return
	}
	// Over equal gaps F is strictly concave, so only the first or the last candidate can win.
	count := int64(len(gaps))
	gap := int64(low)
	if first := d.untilAllowed(before.k); first <= count {
		last := count - d.sinceAllowed(before.k+count)
		d.consider(prefix{before.k + first, before.sum + first*gap}, gap, first*bit(first < count))
		d.consider(prefix{before.k + last, before.sum + last*gap}, gap, last*bit(last < count))
	}
}

// searchTallied is searchGaps for gaps in [low, high] that are already in d.tallies, in bins of width 1<<shift.
//
// It is linear in the worst case. Each level either keeps at most a quarter of the gaps, or uses
// up at least four of their 32 bits.
func (d *Decoder) searchTallied(gaps, spare []uint32, bins []bin, before prefix, low, high uint32, shift uint) {
	tallies := d.tallies[:(high-low)>>shift+1]
	count := int64(len(gaps))
	if first := d.untilAllowed(before.k); first <= count && first+int64(d.m) > count {
		d.searchOnlyCandidate(gaps, spare, bins, before, before.k+first, low, shift)
		return
	}

	h := histogram{bins[:len(tallies)+1], int64(low), int64(high), shift, d.slopeAt(before.k) / int64(d.size)}
	first, last, openCount := d.prune(&h, tallies, d.bound(&h, tallies, before))
	if openCount == 0 {
		return
	}

	// If the open bins are close together, one pass gathers them all.
	if kept := int(h.bins[last+1].k - h.bins[first].k); kept < len(gaps) && kept <= max(leafSize, len(gaps)/4) {
		d.searchGaps(d.gatherBins(&h, spare, gaps, first, last), gaps[:kept], bins, h.bins[first].prefix)
		return
	}

	scattered := openCount > maxGathers || h.maxOpenCount(first, last) > len(gaps)/4
	if scattered {
		cursors := tallies
		for i := range cursors {
			cursors[i] = uint64(h.bins[i].k - before.k)
		}
		scatter(spare[:len(gaps)], gaps, cursors, low, shift)
	}
	for i := first; i <= last; i++ {
		b := &h.bins[i]
		begin := b.k - before.k
		end := h.bins[i+1].k - before.k
		switch {
		case !b.open:
		case !scattered:
			d.searchGaps(d.gatherBins(&h, spare, gaps, i, i), spare[end-begin:][:end-begin], bins[len(h.bins):], b.prefix)
		case end-begin <= maxLeafSize:
			// Small bins share a leaf, since a leaf's fixed cost would be most of the cost of each.
			for i < last && h.bins[i+2].k-b.k <= leafSize {
				i++
			}
			d.addLeaf(spare[begin:h.bins[i+1].k-before.k], b.prefix)
		default:
			d.searchGaps(spare[begin:end], gaps[begin:end], bins[len(h.bins):], b.prefix)
		}
	}
}

// searchOnlyCandidate is searchTallied where m allows only candidate k, as in A_n. No bounds
// are needed, because the counts show which bin holds that candidate's cut.
func (d *Decoder) searchOnlyCandidate(gaps, spare []uint32, bins []bin, before prefix, k int64, low uint32, shift uint) {
	edge := int64(low)
	width := int64(1) << (shift & 63)
	tallies := d.tallies
	// Skip eight bins at a time, while their tallies can be added without losing the sum.
	for ; len(tallies) > 8; tallies = tallies[8:] {
		t := (*[8]uint64)(tallies)
		total := t[0] + t[1] + t[2] + t[3] + t[4] + t[5] + t[6] + t[7]
		if count := int64(total & countMask); count >= sumWrapsAt || before.k+count >= k {
			break
		}
		before = before.extend(total, edge)
		edge += 8 * width
	}
	for _, t := range tallies {
		next := before.extend(t, edge)
		if next.k < k {
			before = next
			edge += width
			continue
		}
		if kept := int(next.k - before.k); kept < len(gaps) {
			gather(spare[:kept+1], gaps, uint32(edge), uint32(min(width-1, math.MaxUint32-edge)), &d.gatherLists)
			gaps, spare = spare[:kept], gaps[:kept]
		}
		d.searchGaps(gaps, spare, bins, before)
		return
	}
}
