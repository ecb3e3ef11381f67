package neighbors

// This file yields the points in order of distance. A binary heap holds the nearest point of each
// coset not yet opened, and the second-best point of each box. Package container/heap would
// make indirect calls, which the WebAssembly module cannot.

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
)

// initHeap prepares for count calls of next, and reports whether a was large enough.
func (s *search) initHeap(count int, a *arena.Arena) bool {
	s.boxes = arena.Take[side](a, count*s.size)
	s.boxBests = arena.Take[node](a, count)
	heap := arena.Take[node](a, len(s.cosets)+count)
	if a.Exhausted() {
		return false
	}
	s.heap = heap[:0]
	s.boxesUsed = 0
	s.slack = math.Inf(1) // count already reflects the radius
	for c := range s.cosets {
		s.push(&s.cosets[c])
	}
	return true
}

func (s *search) box(i int32) []side { return s.boxes[int(i)*s.size:][:s.size] }

// next returns a box whose best point is the nearest one not yet returned, and that point's coset.
func (s *search) next() (box []side, k int32) {
	index := int32(s.boxesUsed)
	s.boxesUsed++
	box = s.box(index)
	point := &s.boxBests[index]
	s.pop(point)
	if point.box == noBox {
		s.openCoset(box, point)
	} else {
		split(box, s.box(point.box), point)
		s.pushSecondBest(point.box)
	}
	s.pushSecondBest(index)
	return box, point.k
}

func (s *search) pushSecondBest(box int32) {
	point := s.boxBests[box]
	point.box = box
	if s.boxesUsed < len(s.boxBests) && s.toSecondBest(&point, s.box(box)) {
		s.push(&point)
	}
}

// coordinate returns coordinate i of a point that has a box, relative to s.origin.
func (s *search) coordinate(point *node, i int32) int32 {
	best := s.boxes[int(point.box)*s.size+int(i)].best
	if i == point.up {
		return best + 1
	}
	if i == point.down {
		return best - 1
	}
	return best
}

// nearlyTied reports whether the rounded excesses of a and b are too close to order them.
// Even after the longest search, an excess errs by less than 1e-8·(1 + excess).
func nearlyTied(a, b *node) bool { return math.Abs(a.excess-b.excess) <= 1e-6*(1+a.excess) }

// precedes reports whether a is exactly nearer than b, or is as near and lexicographically greater.
func (s *search) precedes(a, b *node) bool {
	if a.k != b.k {
		if order := a.Compare(b.Candidate, s.size); order != 0 {
			return order < 0
		}
		// Points of different cosets differ in their first projected coordinate. This is N times
		// that coordinate, plus a constant. A coset's nearest point has its first coordinate rounded up.
		first := func(point *node) int64 {
			if point.box == noBox {
				return int64(s.size) - int64(point.k)
			}
			return int64(s.size)*int64(s.coordinate(point, 0)) - int64(point.k)
		}
		return first(a) > first(b)
	}
	// Beta may have overflowed, but the difference of two is still right.
	if a.Beta != b.Beta {
		return a.Beta-b.Beta < 0
	}
	for i := range int32(s.size) {
		if difference := s.coordinate(a, i) - s.coordinate(b, i); difference != 0 {
			return difference > 0
		}
	}
	return false
}

func (s *search) push(point *node) {
	s.heap = s.heap[:len(s.heap)+1]
	s.siftUp(point, len(s.heap)-1)
}

// siftUp puts point at the vacant position hole, or as far above it as the order requires.
func (s *search) siftUp(point *node, hole int) {
	heap := s.heap
	for ; hole > 0; hole = (hole - 1) >> 1 {
		parent := &heap[(hole-1)>>1]
		isNearer := point.excess < parent.excess
		if nearlyTied(point, parent) {
			isNearer = s.precedes(point, parent)
		}
		if !isNearer {
			break
		}
		heap[hole] = *parent
	}
	heap[hole] = *point
}

// pop moves the nearest point to dst. It sifts the hole down to a leaf, and then sifts the last
// entry up from there. That saves comparisons, because the last entry seldom rises far.
func (s *search) pop(dst *node) {
	heap := s.heap
	last := len(heap) - 1
	hole := 0
	*dst = heap[0]
	for child := 1; child < last; child = 2*child + 1 {
		if child+1 < last {
			left := &heap[child]
			right := &heap[child+1]
			isRightNearer := right.excess < left.excess
			if nearlyTied(right, left) {
				isRightNearer = s.precedes(right, left)
			}
			step := 0 // written so that the compiler makes no branch
			if isRightNearer {
				step = 1
			}
			child += step
		}
		heap[hole] = heap[child]
		hole = child
	}
	s.siftUp(&heap[last], hole)
	s.heap = heap[:last]
}
