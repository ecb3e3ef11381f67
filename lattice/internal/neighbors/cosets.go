package neighbors

// This file sorts a vector's gaps, and from them finds the nearest point of each coset.

import (
	"math/bits"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// search is the state of the search around one vector, at unit scale.
type search struct {
	size, m    int
	indexRange int64   // a power of two above every coordinate's index
	slack      float64 // the greatest excess that a point may have

	origin    []float64 // the integers that the sweep starts from
	originSum int64
	gaps      []uint32
	gapSum    int64

	sorted, spare []sweep.Entry
	radixCounts   []sweep.RadixCounts // nil for short vectors, which are merge sorted

	nearest node
	cosets  []node // the nearest point of each coset

	// The state of next, in heap.go.
	boxes     []side // end to end
	boxBests  []node // the best point of each box
	boxesUsed int
	heap      []node
}

func (s *search) init(l engine.Lattice, a *arena.Arena) {
	size := l.Size()
	s.size = size
	s.m = l.M
	s.indexRange = 1 << bits.Len(uint(l.Dim))
	s.origin = arena.Take[float64](a, size)
	s.gaps = arena.Take[uint32](a, size)
	s.sorted = arena.Take[sweep.Entry](a, size)
	s.spare = arena.Take[sweep.Entry](a, size)
	s.cosets = arena.Take[node](a, size/l.M)
	if size > len(sweep.RadixCounts{}) {
		s.radixCounts = arena.Take[sweep.RadixCounts](a, 1)
	}
}

// start sorts the gaps of the embedded vector y, and finds the nearest point.
func (s *search) start(y []float64) {
	s.originSum = sweep.Split(s.origin, s.gaps, y)
	for i, gap := range s.gaps {
		s.sorted[i] = sweep.NewEntry(gap, i)
		s.gapSum += int64(gap)
	}
	if s.radixCounts != nil {
		s.sorted, s.spare = sweep.RadixSort(s.sorted, s.spare, &s.radixCounts[0])
	} else {
		s.sorted, s.spare = sweep.Sort(s.sorted, s.spare)
	}
	for c := s.newCosetIterator(); s.nextCoset(&c); {
		if s.nearest.k == 0 || c.Compare(s.nearest.Candidate, s.size) < 0 {
			s.nearest.Candidate = c.Candidate
			s.nearest.k = int32(c.k)
		}
	}
}

// cosetIterator visits the candidates that m allows, in order of k.
type cosetIterator struct {
	sweep.Candidate
	k, nextK  int
	prefixSum int64 // the sum of the k smallest gaps
}

func (s *search) newCosetIterator() cosetIterator {
	return cosetIterator{nextK: s.m - sweep.Mod(s.originSum, s.m)}
}

// nextCoset advances c, and reports whether there was another coset.
func (s *search) nextCoset(c *cosetIterator) bool {
	if c.nextK > s.size {
		return false
	}
	for ; c.k < c.nextK; c.k++ {
		c.prefixSum += int64(s.sorted[c.k].Gap())
	}
	c.Candidate = sweep.NewCandidate(c.k, s.size, s.gapSum, c.prefixSum)
	c.nextK += s.m
	return true
}

func (s *search) listCosets() {
	c := s.newCosetIterator()
	for i := 0; s.nextCoset(&c); i++ {
		coset := &s.cosets[i]
		coset.Candidate = c.Candidate
		coset.excess = c.Excess(s.nearest.Candidate, s.size)
		coset.k = int32(c.k)
		coset.box = noBox
	}
}
