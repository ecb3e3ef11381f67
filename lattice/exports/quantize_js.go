package exports

import (
	"structs"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/quantize"
)

// quantizedSizes are the sizes of one quantised vector.
type quantizedSizes struct {
	_      structs.HostLayout
	length float64
	// paddedLength is how many numbers encodeVector and decodeVector need in values.
	paddedLength float64
	byteLength   float64
}

func (s *quantizedSizes) set(h *quantize.Header) {
	s.length = float64(h.Length)
	s.paddedLength = float64(h.PaddedLength())
	s.byteLength = float64(h.ByteLength())
}

//go:wasmexport measureVector
func measureVector(sizes *quantizedSizes, length, dim, bits int32) {
	sizes.set(&quantize.Header{Lattice: engine.Lattice{Dim: int(dim)}, Bits: int(bits), Length: int(length)})
}

//go:wasmexport encodeVector
func encodeVector(r *report, scratch unsafe.Pointer, scratchBytes int32, data *byte, values *float64, length, dim, m, bits int32) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	h := quantize.Header{Lattice: engine.Lattice{Dim: int(dim), M: int(m)}, Bits: int(bits), Length: int(length)}
	return r.statusWithScratch(quantize.Encode(bytesAt(data, int32(h.ByteLength())), floatsAt(values, int32(h.PaddedLength())), &h, &a), &a)
}

// readHeader checks the header of byteLength quantised bytes. It sets sizes if the header itself is sound.
//
//go:wasmexport readHeader
func readHeader(r *report, sizes *quantizedSizes, header *byte, byteLength float64) fault.Cause {
	var h quantize.Header
	f := h.Read(bytesAt(header, quantize.HeaderSize), int(byteLength))
	if !f.Failed() || f.Cause == fault.Size {
		sizes.set(&h)
	}
	return r.status(f)
}

//go:wasmexport decodeVector
func decodeVector(r *report, scratch unsafe.Pointer, scratchBytes int32, values *float64, data *byte, byteLength int32) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	var h quantize.Header
	if f := h.Read(bytesAt(data, byteLength), int(byteLength)); f.Failed() {
		return r.status(f)
	}
	return r.statusWithScratch(quantize.Decode(floatsAt(values, int32(h.PaddedLength())), bytesAt(data, byteLength), &h, &a), &a)
}
