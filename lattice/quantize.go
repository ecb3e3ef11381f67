package lattice

import (
	"cmp"
	"fmt"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/quantize"
	"github.com/coxeter-lattice/coxeter/lattice/internal/scratch"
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
	h := quantize.Header{Lattice: cmp.Or(options.Lattice, Lattice{8, 3}).internal(), Bits: cmp.Or(options.Bits, 4), Length: len(vector)}
	if h.Bits < quantize.MinBits || h.Bits > quantize.MaxBits {
		return nil, fmt.Errorf("%w: Bits must be from %d to %d, not %d", ErrArgument, quantize.MinBits, quantize.MaxBits, h.Bits)
	}
	if h.Dim > quantize.MaxDim {
		return nil, fmt.Errorf("%w: to quantise, n must be at most %d, not %d", ErrLattice, quantize.MaxDim, h.Dim)
	}
	if err := checkCount("vector", len(vector), 0, quantize.MaxLength); err != nil {
		return nil, err
	}
	data := make([]byte, h.ByteLength())
	values := make([]float64, h.PaddedLength())
	for i, v := range vector {
		values[i] = float64(v)
	}
	if f := scratch.Borrow(func(a *arena.Arena) fault.Fault { return quantize.Encode(data, values, &h, a) }); f.Failed() {
		return nil, valueError("vector", values, f.Index, "3.4e38 in size")
	}
	return data, nil
}

// Dequantize returns the vector that [Quantize] compressed. It checks the header
// against len(data) before it allocates anything.
func Dequantize(data []byte) ([]float32, error) {
	var h quantize.Header
	if f := h.Read(data, len(data)); f.Failed() {
		return nil, headerError(f, &h, data)
	}
	values := make([]float64, h.PaddedLength())
	scratch.Borrow(func(a *arena.Arena) fault.Fault { return quantize.Decode(values, data, &h, a) })
	return convert[float32](values[:h.Length]), nil
}

// headerError explains a fault from reading the header of data into h.
func headerError(f fault.Fault, h *quantize.Header, data []byte) error {
	switch f.Cause {
	case fault.Magic:
		return fmt.Errorf("%w: they do not start with CL, so Quantize did not write them", ErrBytes)
	case fault.Version:
		return fmt.Errorf("%w: format version %d is unknown; update this package", ErrBytes, data[f.Index])
	case fault.Header:
		return fmt.Errorf("%w: the header is damaged at byte %d", ErrBytes, f.Index)
	case fault.ShortHeader:
		return fmt.Errorf("%w: truncated: the header alone has %d bytes, but there are %d", ErrBytes, quantize.HeaderSize, len(data))
	default:
		return fmt.Errorf("%w: truncated or damaged: the header calls for %d bytes, but there are %d", ErrBytes, h.ByteLength(), len(data))
	}
}
