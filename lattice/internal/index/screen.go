package index

// This file screens the vectors: it gives each a cheap bound on its score, so that a search need score
// only a few in full. The method is that of RaBitQ (Gao and Long, 2024) and of Faiss's FastScan.
//
// The screen sees one byte of each block. A page's plane has those bytes in rows, with a row for each block
// and a column for each slot. One SIMD swizzle then looks up sixteen half-bytes at once, in a table of
// sixteen small integers that was made from the query.
//
//	from 2 bits on   The byte is the eight signs of the first word. The tables hold ±p₀ ± p₁ ± p₂ ± p₃, and
//	                 the same for p₄ to p₇. The signs only estimate the word, so the bound has a wide margin.
//	at 1 bit         Half the words are signs, and are looked up as above. The others are the sum of two
//	                 axes, and each half-byte names an axis and a sign in a third table. After every eight
//	                 rows, a ninth has a bit for each of them that says which kind of word it is.

import (
	"encoding/binary"
	"math"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
	"github.com/coxeter-lattice/coxeter/lattice/internal/simd"
)

const (
	// A group is eight blocks. The rows of blocks that only pad the last group may hold anything.
	groupBlocks = 8
	// maxScreenedBlocks keeps the sum of a column's entries within 16 bits.
	maxScreenedBlocks = 512
	// A table's entries are from −31 to 31, plus tableBias. So four of them fit in a byte.
	tableBias = 32

	// signLength is the factor by which a word's signs stand for the word, if that has a root mean square of 1.
	signLength = 1.3
	// The margins are in multiples of a record's factor times ‖p‖, and the first is again for such a word. Each
	// is about two and a half standard deviations of the screen's error. Further stages add a little to that error.
	signMargin = 1.6
	rootMargin = 0.25
	// marginPerBit is that addition, as a share of the margin, for each bit of the second stage.
	marginPerBit = 1.0 / 8
)

// columnOf returns the column of a page's slot. The order is that in which the SIMD code gets the sums.
func columnOf(slot int) int { return slot&1<<3 | slot&6 | slot>>3&1 }

type row [pageSlots]byte

// blockTables are the tables of one block.
type blockTables struct{ low, high, axes row }

// groups returns the number of groups in a vector.
func (h *head) groups() int { return (h.blocks + groupBlocks - 1) / groupBlocks }

// groupRows counts the row of kinds too, at 1 bit.
func (h *head) groupRows() int {
	if h.Bits == 1 {
		return groupBlocks + 1
	}
	return groupBlocks
}

func (h *head) planeBytesOf() int { return h.groups() * h.groupRows() * pageSlots }

// unpack derives a slot's tail, and its column of the plane, from its record.
func (x *Index) unpack(slot int) {
	if !x.isCoded {
		return
	}
	record := x.record(slot)
	x.unpackTail(slot, record)
	column := x.planes[pageOf(slot)*x.planeBytes+columnOf(slot):]
	book := &x.book
	if x.Bits > 1 {
		from, to := raw.Start(record), raw.Start(column)
		for b := range x.blocks {
			code := raw.At[[2]byte](from, 2*b)
			// The pattern can reverse the last sign.
			*raw.At[byte](to, b*pageSlots) = book.signs[code[1]] ^ byte(book.tables[1].patterns[code[0]][7])&128
		}
		return
	}
	// The bit of a group's first block is the highest. The 1 above the bits counts the blocks.
	kinds := 1
	at := 0
	for _, code := range record[:x.blocks] {
		column[at] = book.halves[code]
		at += pageSlots
		kinds = kinds<<1 | int(code>>7)
		if kinds >= 1<<groupBlocks {
			column[at] = byte(kinds)
			at += pageSlots
			kinds = 1
		}
	}
	padding := x.groups()*groupBlocks - x.blocks
	if padding > 0 {
		column[at+padding*pageSlots] = byte(kinds << padding)
	}
}

// screenQuery is the screen's part of a centreQuery. A vector's bound has factor·(slope·sum + offset) in place
// of its estimated product, where sum is the sum of its entries in the tables.
type screenQuery struct {
	tables        []blockTables
	slope, offset float64
	fifteens      [2]uint64   // a mask for the low half of each byte
	byteTables    []byteTable // only without SIMD
}

// init makes the tables from the rounded query.
func (s *screenQuery) init(x *Index, q *centreQuery, rotated []float64) {
	s.fifteens = [2]uint64{0x0f0f0f0f0f0f0f0f, 0x0f0f0f0f0f0f0f0f}
	most := 1
	for b := range q.p {
		for half := 0; half < 8; half += 4 {
			sum := 0
			for i := half; i < half+4; i++ {
				v := int(q.p[b][i])
				sum += max(v, -v)
			}
			most = max(most, sum)
		}
	}
	// Rounding each of four numbers can add 2 to their sum.
	const reach = tableBias - 1 - 2
	const fractionBits = 24
	factor := int64(reach << fractionBits / most)
	for b := range s.tables {
		var p [8]int64
		for i := 0; i < 8 && b < len(q.p); i++ {
			p[i] = (int64(q.p[b][i])*factor + 1<<(fractionBits-1)) >> fractionBits
		}
		t := &s.tables[b]
		fillSignTable(&t.low, (*[4]int64)(p[:4]))
		fillSignTable(&t.high, (*[4]int64)(p[4:]))
		for i := 0; i < 8 && x.Bits == 1; i++ {
			// Only a number of about four standard deviations is clamped.
			twice := max(1-tableBias, min(2*p[i], tableBias-1))
			t.axes[2*i] = byte(tableBias + twice)
			t.axes[2*i+1] = byte(tableBias - twice)
		}
	}

	if !simd.Supported() {
		s.fillByteTables(x)
	}

	s.slope = q.step * float64(most) / reach
	margin := rootMargin
	if x.Bits > 1 {
		length := x.rms() * x.shrinkage()
		s.slope *= signLength * length
		margin = signMargin * length * (1 + float64(float64(x.Bits-2)*marginPerBit))
	}
	s.offset = float64(margin*math.Sqrt(dot(rotated, rotated))) - float64(s.slope*float64(2*tableBias*len(s.tables)))
	if x.Metric == Euclidean {
		s.slope *= 2
		s.offset *= 2
	}
}

// fillSignTable sets entry i to tableBias + Σ ±p[j], with a minus where bit j of i is set. It makes eight entries at a
// time, as the digits of a number in base 256. Each constant has the signs of one p[j] as its digits.
func fillSignTable(table *row, p *[4]int64) {
	const ones = 0x0101010101010101
	sum := tableBias*ones + p[0]*(ones-2*0x0100010001000100) + p[1]*(ones-2*0x0101000001010000) + p[2]*(ones-2*0x0101010100000000)
	binary.LittleEndian.PutUint64(table[:], uint64(sum+p[3]*ones))
	binary.LittleEndian.PutUint64(table[8:], uint64(sum-p[3]*ones))
}

// screenPage writes the bound of each slot of a page, and returns the greatest.
func (x *Index) screenPage(bounds *[pageSlots]float64, p int, q *centreQuery) float64 {
	if simd.Supported() {
		return q.screenSIMD(bounds, unsafe.Pointer(&x.planes[p*x.planeBytes]), &x.tails[p], x.Bits == 1)
	}
	return x.screenPortable(bounds, p, q)
}
