package sweep

// This file sorts and selects coordinates by their gaps: the paper's sortindices and
// quickpartition. Package slices will not do. It has no selection, and its sort reads generic
// dictionaries, which are static data.

// Entry is a sort key: a coordinate's gap in the high 32 bits, and its index in the low 32.
// So among equal gaps the lower index comes first, as the rule for ties needs.
type Entry uint64

// NewEntry returns the entry of a coordinate.
func NewEntry(gap uint32, index int) Entry { return Entry(gap)<<32 | Entry(index) }

// Gap returns the coordinate's gap.
func (e Entry) Gap() uint32 { return uint32(e >> 32) }

// Index returns the coordinate's index.
func (e Entry) Index() uint32 { return uint32(e) }

// maxInsertionSort is the most entries that are sorted by insertion.
const maxInsertionSort = 8

func insertionSort(s []Entry) {
	for i, e := range s {
		for ; i > 0 && s[i-1] > e; i-- {
			s[i] = s[i-1]
		}
		s[i] = e
	}
}

// RadixCounts is scratch for [RadixSort].
type RadixCounts [1 << digitBits]uint32

const digitBits = 11

// RadixSort is [Sort] in linear time, for long slices. It is stable and looks only at the gaps,
// so s must start in order of index.
func RadixSort(s, spare []Entry, counts *RadixCounts) (sorted, other []Entry) {
	for shift := 32; shift < 64; shift += digitBits {
		clear(counts[:])
		for _, e := range s {
			counts[e>>shift%(1<<digitBits)]++
		}
		var begin uint32
		for digit := range counts {
			counts[digit], begin = begin, begin+counts[digit]
		}
		for _, e := range s {
			position := &counts[e>>shift%(1<<digitBits)]
			spare[*position] = e
			*position++
		}
		s, spare = spare, s
	}
	return s, spare
}

// Sort is a merge sort that moves the entries back and forth between s and spare, which
// must be as long. It returns the slice that holds the result, and then the other one.
func Sort(s, spare []Entry) (sorted, other []Entry) {
	from := s
	to := spare
	n := len(s)
	for i := 0; i < n; i += maxInsertionSort {
		insertionSort(from[i:min(i+maxInsertionSort, n)])
	}
	for width := maxInsertionSort; width < n; width *= 2 {
		for i := 0; i < n; i += 2 * width {
			middle := min(i+width, n)
			end := min(i+2*width, n)
			merge(to[i:end], from[i:middle], from[middle:end])
		}
		from, to = to, from
	}
	return from, to
}

func merge(dst, a, b []Entry) {
	i := 0
	j := 0
	for i < len(a) && j < len(b) {
		x := a[i]
		y := b[j]
		fromA := 0
		if x < y {
			fromA = 1
		}
		dst[i+j] = min(x, y)
		i += fromA
		j = j + 1 - fromA
	}
	copy(dst[i+j:], a[i:])
	copy(dst[i+j:], b[j:])
}

// QuickPartition moves the c smallest entries to the front of s. It returns how many
// entries it scanned, so that tests can check that the work is linear.
//
// It is introselect: each pivot is a median of three until the work passes a fixed
// multiple of len(s), and a median of medians from then on.
func QuickPartition(s []Entry, c int) (work int) {
	budget := 4 * len(s)
	for c > 0 && c < len(s) {
		if len(s) <= maxInsertionSort {
			insertionSort(s)
			break
		}
		pivot := medianOfThree(s)
		if work > budget {
			var spent int
			pivot, spent = medianOfMedians(s)
			work += spent
		}
		work += len(s)
		if at := partition(s, pivot); c <= at {
			s = s[:at]
		} else {
			s = s[at+1:]
			c = c - at - 1
		}
	}
	return work
}

// samplePositions returns the positions that medianOfThree reads. They avoid simple
// fractions of the length, where regular patterns have their extremes.
func samplePositions(n int) (a, b, c int) { return n * 23 >> 7, n * 59 >> 7, n * 101 >> 7 }

func medianOfThree(s []Entry) int {
	a, b, c := samplePositions(len(s))
	if s[a] > s[b] {
		a, b = b, a
	}
	if s[c] > s[b] {
		return b
	}
	if s[c] > s[a] {
		return c
	}
	return a
}

// medianOfMedians returns the position of an entry that has at least about 30% of s on
// each side, and the work of finding it.
func medianOfMedians(s []Entry) (position, work int) {
	groups := len(s) / 5
	for g := range groups {
		insertionSort(s[5*g : 5*g+5])
		s[g], s[5*g+2] = s[5*g+2], s[g]
	}
	work = QuickPartition(s[:groups], groups/2)
	position = groups / 2
	for i := position; i < groups; i++ {
		if s[i] < s[position] {
			position = i
		}
	}
	return position, work + len(s)
}

// partition moves s[pivot] to its sorted position, which it returns, with the smaller
// entries before it. It swaps at every step, so that it need not branch.
func partition(s []Entry, pivot int) int {
	last := len(s) - 1
	value := s[pivot]
	s[pivot] = s[last]
	smaller := 0
	for i, e := range s[:last] {
		s[i], s[smaller] = s[smaller], e
		step := 0
		if e < value {
			step = 1
		}
		smaller += step
	}
	s[last], s[smaller] = s[smaller], value
	return smaller
}
