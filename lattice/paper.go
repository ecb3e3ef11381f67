package lattice

import (
	"github.com/coxeter-lattice/coxeter/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// paper holds what the paper's algorithms share: their first lines, which round
// y, and their last, which round up k coordinates and project. Each algorithm
// is a method that returns that k, and leaves those coordinates first in s.
//
// Where the paper sorts fractions z in descending order, this code sorts gaps
// 1/2 − z in ascending order, in fixed point. Package sweep explains.
type paper struct {
	size, m int // N and m

	gaps []uint32
	sum  int64 // u′1

	s     []entry
	spare []entry  // for sorting
	ends  []uint32 // of the buckets
	sums  []int64  // of the buckets
}

// entry is a coordinate's gap above its index. No two entries are equal, and
// among equal gaps the lower index comes first, as the tie rule needs.
type entry uint64

func newEntry(gap uint32, index int) entry { return entry(gap)<<32 | entry(index) }
func (e entry) gap() uint32                { return uint32(e >> 32) }
func (e entry) index() uint32              { return uint32(e) }

func (p *paper) init(size, m int, how method, a *arena.Arena) {
	p.size, p.m = size, m
	p.gaps = arena.Take[uint32](a, size)
	p.s = arena.Take[entry](a, size)
	switch how {
	case methodLogLinear, methodAnLogLinear, methodAnStarLogLinear:
		p.spare = arena.Take[entry](a, size)
	case methodLinear:
		p.ends = arena.Take[uint32](a, size/m)
	case methodAnStarLinear:
		p.ends, p.sums = arena.Take[uint32](a, size), arena.Take[int64](a, size)
	default:
	}
}

// decode writes the point nearest to y into u, which may be y, and returns its residue.
func (p *paper) decode(u, y []float64, how method, form sweep.Form) int32 {
	p.sum = sweep.Split(u, p.gaps, y)
	var k int
	switch how {
	case methodLogLinear:
		k = p.logLinear()
	case methodAnLogLinear:
		k = p.anLogLinear()
	case methodAnLinear:
		k = p.anLinear(p.sum)
	case methodAnStarLogLinear:
		k = p.anStarLogLinear()
	case methodAnStarLinear:
		k = p.anStarLinear()
	case methodGlue:
		k = p.glue()
	default:
		k = p.linear()
	}
	p.roundUp(u, k)
	return sweep.Finish(u, p.sum+int64(k), form)
}

func (p *paper) roundUp(u []float64, k int) {
	for _, e := range p.s[:k] {
		u[e.index()]++
	}
}

// list fills s with the coordinates in their own order.
func (p *paper) list() {
	for i, gap := range p.gaps {
		p.s[i] = newEntry(gap, i)
	}
}

// start returns α = z′1 and β before any coordinate is rounded up. Only
// differences in β = z′z matter, so it starts from zero.
func (p *paper) start() (α, β int64) {
	for _, gap := range p.gaps {
		α += sweep.One/2 - int64(gap)
	}
	return α, 0
}

// nearest is the paper's D and k: the nearest candidate so far.
type nearest struct {
	sweep.Candidate
	k int
}

// offer replaces best by candidate k if its β − α²/N is less, or is equal and k is earlier.
func (best *nearest) offer(k int, α, β int64, size int) {
	c := sweep.Candidate{Alpha: α, Beta: β}
	if excess := c.Excess(best.Candidate, size); best.k == 0 || excess < 0 || excess == 0 && k < best.k {
		best.Candidate, best.k = c, k
	}
}
