package neighbors

// This file lists the points of one coset by Lawler's method: find the second-best point
// of a set, then split the set so that the best and the second-best are in different parts.
//
// The sets are boxes, which have bounds on each coordinate. Within a coset the squared distance
// is a sum of convex terms, one for each coordinate, and Σu is fixed. So a box's second-best
// point is its best with one coordinate a step up and another a step down: the cheapest step of
// each kind that the bounds allow. The rule for ties acts as a tiny linear term, so the
// argument covers ties too.
//
// For example, in A_2 with y = (0.3, 0.1, −0.4), the best point of the whole coset is (0, 0, 0).
// The cheapest step up is in u₁ and the cheapest step down is in u₃. Splitting on u₁ gives
//
//	            all of A_2: best (0, 0, 0), second (1, 0, −1)
//	           /                                  \
//	u₁ ≤ 0: best (0, 0, 0)              u₁ ≥ 1: best (1, 0, −1)
//	        second (0, 1, −1)                   second (1, −1, 0)
//
// The third-nearest point is the nearer of the two new second-bests, (0, 1, −1).

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// side is one coordinate of a box. A box is a slice of N sides. Values are relative to search.origin.
type side struct {
	best int32 // the coordinate of the box's best point
	// bounds is twice the upper bound, plus 1 if best is also the lower bound. Splitting
	// never leaves a lower bound anywhere else that matters, so one bit is enough. The
	// packing keeps a side to 8 bytes, and a search stores N sides for every point.
	bounds int32
}

const unbounded = 1 << 30

// node is a point that the search has found.
type node struct {
	sweep.Candidate
	excess float64 // its squared distance, less the nearest point's
	k      int32   // the candidate of the sweep that names its coset
	// The point is the best of box number box, with coordinate up raised and coordinate down lowered.
	box, up, down int32
}

// noBox is the box of a node that is the nearest point of its coset.
const noBox = -1

// openCoset sets box to the whole of a coset.
func (s *search) openCoset(box []side, coset *node) {
	// Visiting the coordinates by index, rather than in sorted order, makes better use of the cache.
	lastRoundedUp := s.sorted[coset.k-1]
	box = box[:len(s.gaps)]
	for i, gap := range s.gaps {
		var best int32
		if sweep.NewEntry(gap, i) <= lastRoundedUp {
			best = 1
		}
		box[i] = side{best, unbounded}
	}
}

// cheapestSteps returns the coordinates that box lets step up and step down at least cost, or
// −1 where it lets none. Among equal costs it prefers the lexicographically greater point.
func (s *search) cheapestSteps(box []side) (up, down int) {
	// A coordinate's height is best + gap. The lowest is the cheapest to raise, and the highest the
	// cheapest to lower. A key is a height with the index in its low bits. A step that the bounds
	// forbid has its key moved by the penalty, which is over twice any real key.
	const penalty = 1 << 62
	lowest := int64(penalty)
	highest := int64(-penalty)
	indexRange := s.indexRange
	for i, gap := range s.gaps[:len(box)] {
		best := int64(box[i].best)
		bounds := int64(box[i].bounds)
		key := (best<<sweep.Bits+int64(gap))*indexRange + int64(i)
		atUpperBound := (bounds>>1 - best - 1) >> 63 & penalty
		atLowerBound := bounds << 62 & penalty
		lowest = min(lowest, key+atUpperBound)
		highest = max(highest, key-atLowerBound)
	}
	up = int(lowest & (indexRange - 1))
	down = int(highest & (indexRange - 1))
	if lowest > penalty/2 {
		up = -1
	}
	if highest < -penalty/2 {
		down = -1
	}
	return up, down
}

// impossible is the cost of a step that does not exist.
const impossible = math.MaxInt64

// cost returns what a step up and a step down together add to Beta.
func (s *search) cost(box []side, up, down int) int64 {
	if up < 0 || down < 0 {
		return impossible
	}
	return 2 * (int64(box[up].best-box[down].best+1)<<sweep.Bits + int64(s.gaps[up]) - int64(s.gaps[down]))
}

// toSecondBest changes point from the best of box to its second-best. It reports
// whether there is a second-best within the slack.
func (s *search) toSecondBest(point *node, box []side) bool {
	up, down := s.cheapestSteps(box)
	if up == down && up >= 0 {
		// One coordinate cannot take both steps. Pin it to find the runners-up, and keep the cheaper pair.
		saved := box[up].bounds
		box[up].bounds = 2*box[up].best | 1
		otherUp, otherDown := s.cheapestSteps(box)
		box[up].bounds = saved
		keepingUp := s.cost(box, up, otherDown)
		keepingDown := s.cost(box, otherUp, down)
		if keepingUp < keepingDown || keepingUp == keepingDown && up < min(otherUp, otherDown) {
			down = otherDown
		} else {
			up = otherUp
		}
	}
	cost := s.cost(box, up, down)
	point.Beta += cost
	point.excess += float64(cost) / sweep.One
	point.up = int32(up)
	point.down = int32(down)
	return cost != impossible && point.excess <= s.slack
}

// split divides box at its second-best point. The points whose coordinate second.up is above
// that of the box's best go to upper, where second is the best. The others stay in box.
func split(upper, box []side, second *node) {
	copy(upper, box)
	raised := &box[second.up]
	upper[second.up] = side{raised.best + 1, raised.bounds | 1}
	raised.bounds = 2*raised.best | raised.bounds&1
	upper[second.down].best--
}

// integralForm writes to u the best point of a box in coset k, in the integral form. It returns the residue.
func (s *search) integralForm(u []float64, box []side, k int32) int32 {
	whole, residue := sweep.Reduce(s.originSum+int64(k), s.size)
	u = u[:len(s.origin)]
	box = box[:len(s.origin)]
	for i, start := range s.origin {
		u[i] = start + float64(int64(box[i].best)-whole)
	}
	return residue
}
