package neighbors

// This file counts the points within the slack. Counting needs no order, so a depth-first search
// will do, which is quick and needs little memory.

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// certainlyExceeds reports whether a quick lower bound shows that more than limit points are
// within the slack. Long vectors need this, because count takes a second to fill their boxes.
//
// It looks only at each coset's best point, and at the points one pair of steps from it in
// which one of the steps is the cheapest.
func (s *search) certainlyExceeds(limit int) bool {
	if limit >= s.size {
		return false
	}
	// In coset k the heights of cheapestSteps rise from sorted position k to k+N−1, wrapping around.
	height := func(position int) int64 {
		return int64(s.sorted[position%s.size].Gap()) + int64(position/s.size)<<sweep.Bits
	}
	cosetsWithin := 0
	for c := s.newCosetIterator(); s.nextCoset(&c); {
		excess := c.Excess(s.nearest.Candidate, s.size)
		if !(excess <= s.slack) {
			continue
		}
		cosetsWithin++
		lowest := c.k
		highest := c.k + s.size - 1
		// This is the cost of the dearest of limit points that share the cheapest step down, or the cheapest step up.
		cost := 2 * (sweep.One + min(height(lowest+limit-1)-height(highest), height(lowest)-height(highest-limit+1)))
		if cosetsWithin > limit || excess+float64(cost)/sweep.One <= s.slack {
			return true
		}
	}
	return false
}

// initialDepth is how many nested boxes count first allows for.
const initialDepth = 16

// count returns how many points are within the slack, up to limit. ok is false if a is too
// small. Otherwise a is left as it was.
func (s *search) count(limit int, a *arena.Arena) (found int, ok bool) {
	for maxDepth := initialDepth; ; maxDepth *= 8 {
		temporary := *a
		maxDepth = min(maxDepth, limit+1)
		boxes := arena.Take[side](&temporary, maxDepth*s.size)
		bests := arena.Take[node](&temporary, maxDepth)
		if temporary.Exhausted() {
			*a = temporary
			return 0, false
		}
		if found, ok = s.countDepthFirst(limit, boxes, bests); ok {
			return found, true
		}
	}
}

// countDepthFirst uses boxes and bests as its stack, and gives up if they are too short.
func (s *search) countDepthFirst(limit int, boxes []side, bests []node) (found int, ok bool) {
	for c := 0; c < len(s.cosets) && found < limit; c++ {
		bests[0] = s.cosets[c]
		if !(bests[0].excess <= s.slack) {
			continue
		}
		s.openCoset(boxes, &bests[0])
		found++
		for depth := 0; depth >= 0 && found < limit; {
			if depth+1 == len(bests) {
				return 0, false
			}
			box := boxes[depth*s.size:][:s.size]
			second := &bests[depth+1]
			*second = bests[depth]
			if s.toSecondBest(second, box) {
				split(boxes[(depth+1)*s.size:], box, second)
				depth++
				found++
			} else {
				depth--
			}
		}
	}
	return found, true
}
