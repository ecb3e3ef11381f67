package fast

// This file sorts the lanes of a group, which lanes.go describes. Up to 12 rows take one sorting
// network. More rows are cut into bands of 8, which are sorted and then merged two at a time.

import "github.com/coxeter-lattice/coxeter/lattice/internal/raw"

//go:generate go run ./gen -o networks.go

const bandRows = 8

// laneOf returns the lane of a group's vector v. The order 0, 2, 1, 3 is the cheapest for SIMD to pack.
func laneOf(v int) int { return v&1<<1 | v>>1 }

// rowsFor returns the height of a group of vectors of size coordinates: 1, the size of a
// network, or a whole number of bands. Padding rows hold the largest gap, so they sort to the end.
func rowsFor(size int) int {
	if size == 2 {
		return 1
	}
	if size-1 <= 12 {
		return (size - 1 + 3) &^ 3
	}
	return (size - 1 + bandRows - 1) &^ (bandRows - 1)
}

// spreadRowsFor returns the height of a lone vector that is spread over the lanes.
func spreadRowsFor(size int) int { return rowsFor((size+laneCount-2)/laneCount + 1) }

// sortLanes sorts each lane of each group of height rows.
func sortLanes(rows []row, height int, merges []merge) {
	switch height {
	case 1:
	case 4:
		sort4(rows)
	case 12:
		sort12(rows)
	default:
		sort8(rows)
		if height > bandRows {
			merge8(rows, height, merges)
		}
	}
}

// merge names two sorted bands of a group by their first rows.
type merge struct{ low, high uint16 }

func bandAt(rows []row, first int) *[bandRows]row {
	return raw.At[[bandRows]row](raw.Start(rows), first*laneCount*4)
}

// planMerges writes the merges that sort a group of sorted bands, and returns their number. It is
// Batcher's merge exchange (Knuth's Algorithm 5.2.2M, whose variables these are). A network that
// sorts values also sorts sorted bands, if each comparator is replaced by a merge.
func planMerges(merges []merge, bands int) (count int) {
	top := 1
	for 2*top < bands {
		top *= 2
	}
	for p := top; p > 0; p /= 2 {
		r := 0
		d := p
		for q := top; q >= p; q /= 2 {
			for i := 0; i+d < bands; i++ {
				if i&p == r {
					merges[count] = merge{uint16(i * bandRows), uint16((i + d) * bandRows)}
					count++
				}
			}
			r = p
			d = q - p
		}
	}
	return count
}
