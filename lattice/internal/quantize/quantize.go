// Package quantize compresses a vector to a few bits a coordinate, in the format of docs/format.md.
//
// The vector is rotated so that it looks Gaussian, and is cut into blocks of n numbers. Each block is
// companded (companding.go), and then replaced by a nearby codeword of a Voronoi code (voronoi.go).
// The codeword's n coefficients, modulo 2^bits, are the digits that are stored (format.go).
package quantize

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fast"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/rotation"
)

// maxSafeScale keeps the values within a float32, since no vector of expanded codewords is as long as 1e18.
const maxSafeScale = 1e20

// Encode quantises the first h.Length of values into data. It uses all h.PaddedLength() of values as scratch.
func Encode(data []byte, values []float64, h *Header, a *arena.Arena) fault.Fault {
	var code voronoiCode
	code.init(h.Lattice, h.Bits, a)
	var e8 e8Code
	if h.usesE8Code() {
		e8.init(h, true, a)
	}
	codewords := arena.Take[float64](a, code.tile*h.Dim)
	factors := arena.Take[float64](a, code.tile+1)
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	clear(values[h.Length:])
	energy := floats.Dot(values, values)
	// The energy clears nearly every vector without a look at each number.
	if !(energy < math.MaxFloat32) {
		if f := floats.Check(values, 1, math.MaxFloat32); f.Failed() {
			return f
		}
	}
	clear(data)

	// A vector with less energy would be all zeros as float32s.
	if energy > 1e-100 {
		rotation.Apply(values)
		gain := h.tune(&code) / math.Sqrt(energy/float64(len(values)))
		out := digitStream{data: data[HeaderSize:], width: uint(h.Bits)}
		var correlation float64
		var codewordEnergy float64
		for rest := values; len(rest) > 0; rest = rest[len(codewords):] {
			codewords = codewords[:min(len(codewords), len(rest))]
			floats.Scale(codewords, rest[:len(codewords)], gain)
			h.compress(codewords, factors)
			if h.usesE8Code() {
				e8.encode(codewords, &out, &code)
			} else {
				code.encode(codewords, &out)
			}
			h.expand(codewords, factors)
			var tileCorrelation float64
			var tileEnergy float64
			for i, v := range rest[:len(codewords)] {
				tileCorrelation += float64(codewords[i] * v)
				tileEnergy += float64(codewords[i] * codewords[i])
			}
			correlation += tileCorrelation
			codewordEnergy += tileEnergy
		}
		// The scale with the least squared error for the codewords that were chosen.
		if correlation > 0 {
			h.scale = float32(floats.Clamp(correlation/codewordEnergy, 0, math.MaxFloat32))
		}
	}
	h.write(data)
	return fault.Fault{}
}

// Decode fills values, of length h.PaddedLength(), from data. h must come from [Header.Read].
func Decode(values []float64, data []byte, h *Header, a *arena.Arena) fault.Fault {
	var code voronoiCode
	var e8 e8Code
	if h.usesE8Code() {
		e8.init(h, false, a)
	} else {
		code.init(h.Lattice, h.Bits, a)
	}
	tile := fast.Tile(h.Size())
	factors := arena.Take[float64](a, tile+1)
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	if h.Length == 0 {
		return fault.Fault{}
	}
	from := digitStream{data: data[HeaderSize:], width: uint(h.Bits)}
	for begin := 0; begin < len(values); begin += tile * h.Dim {
		blocks := values[begin:min(begin+tile*h.Dim, len(values))]
		if h.usesE8Code() {
			e8.decode(blocks, &from)
		} else {
			code.decode(blocks, &from)
		}
		h.expand(blocks, factors)
	}
	rotation.Invert(values)
	scale := float64(h.scale)
	for i, v := range values {
		// Adding zero turns −0 into 0.
		values[i] = float64(v*scale) + 0
	}
	if math.Abs(scale) > maxSafeScale {
		for i, v := range values {
			values[i] = floats.Clamp(v, -math.MaxFloat32, math.MaxFloat32)
		}
	}
	return fault.Fault{}
}
