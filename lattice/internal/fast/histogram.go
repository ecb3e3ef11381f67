package fast

// This file decides which bins of search.go's histogram to open. Each bin gets a lower bound on F
// inside it. Any candidate gives an upper bound on the winner's F. A bin stays closed if its
// lower bound is above the least upper bound. docs/auto.md proves the bounds.

import (
	"math"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

const (
	// A tally lets one addition update a bin's count and its sum. The count is in the low
	// countBits, and the sum of the gaps, modulo 2^sumBits, is above it.
	countBits = 23
	countMask = 1<<countBits - 1
	sumBits   = 64 - countBits
	// sumWrapsAt is the least count at which a tally's sum can overflow.
	sumWrapsAt = 1 << (sumBits - sweep.Bits)
	// With up to fewCandidates, finding the bin of each is quicker than testing every bin.
	fewCandidates = 5
	curvatureBits = 24
	// noCandidate is the upper bound from a bin that holds no candidate.
	noCandidate = math.MaxInt64
)

// prefix is the k smallest gaps. Their sum is G(k).
type prefix struct{ k, sum int64 }

// extend returns p with the next bin added, given that bin's tally and its low edge.
func (p prefix) extend(tally uint64, edge int64) prefix {
	count := int64(tally & countMask)
	sum := int64(tally >> countBits)
	if count >= sumWrapsAt {
		// The part of the sum above the low edge always fits, so it restores the lost bits.
		sum = count*edge + (sum-count*edge)&(1<<sumBits-1)
	}
	return prefix{p.k + count, p.sum + sum}
}

type bin struct {
	prefix     // the gaps below this bin
	lowerBound int64
	open       bool
}

const binBytes = int(unsafe.Sizeof(bin{}))

// histogram has bins of width 1<<shift that cover [low, high], and then an empty bin that marks the end.
type histogram struct {
	bins      []bin
	low, high int64
	shift     uint
	slope     int64 // the derivative of F − G at the first bin
}

// lowEdge returns the least gap that falls in bin i.
func (h *histogram) lowEdge(i int) int64 { return h.low + int64(i)<<(h.shift&63) }

// highEdge returns the greatest gap that falls in bin i.
func (h *histogram) highEdge(i int) int64 { return min(h.lowEdge(i+1)-1, h.high) }

// maxOpenCount returns the most gaps in any open bin from first to last.
func (h *histogram) maxOpenCount(first, last int) (count int) {
	for i := first; i <= last; i++ {
		count = max(count, int((h.bins[i+1].k-h.bins[i].k)*bit(h.bins[i].open)))
	}
	return count
}

// gatherBins copies the gaps of bins first to last to the start of dst, and returns them.
func (d *Decoder) gatherBins(h *histogram, dst, gaps []uint32, first, last int) []uint32 {
	count := h.bins[last+1].k - h.bins[first].k
	gather(dst[:count+1], gaps, uint32(h.lowEdge(first)), uint32(h.highEdge(last)-h.lowEdge(first)), &d.gatherLists)
	return dst[:count]
}

// quadraticPart returns the change in F − G over j candidates, with an error below 2.5·j.
func quadraticPart(j, slope, curvature int64) int64 { return j * (slope - j*curvature>>curvatureBits) }

// bound fills in h.bins from their tallies, and returns a bin near to where F is least.
// All bounds leave out the value of F − G at the histogram's start.
func (d *Decoder) bound(h *histogram, tallies []uint64, before prefix) int {
	const indexMask = 1<<16 - 1
	bins := h.bins[:len(tallies)+1]
	quarterWidth := (int64(1)<<(h.shift&63) + 3) >> 2
	slope := h.slope
	curvature := d.search.curvature
	seen := int64(0)
	sum := before.sum
	startF := before.sum
	// least is the least F at the end of a bin, with its low bits replaced by that bin's index.
	least := int64(math.MaxInt64)
	bins[0].prefix = before
	for i, t := range tallies {
		pair := raw.At[[2]bin](raw.Start(bins), i*binBytes)
		count := int64(t & countMask)
		if count < sumWrapsAt {
			sum += int64(t >> countBits)
		} else {
			sum = pair[0].extend(t, h.lowEdge(i)).sum
		}
		seen += count
		endF := quadraticPart(seen, slope, curvature) + sum
		pair[0].lowerBound = min(startF, endF) - count*quarterWidth
		pair[1].k = before.k + seen
		pair[1].sum = sum
		pair[0].open = false
		startF = endF
		least = min(least, endF&^indexMask|int64(i))
	}
	return int(least & indexMask)
}

// upperBound returns an upper bound on F at the last candidate in bin i, or noCandidate.
func (d *Decoder) upperBound(h *histogram, i int) int64 {
	pair := raw.At[[2]bin](raw.Start(h.bins), i*binBytes)
	origin := h.bins[0].k
	// That candidate leaves out this many of the bin's gaps, each at least the low edge.
	leftOut := d.sinceAllowed(pair[1].k)
	if leftOut >= pair[1].k-pair[0].k {
		return noCandidate
	}
	roundingError := 5*(h.bins[len(h.bins)-1].k-origin) + 1 // of quadraticPart, in both bounds
	return quadraticPart(pair[1].k-origin-leftOut, h.slope, d.search.curvature) + pair[1].sum - leftOut*h.lowEdge(i) + roundingError
}

// shortlist returns the indices of the bins that hold a candidate and might hold the winner, and the
// least upper bound that it found. The indices are stored in buffer, which has an entry for each
// bin. promising is a bin near to where F is least.
func (d *Decoder) shortlist(h *histogram, buffer []uint64, promising int) (indices []uint64, upper int64) {
	bins := h.bins
	end := bins[len(buffer)].k
	count := 0
	nextAllowed := func(k int64) int64 { return k + d.untilAllowed(k) }
	upper = noCandidate / 2
	if end-bins[0].k <= fewCandidates*int64(d.m) {
		k := nextAllowed(bins[0].k)
		for i := 0; k <= end; i++ {
			for raw.At[bin](raw.Start(bins), (i+1)*binBytes).k < k {
				i++
			}
			buffer[count] = uint64(i)
			count++
			k = nextAllowed(bins[i+1].k)
		}
	} else {
		// The first upper bound comes from the first candidate after the promising bin starts,
		// or from the last candidate if there is none after.
		k := min(nextAllowed(bins[promising].k), end-d.sinceAllowed(end))
		for bins[promising].k >= k {
			promising--
		}
		for bins[promising+1].k < k {
			promising++
		}
		upper = d.upperBound(h, promising)
		for i := range buffer {
			*raw.At[uint64](raw.Start(buffer), 8*count) = uint64(i)
			count += int(bit(raw.At[bin](raw.Start(bins), i*binBytes).lowerBound <= upper))
		}
	}

	indices = buffer[:0]
	nextK := int64(0) // a bin that ends before this holds no candidate that is yet to be seen
	for _, i := range buffer[:count] {
		binEnd := raw.At[bin](raw.Start(bins), int(i+1)*binBytes).k
		if binEnd < nextK {
			continue
		}
		nextK = nextAllowed(binEnd)
		if bound := d.upperBound(h, int(i)); bound != noCandidate {
			upper = min(upper, bound)
			indices = buffer[:len(indices)+1]
			indices[len(indices)-1] = i
		}
	}
	return indices, upper
}

// prune marks the bins that must be opened. It returns the first and the last of them, and their
// number. It overwrites buffer.
func (d *Decoder) prune(h *histogram, buffer []uint64, promising int) (first, last, openCount int) {
	first = len(h.bins)
	last = -1
	indices, upper := d.shortlist(h, buffer, promising)
	for _, index := range indices {
		i := int(index)
		b := &h.bins[i]
		// Once a scatter is certain, opening a small bin costs less than examining it.
		isCheap := openCount > maxGathers && h.bins[i+1].k-b.k <= leafSize
		if b.lowerBound <= upper && (isCheap || d.mustOpen(h, i, upper)) {
			b.open = true
			first = min(first, i)
			last = i
			openCount++
		}
	}
	return first, last, openCount
}

// mustOpen reports whether a candidate strictly inside bin i could win, by a second lower bound.
// A candidate at the very end of the bin is known exactly, so mustOpen considers that one itself.
func (d *Decoder) mustOpen(h *histogram, i int, upper int64) bool {
	begin := h.bins[i].prefix
	end := h.bins[i+1].prefix
	low := h.lowEdge(i)
	high := h.highEdge(i)
	first := begin.k + d.untilAllowed(begin.k)
	last := end.k - d.sinceAllowed(end.k)
	if last == end.k {
		d.consider(end, high, 0)
		last -= int64(d.m)
	}
	if first > last {
		return false
	}
	// G lies above a line through the start of the bin, and above another through its end. With
	// either line in place of G, F is concave, and so is least at the first or the last candidate.
	origin := h.bins[0].k
	atFirst := quadraticPart(first-origin, h.slope, d.search.curvature)
	atLast := quadraticPart(last-origin, h.slope, d.search.curvature)
	fromBegin := begin.sum + min(atFirst+(first-begin.k)*low, atLast+(last-begin.k)*low)
	fromEnd := end.sum + min(atFirst-(end.k-first)*high, atLast-(end.k-last)*high)
	return max(fromBegin, fromEnd) <= upper
}
