package lattice

import (
	"fmt"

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

// Search returns the k best matches for query, best first, with ties to the lower id. A large
// index is screened first, which now and then misses one of them; docs/search.md says how often.
//
// If filter is not nil, they are the best of the ids that it accepts. It is called at most once
// for an id. It may edit the index, but vectors that it adds are not found.
func (x *VectorIndex) Search(query []float32, k int, filter func(id int) bool) ([]Match, error) {
	if err := x.usable(); err != nil {
		return nil, err
	}
	if len(query) != x.Dimensions() {
		return nil, fmt.Errorf("%w: query must have %d numbers, not %d", ErrLength, x.Dimensions(), len(query))
	}
	if k < 1 {
		return nil, fmt.Errorf("%w: k must be a positive integer, not %d", ErrArgument, k)
	}
	vector := convert[float64](query)
	if f := x.view().Check(vector); f.Failed() {
		return nil, x.vectorError(f, "query", query)
	}
	if filter == nil {
		return x.rank(vector, k, nil), nil
	}
	return x.rankFiltered(vector, k, filter), nil
}

// rank returns the k best matches for a checked query, among some ids or if that is nil among all.
func (x *VectorIndex) rank(query []float64, k int, among []float64) []Match {
	var matches []Match
	scratch.Borrow(func(a *arena.Arena) fault.Fault {
		var found []index.Match
		f := x.view().Search(&found, query, k, among, a)
		matches = make([]Match, len(found))
		for i, m := range found {
			matches[i] = Match{int(m.ID), m.Score}
		}
		return f
	})
	return matches
}

// rankFiltered calls the filter in the way that [index.Index.ListLength] describes.
func (x *VectorIndex) rankFiltered(query []float64, k int, filter func(id int) bool) []Match {
	firstNewID := x.view().NextID
	verdicts := map[int]bool{}
	passes := func(id int) bool {
		if _, isKnown := verdicts[id]; !isKnown && int64(id) < firstNewID {
			verdicts[id] = filter(id)
		}
		return verdicts[id]
	}
	for round := 0; len(query) == x.Dimensions(); round++ {
		length := x.view().ListLength(k, round)
		if length == 0 {
			break
		}
		isEverything := length >= x.Len()
		var passed []Match
		for _, m := range x.rank(query, length, nil) {
			if len(passed) < k && passes(m.ID) {
				passed = append(passed, m)
			}
		}
		if len(passed) == k || isEverything {
			return passed
		}
	}
	among := []float64{}
	for id := range x.Keys() {
		if passes(id) {
			among = append(among, float64(id))
		}
	}
	// The filter can even have replaced the index by one of other dimensions.
	if len(query) != x.Dimensions() {
		return nil
	}
	return x.rank(query, k, among)
}
