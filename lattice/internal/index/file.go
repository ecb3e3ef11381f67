package index

// This file reads and writes the bytes of an index, which docs/format.md defines. It writes version 2, and
// reads versions 1 and 2. Both have the same records. A mean of version 1 becomes a centre.

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

const (
	magic   = 'E' | '8'<<8 | 'V'<<16 | 'I'<<24
	version = 2

	headerBytesV1 = 16
	headerBytes   = 32
	checksumBytes = 4
	maxMeansV1    = 32
	maxVarint     = 5 // bytes
)

// File is the header of some bytes that [File.Check] has passed, and where their parts start.
type File struct {
	head
	isVersion1 bool
	// centreBytes is the distance from one stored centre to the next.
	centreBytes int
	// The parts come in this order, and end where the checksum starts.
	centresAt, idsAt, centreNumbersAt, recordsAt, end int64
}

// layOut sets the places of the parts, given the header.
func (f *File) layOut(idBytes int64) {
	f.centreBytes = 4 * f.Dimensions
	f.centresAt = headerBytes
	if f.isVersion1 {
		f.centreBytes += 4
		f.centresAt = headerBytesV1
	}
	f.idsAt = f.centresAt + int64(f.centreCount-1)*int64(f.centreBytes)
	f.centreNumbersAt = f.idsAt + idBytes
	f.recordsAt = f.centreNumbersAt
	if f.centreCount > 1 && !f.isVersion1 {
		f.recordsAt += int64(f.Size)
	}
	f.end = f.recordsAt + int64(f.Size)*int64(f.recordBytesOf())
}

// Check reads the header, and checks the size and the checksum. A fault of cause Size has the size
// that the header calls for, and one of cause Version has the version.
func (f *File) Check(data []byte) fault.Fault {
	for i, b := range data[:min(len(data), 4)] {
		if b != byte(uint32(magic)>>(8*i&31)) {
			return fault.Fault{Cause: fault.Magic}
		}
	}
	if len(data) > 4 && data[4] != 1 && data[4] != version {
		return fault.Version.At(int(data[4]))
	}
	if len(data) < headerBytesV1 || data[4] == version && len(data) < headerBytes {
		return fault.Fault{Cause: fault.ShortHeader}
	}
	dimensions := uint32At(data, 8)
	size := uint32At(data, 12)
	f.isVersion1 = data[4] == 1
	f.Settings = Settings{int(dimensions), int(data[5]), Metric(data[6])}
	f.Size = int(size)
	f.isCoded = data[7] > 0
	var idBytes uint32
	var isSound bool
	if f.isVersion1 {
		f.centreCount = int(data[7]) + 1
		f.NextID = int64(size)
		f.insertions = size * uint32(min(1, data[7]))
		isSound = f.Bits <= 2 && data[7] <= maxMeansV1 && (size >= heldVectors || !f.isCoded)
	} else {
		f.centreCount = max(1, int(data[7]))
		f.NextID = int64(uint32At(data, 16)) | int64(uint32At(data, 20))<<32
		f.insertions = uint32At(data, 24)
		idBytes = uint32At(data, 28)
		isSound = f.centreCount <= maxCentres && uint64(f.NextID) <= MaxID+1 && (f.isCoded || f.insertions == 0)
	}
	if !isSound || dimensions-1 >= MaxDimensions || data[5]-1 >= MaxBits || f.Metric > Euclidean ||
		size > uint32(f.MaxSize()) || !f.isCoded && size >= heldVectors {
		return fault.Fault{Cause: fault.Header}
	}
	if f.layOut(int64(idBytes)); f.end+checksumBytes != int64(len(data)) {
		return fault.Size.At(int(f.end + checksumBytes))
	}
	if checksum(data[:f.end]) != uint32At(data, int(f.end)) {
		return fault.Fault{Cause: fault.Checksum}
	}
	return fault.Fault{}
}

// allFinite reports whether none of the float32s in data is infinite or NaN.
//
//go:noinline
func allFinite(data []byte) bool {
	for at := 0; at < len(data); at += 4 {
		if uint32At(data, at)>>23&255 == 255 {
			return false
		}
	}
	return true
}

// Open makes x the index in data, which f has checked. Its image is all that it takes from a. seed is as for [Index.Create].
func (x *Index) Open(f *File, data []byte, seed uint32, a *arena.Arena) fault.Fault {
	f.seed = seed
	f.capacity = f.Size
	f.centreCapacity = max(f.centreCount, centreLimit(f.Size))
	if failure := x.create(&f.head, a); failure.Failed() {
		return failure
	}
	// In version 1 each centre comes after the first id that uses it.
	centres := data[f.centresAt:f.idsAt]
	for ; x.centreCount < f.centreCount; x.centreCount++ {
		stored := centres[x.centreCount*f.centreBytes-4*x.Dimensions:][:4*x.Dimensions]
		if !allFinite(stored) {
			return fault.Fault{Cause: fault.Contents}
		}
		readFloats(x.centre(x.centreCount)[:x.Dimensions], stored)
	}

	// Some bytes at the end of each record are float32s.
	floatBytes := x.recordBytes
	if x.isCoded {
		floatBytes = 8 * min(1, int(x.Metric))
	}
	ids := data[f.idsAt:f.centreNumbersAt]
	id := int64(-1)
	centre := 0
	for i := range f.Size {
		// A varint says how many ids are left out before this one.
		id++
		for shift, more := 0, f.idsAt < f.centreNumbersAt; more; shift += 7 {
			if len(ids) == 0 || shift == 7*maxVarint {
				return fault.Fault{Cause: fault.Contents}
			}
			id += int64(ids[0]&127) << (shift & 63)
			more = ids[0] > 127
			ids = ids[1:]
		}
		if f.recordsAt > f.centreNumbersAt {
			centre = int(data[f.centreNumbersAt+int64(i)])
		} else if f.isVersion1 && centre+1 < f.centreCount && uint32At(centres, centre*f.centreBytes) == uint32(i) {
			centre++
		}
		record := data[f.recordsAt:][i*x.recordBytes:][:x.recordBytes]
		if id >= f.NextID || centre >= f.centreCount || f.isVersion1 && x.isCoded && centre == 0 || !allFinite(record[len(record)-floatBytes:]) {
			return fault.Fault{Cause: fault.Contents}
		}
		slot := x.place(uint32(id), centre)
		copy(x.record(slot), record)
		x.unpack(slot)
		// The highest ids stand in for those that were last inserted.
		x.recent[(x.insertions-uint32(f.Size-i))%heldVectors] = uint32(id)
	}
	if len(ids) > 0 || f.isVersion1 && centre+1 < f.centreCount {
		return fault.Fault{Cause: fault.Contents}
	}
	return fault.Fault{}
}

// Write sets file to the index's bytes, which are in a.
func (x *Index) Write(file *[]byte, a *arena.Arena) fault.Fault {
	var f File
	f.Settings = x.Settings
	f.Size = x.Size
	f.isCoded = x.isCoded
	f.centreCount = x.centreCount
	f.layOut(maxVarint * int64(x.Size))
	data := arena.Take[byte](a, int(f.end+checksumBytes))
	var ids []Match
	if failure := x.IDs(&ids, a); failure.Failed() {
		return failure
	}

	at := f.idsAt
	if arePositions := len(ids) == 0 || ids[len(ids)-1].ID < float64(len(ids)); !arePositions {
		previous := -1.0
		for _, m := range ids {
			skipped := int64(m.ID - previous - 1)
			for previous = m.ID; skipped > 127; skipped >>= 7 {
				data[at] = byte(skipped | 128)
				at++
			}
			data[at] = byte(skipped)
			at++
		}
	}
	f.layOut(at - f.idsAt)

	storedCentres := 0
	if x.isCoded {
		storedCentres = x.centreCount
	}
	putUint32(data, 0, magic)
	putUint32(data, 4, uint32(version|x.Bits<<8|int(x.Metric)<<16|storedCentres<<24))
	putUint32(data, 8, uint32(x.Dimensions))
	putUint32(data, 12, uint32(x.Size))
	putUint32(data, 16, uint32(x.NextID))
	putUint32(data, 20, uint32(x.NextID>>32))
	putUint32(data, 24, x.insertions)
	putUint32(data, 28, uint32(at-f.idsAt))
	for c := 1; c < x.centreCount; c++ {
		writeFloats(data[headerBytes+(c-1)*f.centreBytes:], x.centre(c)[:x.Dimensions])
	}
	for i, m := range ids {
		slot := x.slotOf(uint32(int64(m.ID)))
		if x.centreCount > 1 {
			data[at+int64(i)] = byte(x.centreOf(slot))
		}
		copy(data[f.recordsAt:][i*x.recordBytes:], x.record(slot))
	}
	putUint32(data, int(f.end), checksum(data[:f.end]))
	*file = data[:f.end+checksumBytes]
	return fault.Fault{}
}
