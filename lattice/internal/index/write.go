package index

// This file writes the bytes of an index, in version 2 or 3 of docs/format.md, a piece at a time.

import (
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

// Writer makes a file. Call Start, Write until the records end, and Finish. The index must not change meanwhile.
type Writer struct {
	File
	// Directory is the file up to its records.
	Directory []byte

	x Index
	// rest has the ids whose records have not been written yet.
	rest []Match
	sum  uint32
}

// Start writes the directory, in memory that it keeps.
func (w *Writer) Start(image unsafe.Pointer, a *arena.Arena) fault.Fault {
	x := &w.x
	x.Attach(image)
	w.head = *x.head
	w.isVersion1 = false
	w.idBytes = maxVarintBytes * int64(x.Size)
	w.layOut()
	data := arena.Take[byte](a, int(w.recordsAt))
	if f := x.IDs(&w.rest, a); f.Failed() {
		return f
	}
	w.idBytes = int64(writeIDs(data[w.idsAt:], w.rest))
	w.layOut()

	x.writeHeader(data, w.idBytes)
	for c := 1; c < x.centreCount; c++ {
		writeFloats(data[HeaderBytes+(c-1)*w.centreBytes:], x.centre(c)[:x.Dimensions])
	}
	for i := range data[w.centreNumbersAt:w.recordsAt] {
		data[w.centreNumbersAt+int64(i)] = byte(x.centreOf(w.slotAt(i)))
	}
	w.Directory = data[:w.recordsAt]
	w.sum = checksum(0, w.Directory)
	return fault.Fault{}
}

func (w *Writer) slotAt(i int) int { return w.x.slotOf(uint32(int64(w.rest[i].ID))) }

// Write fills records with the next whole records.
func (w *Writer) Write(records []byte) {
	count := len(records) / w.x.recordBytes
	for i := range count {
		copy(records[i*w.x.recordBytes:], w.x.record(w.slotAt(i)))
	}
	w.rest = w.rest[count:]
	w.sum = checksum(w.sum, records)
}

// Finish writes the rest of the file, which is its checksum.
func (w *Writer) Finish(rest []byte) { putUint32(rest, 0, w.sum) }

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
