package fast

import (
	"math"
	"math/bits"

	"github.com/coxeter-lattice/coxeter/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// Large vectors: bound, then look closely. With Λ the sum of all gaps and G(k)
// that of the k smallest, half the distance to candidate k is a constant plus
//
//	F(k) = k(N−k)/2N − kΛ/N + G(k).
//
// A histogram gives G at the ends of each cell, and bounds it in between. Only
// the cells that can still win are opened, and searched in the same way.
// docs/performance.md proves the bounds.

const (
	// leafSize is the most gaps that are sorted rather than narrowed. Where many
	// cells stay open narrowing is not paying, and the limit is maxLeaf.
	leafSize = 32
	// Gathering a cell costs a pass over the gaps, so beyond maxGathers one scatter is cheaper.
	maxGathers = 6
	// A tally is a cell's count in the low countBits, under its sum mod 2^41.
	countBits = 23
	sumBits   = 64 - countBits
	// curveBits is the number of extra binary places in search.curve.
	curveBits = 24
	// closed is the floor of a cell that cannot hold the winner.
	closed = math.MaxInt64
)

// search is the state of the search for one vector's cut.
type search struct {
	total  int64 // Λ
	offset int64 // m allows the k with (k + offset) mod m = 0
	curve  int64 // 1/2N

	best         sweep.Candidate
	k, gap, tied int64
}

// rank is a place in the sorted gaps: k of them, with sum G(k), come before it.
type rank struct{ k, sum int64 }

// cell is the start of a histogram cell, and a lower bound on F inside it.
type cell struct {
	rank
	floor int64
}

// histogram describes cells of width 1<<shift that cover
// [low, high]. A last, empty cell marks the end.
type histogram struct {
	cells     []cell
	low, high int64
	shift     uint
	// slope is the derivative of F − G at the first cell.
	slope int64
}

// cellBits returns log₂ of the number of cells for count gaps. It is at least
// bits.Len(count) − 9, so a cell's sum above its lower edge fits in sumBits.
func cellBits(count int) int {
	length := bits.Len(uint(count))
	return max(3, min(length-3, length/2+3))
}

func (d *Decoder) initBound(a *arena.Arena) {
	if d.size <= maxLoneLaneSize {
		return
	}
	most := cellBits(d.size)
	d.gaps = arena.Take[uint32](a, d.size)
	d.spare = arena.Take[uint32](a, d.size)
	d.tallies = arena.Take[uint64](a, 1<<most)
	// A level that keeps its cells while it recurses uses up their bits of the gaps.
	d.cells = arena.Take[cell](a, (sweep.Bits/most+3)*(1<<most+2))
	d.leaves.init(a)
	d.search.curve = 1 << (sweep.Bits - 1 + curveBits) / int64(d.size)
}

// cutBounded finds the cuts of large vectors.
func (d *Decoder) cutBounded(cuts []cut, residues []int32, ys []float64, divisor float64) bool {
	s := &d.search
	for v := range cuts {
		y := ys[v*d.size:][:d.size]
		sum, total, ok := split(d.gaps, y)
		if !ok {
			return false
		}
		s.total, s.offset, s.k = total, int64(sweep.Mod(sum, d.m)), 0
		d.narrow(d.gaps, d.spare, d.cells, rank{}, 0, math.MaxUint32)
		d.scanLeaves()

		whole, residue := sweep.Reduce(sum+s.k, d.size)
		cuts[v] = cut{shiftFor(y[0], s.gap, whole), float64(residue) / divisor, s.tied, s.gap}
		residues[v] = residue
	}
	return true
}

// overshoot returns how far k lies past the last candidate that m allows.
func (d *Decoder) overshoot(k int64) int64 {
	k += d.search.offset
	return k - d.byM.quotient(k)*int64(d.m)
}

// consider compares the candidate at r, which rounds up to gap, with the best so far.
func (d *Decoder) consider(r rank, gap, tied int64) {
	s := &d.search
	c := sweep.At(int(r.k), d.size, s.total, r.sum)
	if s.k != 0 {
		if excess := c.Excess(s.best, d.size); excess > 0 || excess == 0 && r.k > s.k {
			return
		}
	}
	s.best, s.k, s.gap, s.tied = c, r.k, gap, tied
}

// visit searches the candidates whose last gap is one of gaps, which come after
// from in sorted order. It may overwrite gaps, spare and cells.
func (d *Decoder) visit(gaps, spare []uint32, cells []cell, from rank) {
	if len(gaps) <= leafSize {
		d.addLeaf(gaps, from)
		return
	}
	low, high := extremes(gaps)
	if low != high {
		d.narrow(gaps, spare, cells, from, low, high)
		return
	}
	// Over equal gaps F is strictly concave, so only its ends can win.
	count, gap := int64(len(gaps)), int64(low)
	if first := int64(d.m) - d.overshoot(from.k); first <= count {
		last := count - d.overshoot(from.k+count)
		d.consider(rank{from.k + first, from.sum + first*gap}, gap, first*bit(first < count))
		d.consider(rank{from.k + last, from.sum + last*gap}, gap, last*bit(last < count))
	}
}

// narrow is visit for many gaps, all in [low, high].
//
// It is linear in the worst case: each level either keeps at most a quarter of
// the gaps, or uses up at least three of their 32 bits.
func (d *Decoder) narrow(gaps, spare []uint32, cells []cell, from rank, low, high uint32) {
	shift := uint(max(0, bits.Len32(high-low)-cellBits(len(gaps))))
	tallies := d.tallies[:(high-low)>>shift+1]
	clear(tallies)
	tally(tallies, gaps, low, shift)

	size := int64(d.size)
	h := histogram{cells[:len(tallies)+1], int64(low), int64(high), shift, ((size-2*from.k)<<(sweep.Bits-1) - d.search.total) / size}
	first, last, open := d.prune(&h, d.bound(&h, tallies, from))
	if open == 0 {
		return
	}

	if kept := int(h.cells[last+1].k - h.cells[first].k); kept < len(gaps) && kept <= max(leafSize, len(gaps)/4) {
		d.visit(h.gather(spare, gaps, first, last), gaps[:kept], cells, h.cells[first].rank)
		return
	}

	scattered := open > maxGathers || h.fullest(first, last) > len(gaps)/4
	if scattered {
		for i := range tallies {
			tallies[i] = uint64(h.cells[i].k - from.k)
		}
		scatter(spare[:len(gaps)], gaps, tallies, low, shift)
	}
	for i := first; i <= last; i++ {
		c := &h.cells[i]
		switch begin, end := c.k-from.k, h.cells[i+1].k-from.k; {
		case c.floor == closed:
		case !scattered:
			d.visit(h.gather(spare, gaps, i, i), spare[end-begin:][:end-begin], cells[len(h.cells):], c.rank)
		case end-begin <= maxLeaf:
			d.addLeaf(spare[begin:end], c.rank)
		default:
			d.visit(spare[begin:end], gaps[begin:end], cells[len(h.cells):], c.rank)
		}
	}
}

// gather returns the gaps of cells first to last, copied to the start of dst.
func (h *histogram) gather(dst, gaps []uint32, first, last int) []uint32 {
	kept := h.cells[last+1].k - h.cells[first].k
	gather(dst[:kept+1], gaps, uint32(h.edge(first)), uint32(h.top(last)-h.edge(first)))
	return dst[:kept]
}

// fullest returns the most gaps in any open cell from first to last.
func (h *histogram) fullest(first, last int) (most int) {
	for i := first; i <= last; i++ {
		most = max(most, int((h.cells[i+1].k-h.cells[i].k)*bit(h.cells[i].floor != closed)))
	}
	return most
}

// edge returns the least gap that falls in cell i.
func (h *histogram) edge(i int) int64 { return h.low + int64(i)<<(h.shift&63) }

// top returns the greatest gap that falls in cell i.
func (h *histogram) top(i int) int64 { return min(h.edge(i+1)-1, h.high) }

// smooth returns the change in F − G over j steps, with an error below 2.5·j.
func smooth(j, slope, curve int64) int64 { return j * (slope - j*curve>>curveBits) }

// bound fills in h.cells, and returns a ceiling: a cell whose floor is above it
// holds no winner. Both are relative to F(from.k) − from.sum.
func (d *Decoder) bound(h *histogram, tallies []uint64, from rank) (ceiling int64) {
	cells := h.cells[:len(tallies)+1]
	width, slope, curve := int64(1)<<(h.shift&63), h.slope, d.search.curve
	edge, here, before := h.low, from, from.sum
	ceiling = closed / 2
	for i, t := range tallies {
		count := int64(t & (1<<countBits - 1))
		c := &cells[i]
		c.rank = here
		here.k += count
		here.sum += count*edge + (int64(t>>countBits)-count*edge)&(1<<sumBits-1)

		after := smooth(here.k-from.k, slope, curve) + here.sum
		floor := min(before, after) - count*width>>2
		// The last candidate lacks over gaps of this cell, each at least edge.
		over := d.overshoot(here.k)
		top := smooth(here.k-from.k-over, slope, curve) + here.sum - over*edge
		if over >= count {
			floor, top = closed, closed
		}
		c.floor, ceiling = floor, min(ceiling, top)
		edge, before = edge+width, after
	}
	cells[len(tallies)].rank = here
	return ceiling + 5*(here.k-from.k) + 1 // room for the errors of smooth
}

// prune closes the cells that need not be opened, and returns the first and
// last of the others and their number. A candidate at the end of a cell is known
// exactly, and is considered here.
func (d *Decoder) prune(h *histogram, ceiling int64) (first, last, open int) {
	first, last = len(h.cells), -1
	cells := h.cells[:len(h.cells)-1]
	for i := range cells {
		if cells[i].floor > ceiling || !d.mustOpen(h, i, ceiling) {
			cells[i].floor = closed
			continue
		}
		first, last, open = min(first, i), i, open+1
	}
	return first, last, open
}

// mustOpen settles the end of cell i, and reports whether a candidate strictly
// inside it could still win.
func (d *Decoder) mustOpen(h *histogram, i int, ceiling int64) bool {
	begin, end := h.cells[i].rank, h.cells[i+1].rank
	low, high, m := h.edge(i), h.top(i), int64(d.m)
	first, last := begin.k+m-d.overshoot(begin.k), end.k-d.overshoot(end.k)
	if last == end.k {
		d.consider(end, high, 0)
		last -= m
	}
	if first > last {
		return false
	}
	// G lies above a line through either end of the cell. With a line for G, F
	// is concave, and so least at the first or the last candidate.
	origin := h.cells[0].k
	atFirst, atLast := smooth(first-origin, h.slope, d.search.curve), smooth(last-origin, h.slope, d.search.curve)
	fromBegin := begin.sum + min(atFirst+(first-begin.k)*low, atLast+(last-begin.k)*low)
	fromEnd := end.sum + min(atFirst-(end.k-first)*high, atLast-(end.k-last)*high)
	return max(fromBegin, fromEnd) <= ceiling
}
