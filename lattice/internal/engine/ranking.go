package engine

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
)

// Points in order: each box's second-best point waits in a heap. Package
// container/heap would make indirect calls, which the module cannot.

// order prepares for count calls of next, and reports whether a had the memory.
// Those go by count alone, so the search's room no longer applies.
func (s *search) order(count int, a *arena.Arena) bool {
	s.boxes, s.bests = arena.Take[side](a, count*s.size), arena.Take[move](a, count)
	heap := arena.Take[move](a, len(s.cosets)+count)
	if a.Short() {
		return false
	}
	s.heap, s.used, s.room = heap[:0], 0, math.Inf(1)
	for c := range s.cosets {
		s.push(&s.cosets[c])
	}
	return true
}

func (s *search) box(i int32) []side { return s.boxes[int(i)*s.size:][:s.size] }

// next returns the box whose best point is the nearest that it has not yet returned, and its coset.
func (s *search) next() ([]side, int32) {
	index := int32(s.used)
	box, m := s.box(index), &s.bests[index]
	s.used++
	s.pop(m)
	if m.box < 0 {
		s.openCoset(box, m)
	} else {
		split(box, s.box(m.box), m)
		s.offer(m.box)
	}
	s.offer(index)
	return box, m.k
}

func (s *search) offer(box int32) {
	m := s.bests[box]
	if m.box = box; s.used < len(s.bests) && s.second(&m, s.box(box)) {
		s.push(&m)
	}
}

// coordinate returns m's point at i, less the integer that the sweep starts from.
func (s *search) coordinate(m *move, i int32) int32 {
	at := s.boxes[int(m.box)*s.size+int(i)].at
	if i == m.up {
		return at + 1
	}
	if i == m.down {
		return at - 1
	}
	return at
}

// closeCall reports whether the rounded excesses cannot order a and b, and before must.
// After the most steps that a search takes, one errs by less than 1e-8·(1 + excess).
func closeCall(a, b *move) bool { return math.Abs(a.excess-b.excess) <= 1e-6*(1+a.excess) }

// before reports whether a is nearer than b, or as near and lexicographically greater.
func (s *search) before(a, b *move) bool {
	if a.k != b.k {
		if excess := a.Excess(b.Candidate, s.size); excess != 0 {
			return excess < 0
		}
		// Points of different cosets differ in their first coordinate. A coset's best has that rounded up.
		first := func(m *move) int64 {
			if m.box < 0 {
				return int64(s.size) - int64(m.k)
			}
			return int64(s.size)*int64(s.coordinate(m, 0)) - int64(m.k)
		}
		return first(a) > first(b)
	}
	// Beta may have wrapped, but not the difference of two.
	if a.Beta != b.Beta {
		return a.Beta-b.Beta < 0
	}
	for i := range int32(s.size) {
		if p, q := s.coordinate(a, i), s.coordinate(b, i); p != q {
			return p > q
		}
	}
	return false
}

func (s *search) push(m *move) {
	s.heap = s.heap[:len(s.heap)+1]
	s.rise(m, len(s.heap)-1)
}

// rise puts m in the hole at place, or as far above it as it belongs.
func (s *search) rise(m *move, place int) {
	heap := s.heap
	for ; place > 0; place = (place - 1) >> 1 {
		parent := &heap[(place-1)>>1]
		first := m.excess < parent.excess
		if closeCall(m, parent) {
			first = s.before(m, parent)
		}
		if !first {
			break
		}
		heap[place] = *parent
	}
	heap[place] = *m
}

// pop moves the first to dst. The hole sinks all the way, as the last entry seldom belongs far above that.
func (s *search) pop(dst *move) {
	heap, last, place := s.heap, len(s.heap)-1, 0
	*dst = heap[0]
	for child := 1; child < last; place, child = child, 2*child+1 {
		if child+1 < last {
			left, right := &heap[child], &heap[child+1]
			first, step := right.excess < left.excess, 0
			if closeCall(right, left) {
				first = s.before(right, left)
			}
			if first {
				step = 1
			}
			child += step
		}
		heap[place] = heap[child]
	}
	s.rise(&heap[last], place)
	s.heap = heap[:last]
}
