package lattice

import (
	"fmt"
	"math"
	"slices"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/index"
	"github.com/coxeter-lattice/coxeter/lattice/internal/scratch"
)

// Match is a vector that a search found.
type Match struct {
	ID int
	// Score is an unbiased estimate of the metric, so it can stray beyond the metric's range.
	Score float64
}

// SearchOptions narrow a search. The zero value leaves out nothing.
type SearchOptions struct {
	// Filter, if it is not nil, must accept an id. It is called at most once for an id. It may edit the
	// index: vectors that it appends are not found, and nor are those that it deletes.
	Filter func(id int) bool
	// Threshold, such as new(0.8), is the worst score to return: the least for [Cosine] and [Dot],
	// and the greatest for [Euclidean].
	Threshold *float64
}

// Search is [VectorIndex.SearchWith] with only a filter, which may be nil.
func (x *VectorIndex) Search(query []float32, k int, filter func(id int) bool) ([]Match, error) {
	return x.SearchWith(query, k, SearchOptions{Filter: filter})
}

// SearchWith returns the k best matches for query that the options allow, best first, with ties to the lower id. A
// large index is screened first, which now and then misses one of them; docs/search.md says how often.
func (x *VectorIndex) SearchWith(query []float32, k int, options SearchOptions) ([]Match, error) {
	return x.search(nil, query, k, options)
}

// SearchAmong is [VectorIndex.SearchWith] confined to some ids, which is much quicker than a filter that few pass. No
// ids, even as a nil slice, give no matches. Unknown and repeated ids are harmless.
func (x *VectorIndex) SearchAmong(ids []int, query []float32, k int, options SearchOptions) ([]Match, error) {
	return x.search(convert[float64](ids), query, k, options)
}

// search is among all the vectors if ids is nil.
func (x *VectorIndex) search(ids []float64, query []float32, k int, options SearchOptions) ([]Match, error) {
	if err := x.usable(); err != nil {
		return nil, err
	}
	if len(query) != x.Dimensions() {
		return nil, fmt.Errorf("%w: query must have %d numbers, not %d", ErrLength, x.Dimensions(), len(query))
	}
	if k < 0 {
		return nil, fmt.Errorf("%w: k must be an integer, 0 or more, not %d", ErrArgument, k)
	}
	s := indexSearch{index: x, query: convert[float64](query), threshold: math.NaN(), ids: ids}
	if options.Threshold != nil {
		s.threshold = *options.Threshold
		if math.IsNaN(s.threshold) {
			return nil, fmt.Errorf("%w: Threshold must be a number, not NaN", ErrArgument)
		}
	}
	if f := x.view().Check(s.query); f.Failed() {
		return nil, x.vectorError(f, "query", query)
	}
	if options.Filter == nil || k == 0 {
		return s.rank(k, s.ids), nil
	}
	if options.Threshold == nil {
		return s.rankFiltered(k, options.Filter), nil
	}
	// A threshold would end the rounds early, and so could change what the screen misses.
	whole := s
	whole.threshold = math.NaN()
	return s.rank(k, idsOf(whole.rankFiltered(k, options.Filter))), nil
}

// indexSearch is a search whose arguments have been checked.
type indexSearch struct {
	index     *VectorIndex
	query     []float64
	threshold float64
	// ids is nil if the search is among all.
	ids []float64
}

func idsOf(matches []Match) []float64 {
	ids := make([]float64, len(matches))
	for i, m := range matches {
		ids[i] = float64(m.ID)
	}
	return ids
}

// rank returns the k best matches, among some ids or if that is nil among all.
func (s *indexSearch) rank(k int, among []float64) (matches []Match) {
	view := s.index.view()
	// A filter can even have replaced the index by one that cannot take this query.
	if len(s.query) != view.Dimensions || view.Check(s.query).Failed() {
		return nil
	}
	scratch.Borrow(func(a *arena.Arena) fault.Fault {
		var found []index.Match
		f := view.Search(&found, s.query, k, s.threshold, among, a)
		matches = make([]Match, len(found))
		for i, m := range found {
			matches[i] = Match{int(m.ID), m.Score}
		}
		return f
	})
	return matches
}

// rankFiltered calls the filter in the way that [index.Index.ListLength] describes.
func (s *indexSearch) rankFiltered(k int, filter func(id int) bool) []Match {
	x := s.index
	firstNewID := x.view().NextID
	editsBefore := x.edits
	verdicts := map[int]bool{}
	passes := func(id int) bool {
		_, isKnown := verdicts[id]
		if !isKnown && int64(id) < firstNewID && (x.edits == editsBefore || x.Has(id)) {
			verdicts[id] = filter(id)
		}
		return verdicts[id]
	}
	candidates := math.MaxInt
	if s.ids != nil {
		candidates = len(s.ids)
	}
	for round := 0; ; round++ {
		length := x.view().ListLength(k, round, candidates)
		if length == 0 {
			break
		}
		listed := s.rank(length, s.ids)
		isEverything := len(listed) < length || length >= min(candidates, x.Len())
		var passed []Match
		for _, m := range listed {
			if len(passed) < k && passes(m.ID) {
				passed = append(passed, m)
			}
		}
		if x.edits != editsBefore {
			// The filter may have deleted or replaced a vector that it had passed.
			passedIDs := idsOf(passed)
			passed = s.rank(k, passedIDs)
			if len(passed) < len(passedIDs) {
				break
			}
		}
		if len(passed) == k || isEverything {
			return passed
		}
	}
	if s.ids != nil {
		return s.rank(k, idsOf(slices.DeleteFunc(s.rank(candidates, s.ids), func(m Match) bool { return !passes(m.ID) })))
	}
	among := []float64{}
	for id := range x.Keys() {
		if passes(id) {
			among = append(among, float64(id))
		}
	}
	return s.rank(k, among)
}
