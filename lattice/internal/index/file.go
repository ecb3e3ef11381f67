package index

// This file reads and writes the bytes of an index, which docs/format.md defines. It writes version 2, and
// reads versions 1 and 2. Both have the same records. A mean of version 1 becomes a centre.

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

// A varint has seven bits in each byte, lowest first. Each byte but the last has the bit varintMore.
const (
	varintBits     = 7
	varintMore     = 1 << varintBits
	maxVarintBytes = 5
)

// readVarint returns the number at the start of data, and its length. That is 0 if it does not end.
func readVarint(data []byte) (value int64, length int) {
	for i, b := range data[:min(len(data), maxVarintBytes)] {
		value |= int64(b%varintMore) << (varintBits * i & 63)
		if b < varintMore {
			return value, i + 1
		}
	}
	return 0, 0
}

func writeVarint(data []byte, value int64) (length int) {
	for ; value >= varintMore; value >>= varintBits {
		data[length] = byte(value | varintMore)
		length++
	}
	data[length] = byte(value)
	return length + 1
}

// allFinite reports whether none of the float32s in data is infinite or NaN.
//
//go:noinline
func allFinite(data []byte) bool {
	const exponent = 0xff << 23
	for at := 0; at < len(data); at += 4 {
		if uint32At(data, at)&exponent == exponent {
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
	centres := data[f.centresAt:f.idsAt]
	if !x.readCentres(f, centres) || !x.readVectors(f, data, centres) {
		return fault.Fault{Cause: fault.Contents}
	}
	return fault.Fault{}
}

// readCentres reports whether the stored centres are sound.
func (x *Index) readCentres(f *File, centres []byte) bool {
	for ; x.centreCount < f.centreCount; x.centreCount++ {
		// In version 1 each centre comes after the first id that uses it.
		stored := centres[x.centreCount*f.centreBytes-4*x.Dimensions:][:4*x.Dimensions]
		if !allFinite(stored) {
			return false
		}
		readFloats(x.centre(x.centreCount)[:x.Dimensions], stored)
	}
	return true
}

// readVectors reports whether the ids, the centres' numbers and the records are sound.
func (x *Index) readVectors(f *File, data, centres []byte) bool {
	ids := data[f.idsAt:f.centreNumbersAt]
	id := int64(-1)
	centre := 0
	for i := range f.Size {
		id++
		if f.idBytes > 0 {
			// A varint says how many ids are left out before this one.
			skipped, length := readVarint(ids)
			if length == 0 {
				return false
			}
			id += skipped
			ids = ids[length:]
		}
		if f.recordsAt > f.centreNumbersAt {
			centre = int(data[f.centreNumbersAt+int64(i)])
		} else if f.isVersion1 && centre+1 < f.centreCount && uint32At(centres, centre*f.centreBytes) == uint32(i) {
			centre++
		}
		record := data[f.recordsAt:][i*x.recordBytes:][:x.recordBytes]
		lacksMean := f.isVersion1 && x.isCoded && centre == 0
		if id >= f.NextID || centre >= f.centreCount || lacksMean || !allFinite(x.floatsOf(record)) {
			return false
		}
		slot := x.place(uint32(id), centre)
		copy(x.record(slot), record)
		x.unpack(slot)
		// The highest ids stand in for those that were last inserted.
		x.recent[(x.insertions-uint32(f.Size-i))%heldVectors] = uint32(id)
	}
	hasUnusedMean := f.isVersion1 && centre+1 < f.centreCount
	return len(ids) == 0 && !hasUnusedMean
}

// floatsOf returns the part of a record that is float32s.
func (x *Index) floatsOf(record []byte) []byte {
	switch {
	case !x.isCoded:
		return record
	case x.Metric == Cosine:
		return nil
	}
	return record[len(record)-x.tailBytes():]
}

// writeIDs returns how many bytes it wrote. Ids that are simply 0, 1, 2 and so on need none.
func writeIDs(data []byte, ids []Match) (length int) {
	if len(ids) == 0 || ids[len(ids)-1].ID < float64(len(ids)) {
		return 0
	}
	previous := -1.0
	for _, m := range ids {
		length += writeVarint(data[length:], int64(m.ID-previous-1))
		previous = m.ID
	}
	return length
}

// Write sets file to the index's bytes, which are in a.
func (x *Index) Write(file *[]byte, a *arena.Arena) fault.Fault {
	var f File
	f.Settings = x.Settings
	f.Size = x.Size
	f.isCoded = x.isCoded
	f.centreCount = x.centreCount
	f.idBytes = maxVarintBytes * int64(x.Size)
	f.layOut()
	data := arena.Take[byte](a, int(f.end+checksumBytes))
	var ids []Match
	if failure := x.IDs(&ids, a); failure.Failed() {
		return failure
	}
	f.idBytes = int64(writeIDs(data[f.idsAt:], ids))
	f.layOut()

	x.writeHeader(data, f.idBytes)
	for c := 1; c < x.centreCount; c++ {
		writeFloats(data[headerBytes+(c-1)*f.centreBytes:], x.centre(c)[:x.Dimensions])
	}
	for i, m := range ids {
		slot := x.slotOf(uint32(int64(m.ID)))
		if x.centreCount > 1 {
			data[f.centreNumbersAt+int64(i)] = byte(x.centreOf(slot))
		}
		copy(data[f.recordsAt:][i*x.recordBytes:], x.record(slot))
	}
	putUint32(data, int(f.end), checksum(data[:f.end]))
	*file = data[:f.end+checksumBytes]
	return fault.Fault{}
}
