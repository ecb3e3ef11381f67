package index

import "math"

// Match is a vector that a search found. The id is a float64 so that JavaScript can read both as one array.
type Match struct{ ID, Score float64 }

// isWorse orders matches. Of equal scores, the higher id is the worse.
func (m Match) isWorse(other Match) bool {
	return m.Score < other.Score || m.Score == other.Score && m.ID > other.ID
}

// best keeps the best matches that it is offered, in a heap with the worst of them first.
type best struct {
	heap  []Match
	count int
	// floor is the least score that can still get in.
	floor float64
}

func (b *best) init(heap []Match) {
	b.heap = heap
	b.count = 0
	b.floor = math.Inf(-1)
}

func (b *best) offer(id uint32, score float64) {
	m := Match{float64(id), score}
	if b.count < len(b.heap) {
		at := b.count
		for b.count++; at > 0 && m.isWorse(b.heap[(at-1)>>1]); at = (at - 1) >> 1 {
			b.heap[at] = b.heap[(at-1)>>1]
		}
		b.heap[at] = m
	} else if b.heap[0].isWorse(m) {
		replaceWorst(b.heap, m)
	}
	if b.count == len(b.heap) {
		b.floor = b.heap[0].Score
	}
}

func replaceWorst(heap []Match, m Match) {
	at := 0
	for child := 1; child < len(heap); child = 2*at + 1 {
		if child+1 < len(heap) && heap[child+1].isWorse(heap[child]) {
			child++
		}
		if !heap[child].isWorse(m) {
			break
		}
		heap[at] = heap[child]
		at = child
	}
	heap[at] = m
}

// sorted returns the matches, best first. Nothing may be offered after that.
func (b *best) sorted() []Match {
	for end := b.count - 1; end > 0; end-- {
		last := b.heap[end]
		b.heap[end] = b.heap[0]
		replaceWorst(b.heap[:end], last)
	}
	return b.heap[:b.count]
}
