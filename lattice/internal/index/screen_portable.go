package index

// This file is the screen without SIMD. It gets the same sums by looking up whole bytes, one vector at a time.
// At 1 bit that byte is the record's own code, and otherwise it is from the plane.

import (
	"math"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

// byteTable has the sum of a block's two entries for each byte.
type byteTable [256]byte

func (s *screenQuery) fillByteTables(x *Index) {
	for b := range x.blocks {
		t := &s.tables[b]
		table := &s.byteTables[b]
		for code := range table {
			halves := byte(code)
			if x.Bits == 1 {
				halves = x.book.halves[code]
			}
			if x.Bits == 1 && code >= signWords {
				table[code] = t.axes[halves&15] + t.axes[halves>>4]
			} else {
				table[code] = t.low[halves&15] + t.high[halves>>4]
			}
		}
	}
}

// sumEntries adds up the entries of the bytes that are stride apart.
func sumEntries(tables []byteTable, bytes unsafe.Pointer, stride int) (sum int) {
	at := func(b int) byte { return *raw.At[byte](bytes, b*stride) }
	b := 0
	for ; b+4 <= len(tables); b += 4 {
		t := (*[4]byteTable)(tables[b:])
		sum += int(t[0][at(b)]) + int(t[1][at(b+1)]) + (int(t[2][at(b+2)]) + int(t[3][at(b+3)]))
	}
	for ; b < len(tables); b++ {
		sum += int(tables[b][at(b)])
	}
	return sum
}

func (x *Index) screenPortable(bounds *[pageSlots]float64, p int, q *centreQuery) float64 {
	s := &q.screen
	tails := &x.tails[p]
	// The blocks that pad the last group have only the bias in their tables.
	padding := 2 * tableBias * (len(s.tables) - x.blocks)
	greatest := math.Inf(-1)
	for i := range int(x.pages[p].count) {
		sum := padding
		if x.Bits == 1 {
			sum += sumEntries(s.byteTables[:x.blocks], unsafe.Pointer(&x.record(p*pageSlots + i)[0]), 1)
		} else {
			sum += sumEntries(s.byteTables[:x.blocks], unsafe.Pointer(&x.planes[p*x.planeBytes+columnOf(i)]), pageSlots)
		}
		product := float64(tails.factors[i] * (float64(s.slope*float64(sum)) + s.offset))
		bounds[i] = q.constant + (float64(q.along*tails.terms[i]) + product)
		greatest = max(greatest, bounds[i])
	}
	return greatest
}
