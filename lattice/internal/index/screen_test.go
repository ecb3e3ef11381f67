package index

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/simd"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func randomIndex(t *testing.T, s Settings, count int) *Index {
	t.Helper()
	x := new(Index)
	h := head{Settings: s, capacity: count, centreCapacity: centreLimit(count)}
	testkit.Run(t, func(a *arena.Arena) fault.Fault { return x.create(&h, a) })
	vectors := testkit.Uniform(testkit.Seeded(71), count*s.Dimensions, 1)
	testkit.Run(t, func(a *arena.Arena) fault.Fault { return x.Insert(vectors, 0, a) })
	return x
}

// At 1 bit the portable screen reads the records, so this checks the planes too.
func TestEveryBoundIsTheSameWithAndWithoutSIMD(t *testing.T) {
	if !simd.Supported() {
		t.Skip("this build or this processor has no SIMD")
	}
	for _, dimensions := range []int{17, 56, 64, 72, 200} {
		for bits := 1; bits <= 2; bits++ {
			x := randomIndex(t, Settings{dimensions, bits, Dot}, 2000)
			query := testkit.Uniform(testkit.Seeded(72), 8*x.blocks, 1)
			rotated := slices.Clone(query)
			q := centreQuery{p: make([]block16, x.blocks)}
			q.screen.tables = make([]blockTables, x.groups()*groupBlocks)
			q.screen.byteTables = make([]byteTable, x.blocks)
			q.init(x, query, x.centre(0), rotated)
			q.screen.init(x, &q, rotated)
			q.screen.fillByteTables(x)
			for p := range x.pageCount {
				var want [pageSlots]float64
				var got [pageSlots]float64
				x.screenPortable(&want, p, &q)
				x.screenPage(&got, p, &q)
				count := x.pages[p].count
				require.Equal(t, want[:count], got[:count], "%d dimensions, %d bits, page %d", dimensions, bits, p)
			}
		}
	}
}
