package lattice

import (
	"encoding/binary"
	"math"
)

// The bytes of a quantised vector, which docs/format.md defines. Users store
// them, so a version's meaning can never change.

const (
	headerSize    = 16
	formatMagic   = 'C' | 'L'<<8
	formatVersion = 1

	minBits, maxBits = 2, 8
	// maxBlock lets n and m fit in a byte each.
	maxBlock = 254
	// maxQuantized keeps a vector's float64s within 1 GiB.
	maxQuantized = 1 << 27
)

type header struct {
	Lattice
	bits, length int
	// A codeword c stands for scale·c·(1 + spread·‖c‖²/(8n·4^bits)).
	spread uint8
	scale  float32
}

// padded returns the length rounded up to whole blocks.
func (h *header) padded() int { return (h.length + h.n - 1) / h.n * h.n }

// size returns the number of bytes, with the header's.
func (h *header) size() int { return headerSize + (h.padded()*h.bits+7)/8 }

func (h *header) write(data []byte) {
	binary.LittleEndian.PutUint16(data, formatMagic)
	data[2], data[3], data[4], data[5], data[6], data[7] = formatVersion, byte(h.bits), byte(h.n), byte(h.m), h.spread, 0
	binary.LittleEndian.PutUint32(data[8:], uint32(h.length))
	binary.LittleEndian.PutUint32(data[12:], math.Float32bits(h.scale))
}

// read checks the start of data, whose whole length is size. It needs headerSize
// bytes at most. A fault of size holds the size expected, or 0 if that is unknown.
func (h *header) read(data []byte, size int) fault {
	switch {
	case size >= 2 && binary.LittleEndian.Uint16(data) != formatMagic:
		return faultMagic
	case size >= 3 && data[2] != formatVersion:
		return faultVersion.at(int(data[2]))
	case size < headerSize:
		return faultSize
	}
	length := binary.LittleEndian.Uint32(data[8:])
	h.bits, h.n, h.m, h.spread = int(data[3]), int(data[4]), int(data[5]), data[6]
	h.length, h.scale = int(length), math.Float32frombits(binary.LittleEndian.Uint32(data[12:]))
	switch {
	case h.bits < minBits || h.bits > maxBits:
		return faultHeader.at(3)
	case !h.valid() || h.n > maxBlock:
		return faultHeader.at(4)
	case data[7] != 0:
		return faultHeader.at(7)
	case length > maxQuantized:
		return faultHeader.at(8)
	case math.Float32bits(h.scale) > math.Float32bits(math.MaxFloat32): // negative, infinite or NaN
		return faultHeader.at(12)
	case size != h.size():
		return faultSize.at(h.size())
	}
	return noFault
}

// digits reads or writes numbers of a fixed width, least significant bit first.
type digits struct {
	data        []byte
	width, held uint
	pending     uint32
}

// put appends the low bits of digit. The last byte is always up to date.
func (d *digits) put(digit int64) {
	d.pending |= uint32(digit) & (1<<d.width - 1) << d.held
	d.data[0] = byte(d.pending)
	if d.held += d.width; d.held >= 8 {
		d.data, d.pending, d.held = d.data[1:], d.pending>>8, d.held-8
		if d.held > 0 {
			d.data[0] = byte(d.pending)
		}
	}
}

func (d *digits) next() uint32 {
	if d.held < d.width {
		d.pending |= uint32(d.data[0]) << d.held
		d.data, d.held = d.data[1:], d.held+8
	}
	digit := d.pending & (1<<d.width - 1)
	d.pending, d.held = d.pending>>d.width, d.held-d.width
	return digit
}
