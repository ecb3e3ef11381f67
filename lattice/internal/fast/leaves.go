package fast

// A leaf is a short list of gaps at which the recursion of search.go ends. Its gaps are sorted,
// and every candidate among them is tried. Leaves wait in the lanes of one group until it is
// full, so that one sorting network serves several of them.

import (
	"math"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// maxLeafSize keeps the change in N·F over a leaf below 2^63.
const maxLeafSize = 256

type leaves struct {
	rows       []row
	prefixSums []int64
	merges     []merge

	waiting int
	befores [laneCount]prefix // the gaps that are smaller than each leaf's
	counts  [laneCount]int
}

func (l *leaves) init(a *arena.Arena) {
	const bands = maxLeafSize / bandRows
	l.rows = arena.Take[row](a, maxLeafSize)
	l.prefixSums = arena.Take[int64](a, (maxLeafSize+3)*laneCount)
	l.merges = arena.Take[merge](a, bands*bands/2)
	l.waiting = 0
}

// gapAt returns gap i of a waiting leaf.
func (l *leaves) gapAt(leaf, i int) *uint32 {
	return raw.At[uint32](raw.Start(l.rows), (i*laneCount+laneOf(leaf))*4)
}

// addLeaf queues up to maxLeafSize gaps. In sorted order they come straight after the prefix before.
func (d *Decoder) addLeaf(gaps []uint32, before prefix) {
	l := &d.leaves
	leaf := l.waiting
	for i, gap := range gaps {
		*l.gapAt(leaf, i) = gap
	}
	l.befores[leaf] = before
	l.counts[leaf] = len(gaps)
	l.waiting++
	if l.waiting == laneCount {
		d.flushLeaves()
	}
}

// flushLeaves sorts the waiting leaves, and considers the best candidate of each.
func (d *Decoder) flushLeaves() {
	l := &d.leaves
	counts := l.counts[:l.waiting]
	l.waiting = 0
	longest := 0
	for _, count := range counts {
		longest = max(longest, count)
	}
	if longest == 0 {
		return
	}
	height := rowsFor(longest + 1)
	for leaf, count := range counts {
		for i := count; i < height; i++ {
			*l.gapAt(leaf, i) = math.MaxUint32
		}
	}
	sortLanes(l.rows[:height], height, l.merges[:planMerges(l.merges, height/bandRows)])
	sumLanes(l.prefixSums, l.rows[:height], longest+1, height)
	for leaf, count := range counts {
		d.considerLeaf(leaf, int64(count), l.befores[leaf])
	}
}

func (d *Decoder) considerLeaf(leaf int, count int64, before prefix) {
	// sumLanes adds a first gap of 0, which a leaf does not have, so skip one prefix sum.
	prefixSums := unsafe.Add(raw.Start(d.leaves.prefixSums), leaf*8+prefixStride)
	size := int64(d.size)
	m := int64(d.m)
	prefixSum := func(j int64) int64 { return *raw.At[int64](prefixSums, int(j)*prefixStride) }
	slope := d.slopeAt(before.k)
	best := int64(0)
	least := int64(math.MaxInt64)
	for j := d.untilAllowed(before.k); j <= count; j += m {
		if score := j*(slope-j<<(sweep.Bits-1)) + size*prefixSum(j); score < least {
			least = score
			best = j
		}
	}
	if best == 0 {
		return
	}
	sum := prefixSum(best)
	gap := sum - prefixSum(best-1)
	tied := int64(0)
	if best < count && prefixSum(best+1)-sum == gap {
		tied = countEqualGaps(unsafe.Add(prefixSums, int(best)*prefixStride), prefixStride, best, gap)
	}
	d.consider(prefix{before.k + best, before.sum + sum}, gap, tied)
}
