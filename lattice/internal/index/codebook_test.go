package index

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func distanceTo(word word8, y *[8]float64) (sum float64) {
	for i, v := range word {
		sum += (y[i] - float64(v)) * (y[i] - float64(v))
	}
	return sum
}

func TestWordsAreTheNearest(t *testing.T) {
	var s codebook
	s.init()
	distinct := map[word8]bool{}
	var words []word8
	for code := range 1 << 16 {
		words = append(words, s.word(byte(code), byte(code>>8)))
		distinct[words[code]], distinct[rootOf(code&255)] = true, true
	}
	assert.Len(t, distinct, 1<<16+256-2, "only ±(1, …, 1) are in both")

	r := testkit.Seeded(70)
	got := 0.0
	best := 0.0
	for range 200 {
		small := (*[8]float64)(testkit.Uniform(r, 8, 2.5))
		large := (*[8]float64)(testkit.Uniform(r, 8, 7))
		code, _ := nearestRoot(small)
		for other := range 256 {
			require.LessOrEqual(t, distanceTo(rootOf(code), small), distanceTo(rootOf(other), small)+1e-9)
		}
		least := math.Inf(1)
		for _, word := range words {
			least = min(least, distanceTo(word, large))
		}
		got += distanceTo(s.word(s.nearest(large)), large)
		best += least
	}
	assert.InEpsilon(t, best, got, 0.02)
}
