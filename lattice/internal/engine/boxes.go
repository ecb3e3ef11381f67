package engine

import (
	"math"
	"math/bits"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// The lattice is N/m cosets of A_n, one for each candidate k of package sweep that
// m allows, and that candidate is the coset's nearest point. Within a coset the
// distance is a sum of convex terms, one for each coordinate. So in any box of
// bounds on the coordinates, the second-best point is the best with one coordinate
// a step up and another a step down: the cheapest of each that the box allows.
// Splitting the box between those two points gives two more of the same kind.
//
// The rule for ties acts as a tiny linear term, so all of this holds for it too.

// A box is a side for each coordinate.
type side struct {
	at int32 // the box's best point, less the integers that the sweep starts from
	// top is twice the upper bound. Its last bit is set if at is the lower bound: a
	// split always leaves that at the best point.
	top int32
}

const unbounded = 1 << 30

// move is a point that may come next: box's best with two steps, or if box is
// negative the best of a coset.
type move struct {
	sweep.Candidate
	excess           float64 // its squared distance, less the nearest point's
	k, box, up, down int32
}

// search finds points near one vector, at unit scale.
type search struct {
	size, m int
	places  int64   // a power of two, above every index
	room    float64 // the greatest excess that is wanted

	origin        []float64 // the integers that the sweep starts from
	sum           int64     // of those
	gaps          []uint32
	total         int64 // of the gaps
	best          move
	sorted, spare []sweep.Entry
	digits        []sweep.Digits
	cosets        []move

	// For next.
	boxes []side
	bests []move // of the boxes
	heap  []move
	used  int // boxes
}

func (s *search) init(l Lattice, a *arena.Arena) {
	size := l.Size()
	s.size, s.m, s.places = size, l.M, 1<<bits.Len(uint(l.N))
	s.origin, s.gaps = arena.Take[float64](a, size), arena.Take[uint32](a, size)
	s.sorted, s.spare = arena.Take[sweep.Entry](a, size), arena.Take[sweep.Entry](a, size)
	s.cosets = arena.Take[move](a, size/l.M)
	if size > len(sweep.Digits{}) {
		s.digits = arena.Take[sweep.Digits](a, 1)
	}
}

// start sweeps the embedded vector y, and finds the nearest point.
func (s *search) start(y []float64) {
	s.sum = sweep.Split(s.origin, s.gaps, y)
	for i, gap := range s.gaps {
		s.sorted[i] = sweep.NewEntry(gap, i)
		s.total += int64(gap)
	}
	if s.digits != nil {
		s.sorted, s.spare = sweep.SortByDigits(s.sorted, s.spare, &s.digits[0])
	} else {
		s.sorted, s.spare = sweep.Sort(s.sorted, s.spare)
	}
	for c := s.firstCoset(); s.nextCoset(&c); {
		if s.best.k == 0 || c.Excess(s.best.Candidate, s.size) < 0 {
			s.best.Candidate, s.best.k = c.Candidate, int32(c.k)
		}
	}
}

// cosetWalk is the best point of one coset after another.
type cosetWalk struct {
	sweep.Candidate
	k, next  int
	smallest int64 // the sum of the k smallest gaps
}

func (s *search) firstCoset() cosetWalk { return cosetWalk{next: s.m - sweep.Mod(s.sum, s.m)} }

func (s *search) nextCoset(c *cosetWalk) bool {
	if c.next > s.size {
		return false
	}
	for ; c.k < c.next; c.k++ {
		c.smallest += int64(s.sorted[c.k].Gap())
	}
	c.Candidate, c.next = sweep.At(c.k, s.size, s.total, c.smallest), c.next+s.m
	return true
}

func (s *search) listCosets() {
	for i, c := 0, s.firstCoset(); s.nextCoset(&c); i++ {
		coset := &s.cosets[i]
		coset.Candidate, coset.k, coset.box, coset.excess = c.Candidate, int32(c.k), -1, c.Beyond(s.best.Candidate, s.size)
	}
}

// openCoset makes box the whole of a coset.
func (s *search) openCoset(box []side, coset *move) {
	// Going by the coordinates rather than by their ranks keeps to the cache.
	last := s.sorted[coset.k-1]
	box = box[:len(s.gaps)]
	for i, gap := range s.gaps {
		var up int32
		if sweep.NewEntry(gap, i) <= last {
			up = 1
		}
		box[i] = side{up, unbounded}
	}
}

// cheapest returns the coordinates that box lets go up and down at least cost,
// or −1. Of equal ones it prefers the lexicographically greater point.
func (s *search) cheapest(box []side) (up, down int) {
	// A key is a coordinate's height above its index. The limits on a search keep it below blocked/2.
	const blocked = 1 << 62
	least, greatest, places := int64(blocked), int64(-blocked), s.places
	for i, gap := range s.gaps[:len(box)] {
		at, top := int64(box[i].at), int64(box[i].top)
		key := (at<<sweep.Bits+int64(gap))*places + int64(i)
		least, greatest = min(least, key+(top>>1-at-1)>>63&blocked), max(greatest, key-top<<62&blocked)
	}
	up, down = int(least&(places-1)), int(greatest&(places-1))
	if least > blocked/2 {
		up = -1
	}
	if greatest < -blocked/2 {
		down = -1
	}
	return up, down
}

// cost returns what two steps add to Beta, or the most that an int64 holds if one is missing.
func (s *search) cost(box []side, up, down int) int64 {
	if up < 0 || down < 0 {
		return math.MaxInt64
	}
	return 2 * (int64(box[up].at-box[down].at+1)<<sweep.Bits + int64(s.gaps[up]) - int64(s.gaps[down]))
}

// second turns m from box's best point into its second-best, and reports whether
// there is one that is wanted.
func (s *search) second(m *move, box []side) bool {
	up, down := s.cheapest(box)
	if up == down && up >= 0 {
		// One coordinate cannot take both steps.
		free := box[up].top
		box[up].top = 2*box[up].at | 1
		otherUp, otherDown := s.cheapest(box)
		box[up].top = free
		if a, b := s.cost(box, up, otherDown), s.cost(box, otherUp, down); a < b || a == b && up < min(otherUp, otherDown) {
			down = otherDown
		} else {
			up = otherUp
		}
	}
	cost := s.cost(box, up, down)
	m.Beta, m.excess, m.up, m.down = m.Beta+cost, m.excess+float64(cost)/sweep.One, int32(up), int32(down)
	return cost != math.MaxInt64 && m.excess <= s.room
}

// split moves from box to half the points whose coordinate m.up is above that of box's best.
func split(half, box []side, m *move) {
	copy(half, box)
	up := &box[m.up]
	half[m.up], up.top = side{up.at + 1, up.top | 1}, 2*up.at|up.top&1
	half[m.down].at--
}

// integral writes to u the integral form of the best point of a box in coset k, and returns its residue.
func (s *search) integral(u []float64, box []side, k int32) int32 {
	whole, residue := sweep.Reduce(s.sum+int64(k), s.size)
	u, box = u[:len(s.origin)], box[:len(s.origin)]
	for i, start := range s.origin {
		u[i] = start + float64(int64(box[i].at)-whole)
	}
	return residue
}
