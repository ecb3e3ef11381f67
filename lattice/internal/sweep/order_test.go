package sweep

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func TestQuickPartition(t *testing.T) {
	r := testkit.Seeded(20)
	for range 2000 {
		s := make([]Entry, r.IntN(200))
		for i := range s {
			s[i] = NewEntry(r.Uint32N(1<<r.IntN(9)), i)
		}
		want := slices.Sorted(slices.Values(s))
		c := r.IntN(len(s) + 1)
		QuickPartition(s, c)
		slices.Sort(s[:c])
		slices.Sort(s[c:])
		require.True(t, slices.Equal(want, s))
	}
}

// worstForGuessing returns entries on which every guessed pivot is the second
// smallest left. It plays selection forward, and fixes values as they are sampled.
func worstForGuessing(n int) []Entry {
	const undecided = 1 << 31
	input := make([]Entry, n)
	s := make([]Entry, n)
	for i := range s {
		s[i] = NewEntry(undecided, i)
	}
	copy(input, s)
	for next := uint32(0); len(s) > maxInsertionSort; {
		a, b, _ := samplePositions(len(s))
		for _, at := range []int{a, b} {
			if s[at].Gap() == undecided {
				s[at] = NewEntry(next, int(s[at].Index()))
				input[s[at].Index()] = s[at]
				next++
			}
		}
		s = s[partition(s, medianOfThree(s))+1:]
	}
	return input
}

func TestSelectionIsLinearInTheWorstCase(t *testing.T) {
	for _, n := range []int{1000, 8000} {
		s := worstForGuessing(n)
		want := slices.Sorted(slices.Values(s))
		work := QuickPartition(s, n/2)
		assert.Greater(t, work, 5*n, "the input defeats the guesses")
		assert.Less(t, work, 16*n, "guesses alone would take n²/5")
		assert.Equal(t, want[n/2-1], slices.Max(s[:n/2]))
	}
}

func TestSortsAgree(t *testing.T) {
	r := testkit.Seeded(21)
	for range 100 {
		s := make([]Entry, r.IntN(3000))
		for i := range s {
			s[i] = NewEntry(r.Uint32()>>r.IntN(32)<<r.IntN(32), i)
		}
		merged, _ := Sort(slices.Clone(s), slices.Clone(s))
		dealt, _ := RadixSort(slices.Clone(s), slices.Clone(s), new(RadixCounts))
		slices.Sort(s)
		require.Equal(t, [][]Entry{s, s}, [][]Entry{merged, dealt})
	}
}
