package index

// This file opens the bytes of an index, which docs/format.md defines, a piece at a time. It reads versions 1 to 3. All
// have the same records. A mean of version 1 becomes a centre.

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

// Reader builds an index from a file. Call Check, Start, Read until the records end, and Finish.
type Reader struct {
	File
	x         Index
	directory []byte
	// skips is the varints that have not been read yet.
	skips  []byte
	id     int64
	centre int
	// count is how many records have been read.
	count int
	sum   uint32
	// isDamaged is told only at the end, since a wrong checksum says more.
	isDamaged bool
}

// Start takes the image from a, and nothing else. It keeps directory, which is the file up to its records. seed is as
// for [Index.Create].
func (r *Reader) Start(directory []byte, seed uint32, a *arena.Arena) fault.Fault {
	r.seed = seed
	if f := r.x.create(&r.head, a); f.Failed() {
		return f
	}
	r.directory = directory
	r.skips = directory[r.idsAt:r.centreNumbersAt]
	r.id = -1
	r.centre = 0
	r.count = 0
	r.sum = checksum(0, directory)
	r.isDamaged = !r.readCentres()
	return fault.Fault{}
}

// readCentres reports whether the stored centres are sound.
func (r *Reader) readCentres() bool {
	x := &r.x
	for ; x.centreCount < r.centreCount; x.centreCount++ {
		// In version 1 each centre comes after the first id that uses it.
		stored := r.directory[r.centresAt:][x.centreCount*r.centreBytes-4*x.Dimensions:][:4*x.Dimensions]
		if !allFinite(stored) {
			return false
		}
		readFloats(x.centre(x.centreCount)[:x.Dimensions], stored)
	}
	return true
}

// Read takes the next whole records.
func (r *Reader) Read(records []byte) {
	r.sum = checksum(r.sum, records)
	for at := 0; at < len(records) && !r.isDamaged; at += r.x.recordBytes {
		r.isDamaged = !r.readVector(records[at:][:r.x.recordBytes])
		r.count++
	}
}

// readVector reports whether the vector's id, its centre's number and its record are sound.
func (r *Reader) readVector(record []byte) bool {
	x := &r.x
	r.id++
	if r.idBytes > 0 {
		// A varint says how many ids are left out before this one.
		skipped, length := readVarint(r.skips)
		if length == 0 {
			return false
		}
		r.id += skipped
		r.skips = r.skips[length:]
	}
	if r.recordsAt > r.centreNumbersAt {
		r.centre = int(r.directory[r.centreNumbersAt+int64(r.count)])
	} else if r.hasUnusedMean() && uint32At(r.directory[r.centresAt:], r.centre*r.centreBytes) == uint32(r.count) {
		r.centre++
	}
	lacksMean := r.isVersion1 && x.isCoded && r.centre == 0
	if r.id >= r.NextID || r.centre >= r.centreCount || lacksMean || !allFinite(x.floatsOf(record)) {
		return false
	}
	slot := x.place(uint32(r.id), r.centre)
	copy(x.record(slot), record)
	x.unpack(slot)
	// The highest ids stand in for those that were last inserted.
	x.recent[(x.insertions-uint32(r.Size-r.count))%heldVectors] = uint32(r.id)
	return true
}

func (r *Reader) hasUnusedMean() bool { return r.isVersion1 && r.centre+1 < r.centreCount }

// Finish takes the rest of the file, which is its checksum. After a fault the image must not be used.
func (r *Reader) Finish(rest []byte) fault.Fault {
	switch {
	case r.sum != uint32At(rest, 0):
		return fault.Fault{Cause: fault.Checksum}
	case r.isDamaged || len(r.skips) > 0 || r.hasUnusedMean():
		return fault.Fault{Cause: fault.Contents}
	}
	return fault.Fault{}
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
