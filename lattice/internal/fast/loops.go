package fast

// This file has the loops over gaps that are the same with and without SIMD.

import "github.com/coxeter-lattice/coxeter/lattice/internal/raw"

// tally adds each gap to the tally of its bin, which is number (gap − low) >> shift.
func tally(tallies []uint64, gaps []uint32, low uint32, shift uint) {
	bins := raw.Start(tallies)
	from := raw.Start(gaps)
	unrolled := len(gaps) &^ 7
	add := func(gap uint32) {
		*raw.At[uint64](bins, int((uint64(gap)-uint64(low))>>(shift&63))*8) += uint64(gap)<<countBits + 1
	}
	for offset := 0; offset < unrolled*4; offset += 32 {
		eight := raw.At[[8]uint32](from, offset)
		add(eight[0])
		add(eight[1])
		add(eight[2])
		add(eight[3])
		add(eight[4])
		add(eight[5])
		add(eight[6])
		add(eight[7])
	}
	for _, gap := range gaps[unrolled:] {
		add(gap)
	}
}

// scatter moves each gap to dst at its bin's cursor, and advances the cursor.
//
// Inlined, its loop would keep its variables in memory.
//
//go:noinline
func scatter(dst, gaps []uint32, cursors []uint64, low uint32, shift uint) {
	to := raw.Start(dst)
	bins := raw.Start(cursors)
	for _, gap := range gaps {
		cursor := raw.At[uint64](bins, int(uint64(gap-low)>>(shift&63))*8)
		*raw.At[uint32](to, int(*cursor)*4) = gap
		*cursor++
	}
}

// keepIfWithin appends gap to dst[:count] if it is in [low, low+width], and returns the new count.
// To avoid a branch it always writes, so dst needs one element to spare.
func keepIfWithin(dst []uint32, count int, gap, low, width uint32) int {
	*raw.At[uint32](raw.Start(dst), count*4) = gap
	return count + int((uint64(gap-low)-uint64(width)-1)>>63)
}
