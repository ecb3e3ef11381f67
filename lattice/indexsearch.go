package lattice

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/index"
	"github.com/coxeter-lattice/coxeter/lattice/internal/scratch"
)

// chunkScores are computed at a time.
const chunkScores = 1 << 10

// Match is a vector that a search found.
type Match struct {
	// ID is the vector's position among all that were added.
	ID int
	// Score is an unbiased estimate of the metric, so it can stray beyond the metric's range.
	Score float64
}

// Search returns the k best matches for query, best first, with ties to the lower id.
// If filter is not nil, they are the best of the ids that it accepts. It is called only
// for ids that could be among them.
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
	vector, err := x.prepared(nil, "query", query, 0, len(query))
	if err != nil {
		return nil, err
	}
	var best []Match
	k = min(k, x.size)
	isFull := false
	trim := func() {
		slices.SortFunc(best, func(a, b Match) int { return cmp.Or(cmp.Compare(b.Score, a.Score), a.ID-b.ID) })
		best = best[:min(k, len(best))]
	}
	// The scan has its own copy, in case filter adds to the index.
	x.scan(vector, func(first int, scores []float64) {
		for i, score := range scores {
			if isFull && score <= best[k-1].Score || filter != nil && !filter(first+i) {
				continue
			}
			if best = append(best, Match{first + i, score}); len(best) == 2*k {
				trim()
				isFull = true
			}
		}
	})
	trim()
	if x.settings.Metric == index.Euclidean {
		for i := range best {
			best[i].Score = 0 - best[i].Score
		}
	}
	return best, nil
}

// scan passes the score of every vector to take, in order, a chunk at a time.
func (x VectorIndex) scan(vector []float64, take func(first int, scores []float64)) {
	scores := make([]float64, chunkScores)
	if len(x.means) == 0 {
		x.settings.ScoreExactly(scores[:x.size], x.held, vector)
		take(0, scores[:x.size])
	}
	var q index.Query
	for i, mean := range x.means {
		end := x.size
		if i+1 < len(x.means) {
			end = x.means[i+1].start
		}
		scratch.Run(func(a *arena.Arena) fault.Fault { return q.Init(x.settings, vector, mean.values, a) })
		for first := mean.start; first < end; first += chunkScores {
			part := scores[:min(chunkScores, end-first)]
			q.Score(part, x.records[first*x.settings.RecordBytes():])
			take(first, part)
		}
	}
}
