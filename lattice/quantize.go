package lattice

import (
	"cmp"
	"fmt"
	"math"

	"github.com/coxeter-lattice/coxeter/internal/arena"
)

// QuantizeOptions configure [Quantize]. The zero value gives the defaults.
type QuantizeOptions struct {
	// Bits a coordinate, from 2 to 8. The default is 4.
	Bits int
	// Lattice has n up to 254. The default is E8; A_{11/4} is a little better up to 4 bits.
	Lattice Lattice
}

// Quantize compresses vector to a 16-byte header and Bits bits a coordinate, with
// the length rounded up to a multiple of n. Every platform writes the same bytes.
// vector may have up to 2^27 values, each within the range of a float32.
func Quantize[Float ~float32 | ~float64](vector []Float, options QuantizeOptions) ([]byte, error) {
	h := header{Lattice: cmp.Or(options.Lattice, Lattice{8, 3}), bits: cmp.Or(options.Bits, 4), length: len(vector)}
	if h.bits < minBits || h.bits > maxBits {
		return nil, fmt.Errorf("%w: Bits must be from %d to %d, not %d", ErrArgument, minBits, maxBits, h.bits)
	}
	if h.n > maxBlock {
		return nil, fmt.Errorf("%w: to quantise, n must be at most %d, not %d", ErrLattice, maxBlock, h.n)
	}
	if err := checkCount("vector", len(vector), 0, maxQuantized); err != nil {
		return nil, err
	}
	data, values := make([]byte, h.size()), make([]float64, h.padded())
	for i, v := range vector {
		values[i] = float64(v)
	}
	if f := withScratch(func(a *arena.Arena) fault { return quantize(data, values, &h, a) }); f != noFault {
		return nil, valueError("vector", values, f.index(), "3.4e38 in size")
	}
	return data, nil
}

// Dequantize returns the vector that [Quantize] compressed. It checks the header
// against len(data) before it allocates anything.
func Dequantize(data []byte) ([]float32, error) {
	var h header
	if f := h.read(data, len(data)); f != noFault {
		return nil, bytesError(f, len(data))
	}
	vector, values := make([]float32, h.length), make([]float64, h.padded())
	withScratch(func(a *arena.Arena) fault { return dequantize(values, data, &h, a) })
	for i := range vector {
		vector[i] = float32(values[i])
	}
	return vector, nil
}

func bytesError(f fault, size int) error {
	switch {
	case f == faultMagic:
		return fmt.Errorf("%w: they do not start with CL, so Quantize did not write them", ErrBytes)
	case f.cause() == faultVersion:
		return fmt.Errorf("%w: format version %d is unknown; update this package", ErrBytes, f.index())
	case f.cause() == faultHeader:
		return fmt.Errorf("%w: the header is damaged at byte %d", ErrBytes, f.index())
	case f == faultSize:
		return fmt.Errorf("%w: truncated: the header alone has %d bytes, but there are %d", ErrBytes, headerSize, size)
	}
	return fmt.Errorf("%w: truncated or damaged: the header calls for %d bytes, but there are %d", ErrBytes, f.index(), size)
}

// quantize writes data from the first h.length of values, which it overwrites up to h.padded().
func quantize(data []byte, values []float64, h *header, a *arena.Arena) fault {
	var code voronoiCode
	code.init(h.Lattice, h.bits, a)
	codewords := arena.Take[float64](a, code.tile*h.n)
	if a.Short() {
		return faultMemory
	}
	if f := checkValues(values[:h.length], 1, math.MaxFloat32); f != noFault {
		return f
	}
	clear(values[h.length:])
	clear(data)

	// Anything smaller rounds to zeros as a float32.
	if energy := dot(values, values); energy > 1e-100 {
		mix(values)
		gain := h.tune(&code) / math.Sqrt(energy/float64(len(values)))
		out := digits{data: data[headerSize:], width: uint(h.bits)}
		var along, norm float64
		for rest := values; len(rest) > 0; rest = rest[len(codewords):] {
			codewords = codewords[:min(len(codewords), len(rest))]
			copy(codewords, rest)
			multiply(codewords, gain)
			h.compress(codewords)
			code.encode(codewords, &out)
			h.expand(codewords)
			along, norm = along+dot(codewords, rest), norm+dot(codewords, codewords)
		}
		// The scale with the least squared error for the codewords that were chosen.
		if along > 0 {
			h.scale = float32(clamp(along/norm, 0, math.MaxFloat32))
		}
	}
	h.write(data)
	return noFault
}

// dequantize fills values, of length h.padded(), from data with the checked header h.
func dequantize(values []float64, data []byte, h *header, a *arena.Arena) fault {
	var code voronoiCode
	if code.init(h.Lattice, h.bits, a); a.Short() {
		return faultMemory
	}
	if h.length == 0 {
		return noFault
	}
	from := digits{data: data[headerSize:], width: uint(h.bits)}
	for begin := 0; begin < len(values); begin += code.tile * h.n {
		blocks := values[begin:min(begin+code.tile*h.n, len(values))]
		code.decode(blocks, &from)
		h.expand(blocks)
	}
	unmix(values)
	for i, v := range values {
		// Adding zero turns −0 into 0.
		values[i] = clamp(float64(v*float64(h.scale))+0, -math.MaxFloat32, math.MaxFloat32)
	}
	return noFault
}
