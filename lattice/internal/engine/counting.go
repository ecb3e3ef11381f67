package engine

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// Counting needs no order, so it finds a ball too large quickly, and in little memory.

// plainlyOver reports whether more than most points are wanted, from the sorted gaps
// alone. It counts each coset's best point, and those that are two steps from it with
// one step the cheapest. Long vectors need this, as their boxes take a second to fill.
func (s *search) plainlyOver(most int) bool {
	if most >= s.size {
		return false
	}
	// In a coset, the coordinates of ranks k to k+N−1 rise in height.
	height := func(rank int) int64 { return int64(s.sorted[rank%s.size].Gap()) + int64(rank/s.size)<<sweep.Bits }
	found := 0
	for c := s.firstCoset(); s.nextCoset(&c); {
		excess, last := c.Beyond(s.best.Candidate, s.size), c.k+s.size-1
		if !(excess <= s.room) {
			continue
		}
		cost := 2 * (sweep.One + min(height(c.k+most-1)-height(last), height(c.k)-height(last-most+1)))
		if found++; found > most || excess+float64(cost)/sweep.One <= s.room {
			return true
		}
	}
	return false
}

// firstDepth is how many boxes deep count first tries to go.
const firstDepth = 16

// count returns how many points are wanted, up to limit, and whether a had the memory.
// It goes depth first, and keeps nothing of a.
func (s *search) count(limit int, a *arena.Arena) (found int, ok bool) {
	for deepest := firstDepth; ; deepest *= 8 {
		trial := *a
		deepest = min(deepest, limit+1)
		boxes, bests := arena.Take[side](&trial, deepest*s.size), arena.Take[move](&trial, deepest)
		if trial.Short() {
			*a = trial
			return 0, false
		}
		if found, ok = s.countWithin(limit, boxes, bests); ok {
			return found, true
		}
	}
}

func (s *search) countWithin(limit int, boxes []side, bests []move) (found int, deepEnough bool) {
	for c := 0; c < len(s.cosets) && found < limit; c++ {
		if bests[0] = s.cosets[c]; !(bests[0].excess <= s.room) {
			continue
		}
		s.openCoset(boxes, &bests[0])
		found++
		for depth := 0; depth >= 0 && found < limit; {
			if depth+1 == len(bests) {
				return 0, false
			}
			box, m := boxes[depth*s.size:][:s.size], &bests[depth+1]
			if *m = bests[depth]; s.second(m, box) {
				split(boxes[(depth+1)*s.size:], box, m)
				depth, found = depth+1, found+1
			} else {
				depth--
			}
		}
	}
	return found, true
}
