// Package index codes and scores the vectors of a VectorIndex. Its callers hold the records and the means.
//
// Let r be a vector less a mean. Its record has the codewords c that are nearest to r after rotation,
// the factor ‖r‖²/(c·r), and a term that the metric needs. For any p, the factor times c·p is an
// unbiased estimate of r·p, as in RaBitQ (Gao and Long, 2024).
package index

import (
	"encoding/binary"
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/rotation"
)

// Metric is how an index scores. The numbers are stored.
type Metric int

// The metrics.
const (
	Cosine Metric = iota
	Dot
	Euclidean
)

// MaxValue keeps a factor and a term within a float32.
const MaxValue = 1e30

// Settings are those of one index.
type Settings struct {
	Dimensions, Bits int
	Metric           Metric
}

func (x Settings) blocks() int    { return (x.Dimensions + 7) / 8 }
func (x Settings) codeBytes() int { return x.Bits * x.blocks() }

// RecordBytes returns the size of a record.
func (x Settings) RecordBytes() int { return x.codeBytes() + 4 + 4*min(1, int(x.Metric)) }

// Prepare checks vectors, gives them length 1 for the cosine, and rounds them to float32.
func (x Settings) Prepare(vectors []float64) fault.Fault {
	for at := 0; at < len(vectors); at += x.Dimensions {
		v := vectors[at:][:x.Dimensions]
		if f := floats.Check(v, 1, MaxValue); f.Failed() {
			return f.Offset(at)
		}
		scale := 1.0
		if x.Metric == Cosine {
			// Tiny numbers would vanish when squared, so they are first made larger, exactly.
			energy := floats.Dot(v, v)
			for round := 0; energy < 0x1p-500 && round < 2; round++ {
				floats.Scale(v, v, 0x1p500)
				energy = floats.Dot(v, v)
			}
			if energy == 0 {
				return fault.ZeroVector.At(at)
			}
			scale = 1 / math.Sqrt(energy)
		}
		for i, value := range v {
			v[i] = float64(float32(value * scale))
		}
	}
	return fault.Fault{}
}

// ScoreExactly is [Query.Score] for prepared vectors that are not coded.
func (x Settings) ScoreExactly(scores, vectors, query []float64) {
	for i := range scores {
		if v := vectors[i*x.Dimensions:][:x.Dimensions]; x.Metric == Euclidean {
			scores[i] = -floats.SquaredDistance(v, query)
		} else {
			scores[i] = floats.Dot(v, query)
		}
	}
}

// For the cosine, a factor and a term are each a sign, six bits of exponent and nine
// of fraction: a float32 of the number times shortScale, without its other bits.
const shortScale = 0x1p-66

func toShort(v float64) uint16 {
	b := math.Float32bits(float32(v * shortScale))
	return uint16(b>>31<<15 | min((b&^(1<<31)+1<<13)>>14, 1<<15-1))
}

func fromShort(short uint32) float64 {
	return float64(math.Float32frombits(short>>15<<31|short&(1<<15-1)<<14)) / shortScale
}

func (x Settings) writeTail(tail []byte, factor, term float64) {
	if x.Metric == Cosine {
		binary.LittleEndian.PutUint32(tail, uint32(toShort(factor))|uint32(toShort(term))<<16)
		return
	}
	binary.LittleEndian.PutUint32(tail, math.Float32bits(float32(factor)))
	binary.LittleEndian.PutUint32(tail[4:], math.Float32bits(float32(term)))
}

func (x Settings) factorOf(record []byte) float64 {
	tail := binary.LittleEndian.Uint32(record[x.codeBytes():])
	if x.Metric == Cosine {
		return fromShort(tail & 0xffff)
	}
	return float64(math.Float32frombits(tail))
}

// takeCodebook returns the codebook for 2 bits, or nil for 1. It must be the last that is asked of a.
func (x Settings) takeCodebook(a *arena.Arena) *codebook {
	if x.Bits == 1 {
		return nil
	}
	s := arena.Take[codebook](a, 1)
	if a.Exhausted() {
		return nil
	}
	s[0].init()
	return &s[0]
}

// inverseLength returns 1/‖v‖, or 0.
func inverseLength(v []float64) float64 {
	if energy := floats.Dot(v, v); energy > 0 {
		return 1 / math.Sqrt(energy)
	}
	return 0
}

// subtract writes v − share·mean to dst, and pads that with zeros.
func subtract(dst, v, mean []float64, share float64) {
	clear(dst[len(dst)-8:])
	for i, m := range mean {
		dst[i] = v[i] - float64(share*m)
	}
}

// Encode writes the records of prepared vectors.
func (x Settings) Encode(records []byte, vectors, mean []float64, a *arena.Arena) fault.Fault {
	r := arena.Take[float64](a, 8*x.blocks())
	s := x.takeCodebook(a)
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	toUnit := inverseLength(mean)
	rms := oneBitRMS
	if s != nil {
		rms = twoBitRMS
	}
	for ; len(vectors) > 0; vectors, records = vectors[x.Dimensions:], records[x.RecordBytes():] {
		subtract(r, vectors, mean, 1)
		energy := floats.Dot(r, r)
		term := math.Sqrt(energy)
		scale := 0.0
		factor := 0.0
		if x.Metric != Euclidean {
			term = floats.Dot(mean, r) * toUnit
		}
		if energy > 0 {
			scale = rms * math.Sqrt(float64(len(r))/energy)
		}
		rotation.Apply(r)
		floats.Scale(r, r, scale)
		if product := encodeBlocks(records, r, s); product > 0 {
			factor = energy * scale / product
		}
		x.writeTail(records[x.codeBytes():], factor, term)
	}
	return fault.Fault{}
}

// encodeBlocks writes the codes of r, and returns its product with their words.
func encodeBlocks(codes []byte, r []float64, s *codebook) (product float64) {
	for b := range len(r) / 8 {
		y := (*[8]float64)(r[8*b:])
		if s == nil {
			code, part := nearestRoot(y)
			codes[b], product = byte(code), product+part
			continue
		}
		pattern, mask := s.nearest(y)
		codes[2*b], codes[2*b+1] = pattern, mask
		part := 0.0
		for i := range y {
			part += float64(y[i] * float64(s.patterns[pattern][i]^s.masks[mask][i]))
		}
		product += part
	}
	return product
}

// driftShare is how much of the vectors' energy a new mean must remove. The chance
// differences between the means of two samples are less than half of it.
const driftShare = 0.02

// UpdateMean moves mean to that of some records which were coded with it, if that is
// worth storing, and reports whether it was. Reading the records, and not their vectors,
// makes an index the same whenever it was saved and opened.
func (x Settings) UpdateMean(mean []float64, records []byte, a *arena.Arena) (moved bool, f fault.Fault) {
	sum := arena.Take[float64](a, 8*x.blocks())
	s := x.takeCodebook(a)
	if a.Exhausted() {
		return false, fault.Fault{Cause: fault.Memory}
	}
	clear(sum)
	count := 0.0
	energy := 0.0
	for ; len(records) > 0; records, count = records[x.RecordBytes():], count+1 {
		factor := x.factorOf(records)
		for b := range x.blocks() {
			var word word8
			if s == nil {
				word = rootOf(int(records[b]))
			} else {
				word = s.word(records[2*b], records[2*b+1])
			}
			for i := range word {
				v := float64(factor * float64(word[i]))
				sum[8*b+i], energy = sum[8*b+i]+v, energy+float64(v*v)
			}
		}
	}
	rotation.Invert(sum)
	if sum = sum[:len(mean)]; !(floats.Dot(sum, sum) > driftShare*energy*count) {
		return false, fault.Fault{}
	}
	for i := range mean {
		mean[i] = float64(float32(floats.Clamp(mean[i]+sum[i]/count, -MaxValue, MaxValue)))
	}
	return true, fault.Fault{}
}
