package lattice

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math"
	"slices"

	"github.com/coxeter-lattice/coxeter/lattice/internal/index"
)

// The bytes of an index, which docs/format.md defines.
const (
	indexMagic      = "E8VI"
	indexVersion    = 1
	indexHeaderSize = 16
	maxMeans        = 32
)

func appendFloats(data []byte, values []float64) []byte {
	for _, v := range values {
		data = binary.LittleEndian.AppendUint32(data, math.Float32bits(float32(v)))
	}
	return data
}

// MarshalBinary returns the index as bytes that later releases, and the npm package, will open.
func (x *VectorIndex) MarshalBinary() ([]byte, error) {
	if err := x.usable(); err != nil {
		return nil, err
	}
	data := append(make([]byte, 0, indexBytes(x.settings, x.size, len(x.means))), indexMagic...)
	data = append(data, indexVersion, byte(x.settings.Bits), byte(x.settings.Metric), byte(len(x.means)))
	data = binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(data, uint32(x.Dimensions())), uint32(x.size))
	for _, mean := range x.means {
		data = appendFloats(binary.LittleEndian.AppendUint32(data, uint32(mean.start)), mean.values)
	}
	data = append(appendFloats(data, x.held), x.records...)
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data)), nil
}

func indexBytes(settings index.Settings, size, means int) int {
	each := settings.RecordBytes()
	if means == 0 {
		each = 4 * settings.Dimensions
	}
	return indexHeaderSize + means*(4+4*settings.Dimensions) + size*each + 4
}

// readIndexHeader checks data's header, size and checksum.
func readIndexHeader(data []byte) (x VectorIndex, means int, err error) {
	start := min(len(data), len(indexMagic))
	switch {
	case string(data[:start]) != indexMagic[:start]:
		return x, 0, fmt.Errorf("%w: they do not start with %s, so they are no index", ErrBytes, indexMagic)
	case len(data) > 4 && data[4] != indexVersion:
		return x, 0, fmt.Errorf("%w: format version %d is unknown; update this package", ErrBytes, data[4])
	case len(data) < indexHeaderSize:
		return x, 0, fmt.Errorf("%w: truncated: the header alone has %d bytes, but there are %d", ErrBytes, indexHeaderSize, len(data))
	}
	dimensions := binary.LittleEndian.Uint32(data[8:])
	size := binary.LittleEndian.Uint32(data[12:])
	x.settings = index.Settings{Dimensions: int(dimensions), Bits: int(data[5]), Metric: index.Metric(data[6])}
	x.size = int(size)
	means = int(data[7])
	if dimensions < 1 || dimensions > maxDimensions || data[5] < 1 || data[5] > 2 || x.settings.Metric > index.Euclidean ||
		means > maxMeans || (means == 0) != (size < heldVectors) || size > uint32(maxIndexBytes/x.settings.RecordBytes()) {
		return x, 0, fmt.Errorf("%w: the header is damaged", ErrBytes)
	}
	end := indexBytes(x.settings, x.size, means) - 4
	if len(data) != end+4 {
		return x, 0, fmt.Errorf("%w: truncated or damaged: the header calls for %d bytes, but there are %d", ErrBytes, end+4, len(data))
	}
	if crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]) {
		return x, 0, fmt.Errorf("%w: damaged: the checksum does not match", ErrBytes)
	}
	return x, means, nil
}

// UnmarshalBinary replaces x by the index that data holds, or after an error leaves it
// as it was. It checks the size and the checksum before it allocates anything.
func (x *VectorIndex) UnmarshalBinary(data []byte) error {
	read, means, err := readIndexHeader(data)
	if err != nil {
		return err
	}
	rest := data[indexHeaderSize : len(data)-4]
	sound := true
	floatAt := func(b []byte) float64 {
		v := float64(math.Float32frombits(binary.LittleEndian.Uint32(b)))
		sound = sound && math.Abs(v) <= math.MaxFloat32
		return v
	}
	takeFloats := func(count int) []float64 {
		values := make([]float64, count)
		for i := range values {
			values[i], rest = floatAt(rest), rest[4:]
		}
		return values
	}
	for i := range means {
		start := int(min(binary.LittleEndian.Uint32(rest), uint32(read.size)))
		sound = sound && start < read.size && (i == 0 && start == 0 || i > 0 && start > read.means[i-1].start)
		rest = rest[4:]
		read.means = append(read.means, indexMean{start, takeFloats(read.Dimensions())})
	}
	if means == 0 {
		read.held = takeFloats(read.size * read.Dimensions())
	}
	if read.settings.Metric != index.Cosine {
		for record := range slices.Chunk(rest, read.settings.RecordBytes()) {
			floatAt(record[len(record)-8:])
			floatAt(record[len(record)-4:])
		}
	}
	if !sound {
		return fmt.Errorf("%w: damaged: a number is not finite, or the means are out of order", ErrBytes)
	}
	read.records = slices.Clone(rest)
	*x = read
	return nil
}
