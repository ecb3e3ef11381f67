package index

// This file turns a vector into a record, and back. docs/format.md defines the bytes.
//
// Let r be a vector less its centre. Its record has the codewords c that are nearest to r after rotation,
// the factor ‖r‖²/(c·r), and a term that the metric needs. For any p, the factor times c·p is an
// unbiased estimate of r·p, as in RaBitQ (Gao and Long, 2024).
//
// At 1 or 2 bits, each block has one word. At 3 or 4 it has a word of 2 bits, and a second word for what
// the first leaves over. Each round of words is a stage.

import (
	"encoding/binary"
	"math"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/rotation"
)

// MaxValue keeps a factor and a term within a float32.
const MaxValue = 1e30

//go:noinline
func (s *Settings) codedBytes() int {
	return s.Bits*((s.Dimensions+7)/8) + s.tailBytes()
}

// tailBytes returns the size of a record's factor and term together.
func (s *Settings) tailBytes() int {
	if s.Metric == Cosine {
		return 4
	}
	return 8
}

//go:noinline
func (h *head) recordBytesOf() int {
	if h.isCoded {
		return h.codedBytes()
	}
	return 4 * h.Dimensions
}

// firstBits returns the bits of the first stage. The second has the rest.
func (s *Settings) firstBits() int { return min(s.Bits, 2) }

// secondWeight returns the factor on the words of the second stage. It is part of the format.
func (s *Settings) secondWeight() float64 {
	if s.Bits == 3 {
		return 1
	}
	return 0.25
}

// rms returns the root mean square to which a vector is scaled, in the units of the words. Each gives the
// least error on Gaussian data.
//
//go:noinline
func (s *Settings) rms() float64 {
	switch s.Bits {
	case 1:
		return 1.25
	case 2:
		return 4.15
	case 3:
		return 3.9
	}
	return 3.5
}

// shrinkage returns about the squared cosine between a vector and its words. The unbiased estimate of the
// vector is too long by the inverse of that.
//
//go:noinline
func (s *Settings) shrinkage() float64 {
	const errorRatioPerBit = 1 / 3.2
	return 1 - floats.TimesPower(1, errorRatioPerBit, s.Bits)
}

// Check fails at the first number that is too large, or for the cosine at the first vector of zeros.
func (s *Settings) Check(vectors []float64) fault.Fault {
	for at := 0; at < len(vectors); at += s.Dimensions {
		v := vectors[at:][:s.Dimensions]
		// One quick sum settles nearly every vector.
		energy := dot(v, v)
		if energy > 0 && energy < MaxValue*MaxValue/2 {
			continue
		}
		if f := floats.Check(v, 1, MaxValue); f.Failed() {
			return f.Offset(at)
		}
		isZero := !floats.Check(v, 1, 0).Failed()
		if s.Metric == Cosine && isZero {
			return fault.ZeroVector.At(at)
		}
	}
	return fault.Fault{}
}

// prepare writes a checked vector to dst as the index takes it: with length 1 for the cosine, rounded
// to float32s, and padded with zeros. It may change v. A query's length is summed in order, since scores depend on that.
func (s *Settings) prepare(dst, v []float64, isQuery bool) {
	scale := 1.0
	if s.Metric == Cosine {
		// Tiny numbers would vanish when squared, so they are first made larger, exactly.
		const tiny = 0x1p-500
		energy := dot(v, v)
		for energy < tiny {
			scaleBy(v, 1/tiny)
			energy = dot(v, v)
		}
		if isQuery {
			energy = orderedDot(v, v)
		}
		scale = 1 / math.Sqrt(energy)
	}
	for i, value := range v {
		dst[i] = float64(float32(value * scale))
	}
	for i := len(v); i < len(dst); i++ {
		dst[i] = 0
	}
}

// For the cosine, a factor and a term are each a sign, six bits of exponent and nine
// of fraction: a float32 of the number times shortScale, without its other bits.
const (
	shortScale = 0x1p-66
	// A short leaves out this many of a float32's lowest bits.
	droppedBits  = 14
	shortSignBit = 15
	maxShortSize = 1<<shortSignBit - 1
)

//go:noinline
func toShort(v float64) uint32 {
	b := math.Float32bits(float32(v * shortScale))
	sign := b >> 31
	size := b &^ (1 << 31)
	rounded := (size + 1<<(droppedBits-1)) >> droppedBits
	return sign<<shortSignBit | min(rounded, maxShortSize)
}

func fromShort(short uint32) float32 {
	sign := short >> shortSignBit
	size := short & maxShortSize
	return math.Float32frombits(sign<<31|size<<droppedBits) / shortScale
}

//go:noinline
func uint32At(data []byte, at int) uint32 { return binary.LittleEndian.Uint32(data[at:]) }

//go:noinline
func putUint32(data []byte, at int, v uint32) { binary.LittleEndian.PutUint32(data[at:], v) }

// pageTails has the factor and the term of each record in a page. For the squared distance, a term is squared.
type pageTails struct{ factors, terms [pageSlots]float64 }

// unpackTail reads the factor and the term of the record in a slot.
func (x *Index) unpackTail(slot int, record []byte) {
	last := uint32At(record, len(record)-4)
	factor := fromShort(last & 0xffff)
	term := fromShort(last >> 16)
	if x.Metric != Cosine {
		factor = math.Float32frombits(uint32At(record, len(record)-8))
		term = math.Float32frombits(last)
	}
	tails := &x.tails[pageOf(slot)]
	tails.factors[placeOf(slot)] = float64(factor)
	tails.terms[placeOf(slot)] = float64(term)
	if x.Metric == Euclidean {
		tails.terms[placeOf(slot)] *= float64(term)
	}
}

// encode writes the record of a prepared vector r, which it overwrites. rest is scratch.
func (x *Index) encode(record []byte, r, rest, centre []float64) {
	addMultiple(r, r, centre, -1)
	energy := dot(r, r)
	term := math.Sqrt(energy)
	if x.Metric != Euclidean {
		term = dot(centre, r) * inverseRoot(dot(centre, centre))
	}
	scale := float64(x.rms() * math.Sqrt(float64(len(r))) * inverseRoot(energy))
	rotation.Apply(r)
	scaleBy(r, scale)

	x.book.encode(record, r, x.firstBits())
	if x.Bits > 2 {
		copy(rest, r)
		x.book.addWords(rest, record, 2, -1)
		scaleBy(rest, 1/x.secondWeight())
		x.book.encode(record[2*x.blocks:], rest, x.Bits-2)
	}
	// The product of r with its words is found as a query's would be.
	q := queryOver(rest, r)
	product := q.product(x, unsafe.Pointer(&record[0]))
	factor := 0.0
	if product > 0 {
		factor = energy * scale / product
	}
	if x.Metric == Cosine {
		putUint32(record, len(record)-4, toShort(factor)|toShort(term)<<16)
	} else {
		putUint32(record, len(record)-8, math.Float32bits(float32(factor)))
		putUint32(record, len(record)-4, math.Float32bits(float32(term)))
	}
}

// decode writes the best guess at the prepared vector in a slot.
func (x *Index) decode(dst []float64, slot int) {
	record := x.record(slot)
	if x.isCoded {
		weight := x.tails[pageOf(slot)].factors[placeOf(slot)] * x.shrinkage()
		clear(dst)
		x.book.addWords(dst, record, x.firstBits(), weight)
		if x.Bits > 2 {
			x.book.addWords(dst, record[2*x.blocks:], x.Bits-2, weight*x.secondWeight())
		}
		rotation.Invert(dst)
		addMultiple(dst, dst, x.centre(x.centreOf(slot)), 1)
	} else {
		readFloats(dst[:x.Dimensions], record)
	}
	clear(dst[x.Dimensions:])
}

// readFloats fills dst from little-endian float32s.
//
//go:noinline
func readFloats(dst []float64, data []byte) {
	for i := range dst {
		dst[i] = float64(math.Float32frombits(binary.LittleEndian.Uint32(data[4*i:])))
	}
}

//go:noinline
func writeFloats(data []byte, values []float64) {
	for i, v := range values {
		putUint32(data, 4*i, math.Float32bits(float32(v)))
	}
}
