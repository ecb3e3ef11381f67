package index

// This file finds the best matches for a query.
//
// A small index is scanned in full. A large one is screened first. The vectors with the highest bounds are
// scored in full, which gives a score that k vectors are known to reach. Every other vector whose bound
// reaches that score is then scored too. No step depends on the order of the slots, so an index gives
// the same answers after it has been saved and opened.

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/simd"
)

const (
	minScreenedSize = 2048
	// The screen is not worth its cost if k is more than the size over this.
	maxScreenedShare = 8
	// Nor is it for fewer ids than the size over this.
	minScreenedSubset = 20
	// The leaders are twice k of the vectors with the highest bounds, and this many more.
	extraLeaders = 16
	// Each round of a filtered search asks for 2^listGrowthBits times as many matches.
	listGrowthBits = 3
)

// ListLength says how to search with a filter, which only the owner of the index can call. In round 0, 1 and so
// on, the owner asks for this many matches with no threshold, until k of them pass or there are no more. If the length
// is 0, too few pass for that to pay. The owner then filters all the candidates, and searches among those that pass.
// Those are the ids that the search is confined to, or else all of [Index.IDs].
func (x *Index) ListLength(k, round, candidates int) int {
	candidates = min(candidates, x.Size)
	if !x.hasEnoughToScreen(k, candidates) {
		return max(candidates, 1)
	}
	length := int64(2*k) << (listGrowthBits * round & 31)
	if length > int64(candidates/maxScreenedShare) {
		return 0
	}
	return int(length)
}

// IDs sets ids to every id in the index, ascending, as matches with no score.
func (x *Index) IDs(ids *[]Match, a *arena.Arena) fault.Fault {
	var b best
	b.init(arena.Take[Match](a, x.Size))
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	*ids = b.heap
	// If few ids have been left out, looking for each is quicker than sorting.
	const maxIDsPerVector = 4
	if x.NextID <= maxIDsPerVector*int64(x.Size) {
		for id := uint32(0); b.count < x.Size; id++ {
			if x.Has(id) {
				b.heap[b.count] = Match{ID: float64(id)}
				b.count++
			}
		}
		return fault.Fault{}
	}
	for slot := x.nextSlot(noSlot); slot != noSlot; slot = x.nextSlot(slot) {
		b.offer(x.ids[slot], 0)
	}
	b.sorted()
	return fault.Fault{}
}

// search is the state of one search.
type search struct {
	best    best
	subset  subset
	vector  []float64 // the prepared query
	spare   []float64
	queries []centreQuery
}

func (x *Index) hasEnoughToScreen(k, candidates int) bool {
	return x.Size >= minScreenedSize && candidates >= x.Size/minScreenedSubset && k <= candidates/maxScreenedShare
}

func (x *Index) fitsScreen() bool {
	// With one byte in a record, the query's largest numbers overflow the screen's tables, and it would miss too many.
	return x.isCoded && x.Bits*x.blocks > 1 && x.blocks <= maxScreenedBlocks
}

// Search sets matches to the k best for a checked query, best first, less those whose score is worse than threshold.
// A threshold of NaN leaves out none. It may change query. If among is not nil, only the ids in it are considered. They
// may repeat or be unknown, but one that is no integer is [fault.Value].
func (x *Index) Search(matches *[]Match, query []float64, k int, threshold float64, among []float64, a *arena.Arena) fault.Fault {
	candidates := x.Size
	if among != nil {
		candidates = min(len(among), x.Size)
	}
	for i, id := range among {
		if id-math.Floor(id) != 0 {
			return fault.Value.At(i)
		}
	}
	if k = min(k, candidates); k == 0 {
		*matches = nil
		return fault.Fault{}
	}
	isScreened := x.fitsScreen() && x.hasEnoughToScreen(k, candidates)
	var s search
	var leaders best
	var bounds []float64
	tableCount := 0
	s.best.init(arena.Take[Match](a, k))
	if among != nil {
		s.subset.init(x, a)
	}
	s.vector = arena.Take[float64](a, 8*x.blocks)
	s.spare = arena.Take[float64](a, 8*x.blocks)
	s.queries = arena.Take[centreQuery](a, x.centreCount)
	rounded := arena.Take[block16](a, x.centreCount*x.blocks)
	if isScreened {
		leaders.init(arena.Take[Match](a, 2*k+extraLeaders))
		bounds = arena.Take[float64](a, x.pageCount*(pageSlots+1))
		tableCount = x.groups() * groupBlocks
	}
	tables := arena.Take[blockTables](a, x.centreCount*tableCount)
	var byteTables []byteTable
	if !simd.Supported() {
		byteTables = arena.Take[byteTable](a, x.centreCount*tableCount)
	}
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}

	x.prepare(s.vector, query, true)
	for c := range s.queries {
		if !x.isCoded || x.lastPages[c] == noPage {
			continue
		}
		q := &s.queries[c]
		q.p = rounded[c*x.blocks:][:x.blocks]
		q.init(x, s.vector, x.centre(c), s.spare)
		if !isScreened {
			continue
		}
		q.screen.tables = tables[c*tableCount:][:tableCount]
		if !simd.Supported() {
			q.screen.byteTables = byteTables[c*tableCount:]
		}
		q.screen.init(x, q, s.spare)
	}
	clear(s.subset.bits)
	for _, id := range among {
		if !s.subset.add(x, id) || isScreened {
			continue
		}
		if slot := x.slotOf(uint32(int64(id))); slot != noSlot {
			s.consider(x, slot, 1)
		}
	}
	if isScreened {
		s.screen(x, &leaders, bounds)
	} else if among == nil {
		for p := range x.pageCount {
			s.consider(x, p*pageSlots, int(x.pages[p].count))
		}
	}

	*matches = x.reaching(s.best.sorted(), threshold)
	return fault.Fault{}
}

// reaching gives sorted matches the scores that the user sees, and returns those that reach the threshold. Applying it
// last makes the answer the start of what it would be with no threshold, whatever the screen misses.
func (x *Index) reaching(matches []Match, threshold float64) []Match {
	for i := range matches {
		m := &matches[i]
		isWorse := m.Score < threshold
		if x.Metric == Euclidean {
			// Unlike a negation, this gives no −0.
			m.Score = 0 - m.Score
			isWorse = m.Score > threshold
		}
		if isWorse {
			return matches[:i]
		}
	}
	return matches
}

// consider scores the vectors in count slots from first on, and offers them.
func (s *search) consider(x *Index, first, count int) {
	query := s.vector[:x.Dimensions]
	for slot := first; slot < first+count; slot++ {
		var score float64
		if x.isCoded {
			score = s.queries[x.centreOf(slot)].score(x, slot)
		} else {
			score = heldScore(x.records[slot*x.recordBytes:], query, x.Metric)
		}
		if score >= s.best.floor {
			s.best.offer(x.ids[slot], score)
		}
	}
}

// heldScore scores a record of float32s. It sums in order, since scores may never change.
func heldScore(record []byte, query []float64, metric Metric) (score float64) {
	for i, q := range query {
		v := float64(math.Float32frombits(uint32At(record, 4*i)))
		if metric == Euclidean {
			score -= float64((q - v) * (q - v))
		} else {
			score += float64(v * q)
		}
	}
	return score
}

// screen considers the vectors that might be among the best. bounds is scratch for each slot, and then for each page.
func (s *search) screen(x *Index, leaders *best, bounds []float64) {
	greatest := bounds[x.pageCount*pageSlots:]
	for p := range greatest {
		own := (*[pageSlots]float64)(bounds[p*pageSlots:])
		if x.pages[p].count > 0 {
			greatest[p] = x.screenPage(own, p, &s.queries[x.pages[p].centre])
		}
		for i := 0; greatest[p] >= leaders.floor && i < int(x.pages[p].count); i++ {
			if own[i] >= leaders.floor && s.subset.allows(x, p*pageSlots+i) {
				leaders.offer(x.ids[p*pageSlots+i], own[i])
			}
		}
	}
	// The floor rises as better vectors are found, so those with higher bounds go first.
	s.considerFrom(x, leaders.floor, bounds)
	if leaders.floor > s.best.floor {
		halfway := s.best.floor + float64((leaders.floor-s.best.floor)/2)
		s.considerFrom(x, halfway, bounds)
		s.considerFrom(x, s.best.floor, bounds)
	}
}

// considerFrom considers each vector whose bound is at least floor, and has not been considered yet.
func (s *search) considerFrom(x *Index, floor float64, bounds []float64) {
	for p, greatest := range bounds[x.pageCount*pageSlots:] {
		if greatest < floor {
			continue
		}
		for slot := p * pageSlots; slot < p*pageSlots+int(x.pages[p].count); slot++ {
			if bounds[slot] >= floor && s.subset.allows(x, slot) {
				s.consider(x, slot, 1)
				bounds[slot] = math.Inf(-1)
			}
		}
	}
}
