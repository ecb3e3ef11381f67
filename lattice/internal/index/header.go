package index

// This file reads and writes the header of a file, which docs/format.md defines.

import "github.com/coxeter-lattice/coxeter/lattice/internal/fault"

const (
	magic = 'E' | '8'<<8 | 'V'<<16 | 'I'<<24
	// The versions differ only in that the later may have heldVectors or more as float32s.
	version      = 2
	exactVersion = 3

	checksumBytes = 4
	maxMeansV1    = 32
	maxBitsV1     = 2
)

// These are the places of the header's fields. Version 1 has only those before headerBytesV1.
const (
	versionAt     = 4
	bitsAt        = 5
	metricAt      = 6
	centreCountAt = 7
	dimensionsAt  = 8
	sizeFieldAt   = 12
	headerBytesV1 = 16
	nextIDAt      = 16
	insertionsAt  = 24
	idBytesAt     = 28
	HeaderBytes   = 32
)

// File is the header of some bytes that [File.Check] has passed, and where their parts start.
type File struct {
	head
	isVersion1 bool
	idBytes    int64
	// centreBytes is the distance from one stored centre to the next.
	centreBytes int
	// The parts come in this order, and end where the checksum starts.
	centresAt, idsAt, centreNumbersAt, recordsAt, end int64
}

// layOut sets the places of the parts, given the header.
func (f *File) layOut() {
	f.centreBytes = 4 * f.Dimensions
	f.centresAt = HeaderBytes
	if f.isVersion1 {
		f.centreBytes += 4
		f.centresAt = headerBytesV1
	}
	f.idsAt = f.centresAt + int64(f.centreCount-1)*int64(f.centreBytes)
	f.centreNumbersAt = f.idsAt + f.idBytes
	f.recordsAt = f.centreNumbersAt
	if f.centreCount > 1 && !f.isVersion1 {
		f.recordsAt += int64(f.Size)
	}
	f.end = f.recordsAt + int64(f.Size)*int64(f.recordBytesOf())
}

// Parts returns where the records start and end, and the size of one.
func (f *File) Parts() (from, to, recordBytes int) {
	return int(f.recordsAt), int(f.end), f.recordBytesOf()
}

// Length returns the size of the whole file.
func (f *File) Length() int { return int(f.end + checksumBytes) }

// Check reads the header from the first [HeaderBytes] or more of a file, or from all of a shorter one. A fault of cause
// Size has the size that the header calls for, one of cause Version has the version, and one of cause Header has the place of the field.
func (f *File) Check(data []byte, fileBytes int) fault.Fault {
	f.head = head{}
	f.idBytes = 0
	for i, b := range data[:min(len(data), versionAt)] {
		if b != byte(uint32(magic)>>(8*i&31)) {
			return fault.Fault{Cause: fault.Magic}
		}
	}
	if len(data) <= versionAt {
		return fault.Fault{Cause: fault.ShortHeader}
	}
	f.isVersion1 = data[versionAt] == 1
	if data[versionAt] < 1 || data[versionAt] > exactVersion {
		return fault.Version.At(int(data[versionAt]))
	}
	if len(data) < headerBytesV1 || !f.isVersion1 && len(data) < HeaderBytes {
		return fault.Fault{Cause: fault.ShortHeader}
	}
	if at := f.readFields(data); at != 0 {
		return fault.Header.At(at)
	}
	f.layOut()
	if f.end+checksumBytes != int64(fileBytes) {
		return fault.Size.At(int(f.end + checksumBytes))
	}
	f.blocks = (f.Dimensions + 7) / 8
	f.capacity = f.Size
	f.centreCapacity = max(f.centreCount, centreLimit(f.Size))
	return fault.Fault{}
}

// readFields returns the place of the first field that no writer would write, or 0.
func (f *File) readFields(data []byte) int {
	dimensions := uint32At(data, dimensionsAt)
	size := uint32At(data, sizeFieldAt)
	f.Settings = Settings{int(dimensions), int(data[bitsAt]), Metric(data[metricAt])}
	f.Size = int(size)
	f.isCoded = data[centreCountAt] > 0
	switch {
	case f.Bits < 1 || f.Bits > MaxBits:
		return bitsAt
	case f.Metric > Euclidean:
		return metricAt
	case dimensions < 1 || dimensions > MaxDimensions:
		return dimensionsAt
	case size > uint32(f.MaxSize()):
		return sizeFieldAt
	case !f.isCoded && size >= heldVectors && (data[versionAt] != exactVersion || !f.isExact()):
		return sizeFieldAt
	case f.isVersion1:
		return f.readVersion1(data)
	}
	return f.readVersion2(data)
}

func (f *File) readVersion1(data []byte) int {
	means := int(data[centreCountAt])
	f.centreCount = means + 1
	f.NextID = int64(f.Size)
	if f.isCoded {
		f.insertions = uint32(f.Size)
	}
	switch {
	case f.Bits > maxBitsV1:
		return bitsAt
	case means > maxMeansV1:
		return centreCountAt
	case f.isCoded && f.Size < heldVectors:
		return sizeFieldAt
	}
	return 0
}

func (f *File) readVersion2(data []byte) int {
	f.centreCount = max(1, int(data[centreCountAt]))
	f.NextID = int64(uint32At(data, nextIDAt)) | int64(uint32At(data, nextIDAt+4))<<32
	f.insertions = uint32At(data, insertionsAt)
	f.idBytes = int64(uint32At(data, idBytesAt))
	switch {
	case f.centreCount > maxCentres:
		return centreCountAt
	case f.NextID < 0 || f.NextID > MaxID+1:
		return nextIDAt
	case !f.isCoded && f.insertions > 0:
		return insertionsAt
	}
	return 0
}

func (x *Index) writeHeader(data []byte, idBytes int64) {
	putUint32(data, 0, magic)
	data[versionAt] = version
	if !x.isCoded && x.Size >= heldVectors {
		data[versionAt] = exactVersion
	}
	data[bitsAt] = byte(x.Bits)
	data[metricAt] = byte(x.Metric)
	data[centreCountAt] = 0
	if x.isCoded {
		data[centreCountAt] = byte(x.centreCount)
	}
	putUint32(data, dimensionsAt, uint32(x.Dimensions))
	putUint32(data, sizeFieldAt, uint32(x.Size))
	putUint32(data, nextIDAt, uint32(x.NextID))
	putUint32(data, nextIDAt+4, uint32(x.NextID>>32))
	putUint32(data, insertionsAt, x.insertions)
	putUint32(data, idBytesAt, uint32(idBytes))
}
