package quantize

import (
	"encoding/binary"
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

// This file reads and writes the bytes of a quantised vector, which docs/format.md defines.
// Users store those bytes, so the meaning of a version can never change.

// The limits of the format.
const (
	HeaderSize = 16
	MinBits    = 2
	MaxBits    = 8
	// MaxDim lets n and m fit in a byte each.
	MaxDim = 254
	// MaxLength keeps a vector's float64s within 1 GiB.
	MaxLength = 1 << 27
)

const (
	formatMagic   = 'C' | 'L'<<8
	formatVersion = 1
)

// Header describes a quantised vector.
type Header struct {
	engine.Lattice
	Bits, Length int
	// A codeword c stands for scale·c·(1 + companding·‖c‖²/(8n·4^bits)).
	companding uint8
	scale      float32
}

// PaddedLength returns the length rounded up to whole blocks.
func (h *Header) PaddedLength() int { return (h.Length + h.Dim - 1) / h.Dim * h.Dim }

// ByteLength returns the number of stored bytes, including the header.
func (h *Header) ByteLength() int { return HeaderSize + (h.PaddedLength()*h.Bits+7)/8 }

func (h *Header) write(data []byte) {
	binary.LittleEndian.PutUint16(data, formatMagic)
	data[2], data[3], data[4], data[5], data[6], data[7] = formatVersion, byte(h.Bits), byte(h.Dim), byte(h.M), h.companding, 0
	binary.LittleEndian.PutUint32(data[8:], uint32(h.Length))
	binary.LittleEndian.PutUint32(data[12:], math.Float32bits(h.scale))
}

// Read reads and checks the header of size stored bytes. data needs only their first HeaderSize.
// The index of a fault is the byte at fault. After fault.Size, h says what size was expected.
func (h *Header) Read(data []byte, size int) fault.Fault {
	switch {
	case size >= 2 && binary.LittleEndian.Uint16(data) != formatMagic:
		return fault.Fault{Cause: fault.Magic}
	case size >= 3 && data[2] != formatVersion:
		return fault.Version.At(2)
	case size < HeaderSize:
		return fault.Fault{Cause: fault.ShortHeader}
	}
	length := binary.LittleEndian.Uint32(data[8:])
	h.Bits = int(data[3])
	h.Dim = int(data[4])
	h.M = int(data[5])
	h.companding = data[6]
	h.Length = int(length)
	h.scale = math.Float32frombits(binary.LittleEndian.Uint32(data[12:]))
	switch {
	case h.Bits < MinBits || h.Bits > MaxBits:
		return fault.Header.At(3)
	case !h.Valid() || h.Dim > MaxDim:
		return fault.Header.At(4)
	case data[7] != 0:
		return fault.Header.At(7)
	case length > MaxLength:
		return fault.Header.At(8)
	case math.Float32bits(h.scale) > math.Float32bits(math.MaxFloat32): // negative, infinite or NaN
		return fault.Header.At(12)
	case size != h.ByteLength():
		return fault.Fault{Cause: fault.Size}
	}
	return fault.Fault{}
}

// digitStream reads or writes numbers of a fixed width, least significant bit first.
type digitStream struct {
	data               []byte
	width, pendingBits uint
	pending            uint32
}

// put appends the low bits of digit. The last byte is always up to date.
func (d *digitStream) put(digit int64) {
	d.pending |= uint32(digit) & (1<<d.width - 1) << d.pendingBits
	d.data[0] = byte(d.pending)
	if d.pendingBits += d.width; d.pendingBits >= 8 {
		d.data = d.data[1:]
		d.pending >>= 8
		d.pendingBits -= 8
		if d.pendingBits > 0 {
			d.data[0] = byte(d.pending)
		}
	}
}

func (d *digitStream) next() uint32 {
	if d.pendingBits < d.width {
		d.pending |= uint32(d.data[0]) << d.pendingBits
		d.data = d.data[1:]
		d.pendingBits += 8
	}
	digit := d.pending & (1<<d.width - 1)
	d.pending >>= d.width
	d.pendingBits -= d.width
	return digit
}

// putBlock appends the eight digits in the low bits of word. The stream must be at the start of a byte.
func (d *digitStream) putBlock(word uint64) {
	if len(d.data) >= 8 {
		// This also writes zeros past the block, over bytes that are yet to be filled.
		binary.LittleEndian.PutUint64(d.data, word)
	} else {
		for i := range d.data {
			d.data[i] = byte(word >> (8 * i))
		}
	}
	d.data = d.data[d.width:]
}

// nextBlock returns eight digits in the low bits of a word. The stream must be at the start of a byte.
func (d *digitStream) nextBlock() (word uint64) {
	if len(d.data) >= 8 {
		word = binary.LittleEndian.Uint64(d.data)
	} else {
		for i, b := range d.data {
			word |= uint64(b) << (8 * i)
		}
	}
	d.data = d.data[d.width:]
	return word
}
