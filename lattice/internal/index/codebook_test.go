package index

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func (s *codebook) wordOf(code []byte) (word [8]float64) {
	s.addWords(word[:], code, len(code), 1)
	return word
}

func TestWordsAreTheNearest(t *testing.T) {
	var s codebook
	s.init()
	distinct := map[[8]float64]bool{}
	var words [2][][8]float64
	for code := range 1 << 16 {
		if code < 256 {
			words[0] = append(words[0], s.wordOf([]byte{byte(code)}))
			distinct[words[0][code]] = true
		}
		words[1] = append(words[1], s.wordOf([]byte{byte(code), byte(code >> 8)}))
		distinct[words[1][code]] = true
	}
	assert.Len(t, distinct, 1<<16+256-2, "only ±(1, …, 1) are in both")

	r := testkit.Seeded(70)
	for i, radius := range []float64{2.5, 7} {
		got := 0.0
		best := 0.0
		for range 200 {
			y := testkit.Uniform(r, 8, radius)
			code := make([]byte, i+1)
			s.encode(code, y, i+1)
			word := s.wordOf(code)
			least := math.Inf(1)
			for other := range words[i] {
				least = min(least, squaredDistance(words[i][other][:], y))
			}
			got += squaredDistance(word[:], y)
			best += least
		}
		// At 2 bits the search passes over a few words.
		require.InEpsilon(t, best, got, []float64{1e-6, 0.03}[i])
	}
}
