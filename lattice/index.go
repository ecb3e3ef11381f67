package lattice

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/index"
	"github.com/coxeter-lattice/coxeter/lattice/internal/scratch"
)

// Metric is what a [VectorIndex] scores by.
type Metric int

// The metrics.
const (
	// Cosine is the cosine of the angle between two vectors. Higher is better.
	Cosine Metric = iota
	// Dot is their dot product. Higher is better.
	Dot
	// Euclidean is their squared distance. Lower is better.
	Euclidean
)

// IndexOptions configure a [VectorIndex]. The zero value gives the defaults.
type IndexOptions struct {
	// Bits a coordinate: 1 or 2. The default is 2.
	Bits   int
	Metric Metric
}

const (
	maxDimensions = 16384
	maxIndexBytes = 1 << 30 // of records
	// heldVectors are kept as they are until their mean is known.
	heldVectors = 256
	// followedRecords is the most that show whether the mean has moved.
	followedRecords = 1024
	// chunkNumbers are converted at a time.
	chunkNumbers = 1 << 14
)

// VectorIndex searches compressed vectors, by a flat scan. It needs no training.
// Any number of goroutines may search it at once, while none adds to it. The zero
// value is ready only for [VectorIndex.UnmarshalBinary].
type VectorIndex struct {
	settings index.Settings
	size     int
	held     []float64 // every vector, while there are no means
	means    []indexMean
	records  []byte
}

// indexMean is taken from the vectors from id start up to the next mean's.
type indexMean struct {
	start  int
	values []float64
}

// NewVectorIndex returns an empty index for vectors of 1 to 16,384 dimensions.
func NewVectorIndex(dimensions int, options IndexOptions) (*VectorIndex, error) {
	bits := cmp.Or(options.Bits, 2)
	switch {
	case dimensions < 1 || dimensions > maxDimensions:
		return nil, fmt.Errorf("%w: dimensions must be from 1 to %d, not %d", ErrArgument, maxDimensions, dimensions)
	case bits != 1 && bits != 2:
		return nil, fmt.Errorf("%w: Bits must be 1 or 2, not %d", ErrArgument, bits)
	case options.Metric < Cosine || options.Metric > Euclidean:
		return nil, fmt.Errorf("%w: Metric must be Cosine, Dot or Euclidean, not %d", ErrArgument, options.Metric)
	}
	return &VectorIndex{settings: index.Settings{Dimensions: dimensions, Bits: bits, Metric: index.Metric(options.Metric)}}, nil
}

// Len returns the number of vectors.
func (x *VectorIndex) Len() int { return x.size }

// Dimensions returns the length of one vector.
func (x *VectorIndex) Dimensions() int { return x.settings.Dimensions }

func (x *VectorIndex) usable() error {
	if x == nil || x.Dimensions() == 0 {
		return fmt.Errorf("%w: make the index with NewVectorIndex or UnmarshalBinary", ErrArgument)
	}
	return nil
}

// prepared returns length numbers of the slice called name, from first on, as the index takes them.
func (x *VectorIndex) prepared(dst []float64, name string, values []float32, first, length int) ([]float64, error) {
	dst = dst[:0]
	for _, v := range values[first:][:length] {
		dst = append(dst, float64(v))
	}
	switch f := x.settings.Prepare(dst); f.Cause {
	case fault.None:
		return dst, nil
	case fault.ZeroVector:
		at := first + f.Index
		return nil, fmt.Errorf("%w: vector %d, from %s[%d], is all zeros, so it has no cosine", ErrValue, at/x.Dimensions(), name, at)
	default:
		at := first + f.Index
		return nil, fmt.Errorf("%w: %s[%d] is %v; it must be finite and at most 1e30 in size", ErrValue, name, at, values[at])
	}
}

// Add appends one or more vectors, end to end. After an error the index is as it
// was. The records of an index may take up to 1 GiB.
func (x *VectorIndex) Add(vectors []float32) error {
	if err := x.usable(); err != nil {
		return err
	}
	width := x.Dimensions()
	most := maxIndexBytes / x.settings.RecordBytes()
	if len(vectors)%width != 0 {
		return fmt.Errorf("%w: vectors must have a multiple of %d numbers, not %d", ErrLength, width, len(vectors))
	}
	if total := x.size + len(vectors)/width; total > most {
		return fmt.Errorf("%w: this index can hold %d vectors, not %d", ErrTooLarge, most, total)
	}
	next := *x
	var chunk []float64
	for first := 0; first < len(vectors); first += len(chunk) {
		// A chunk stops where the mean may change.
		count := min(chunkNumbers/width, (len(vectors)-first)/width, heldVectors-next.size%heldVectors)
		var err error
		if chunk, err = x.prepared(chunk, "vectors", vectors, first, count*width); err != nil {
			return err
		}
		next.append(chunk)
	}
	*x = next
	return nil
}

func (x *VectorIndex) append(vectors []float64) {
	width := x.Dimensions()
	recordBytes := x.settings.RecordBytes()
	if len(x.means) == 0 {
		x.held = append(x.held, vectors...)
		x.size += len(vectors) / width
		if x.size < heldVectors {
			return
		}
		mean := make([]float64, width)
		for i, v := range x.held {
			mean[i%width] += v
		}
		for i := range mean {
			mean[i] = float64(float32(mean[i] / heldVectors))
		}
		vectors = x.held
		x.held = nil
		x.size = 0
		x.means = []indexMean{{0, mean}}
	} else if x.size > heldVectors && x.size&(x.size-1) == 0 {
		x.updateMean()
	}
	count := len(vectors) / width
	end := len(x.records)
	x.records = append(x.records, make([]byte, count*recordBytes)...)
	x.size += count
	scratch.Run(func(a *arena.Arena) fault.Fault {
		return x.settings.Encode(x.records[end:], vectors, x.means[len(x.means)-1].values, a)
	})
}

// follow starts a new mean if the later half of the vectors have moved from the last.
func (x *VectorIndex) updateMean() {
	recordBytes := x.settings.RecordBytes()
	mean := slices.Clone(x.means[len(x.means)-1].values)
	var sample []byte
	for id := x.size / 2; id < x.size; id += max(1, x.size/2/followedRecords) {
		sample = append(sample, x.records[id*recordBytes:][:recordBytes]...)
	}
	var moved bool
	scratch.Run(func(a *arena.Arena) (f fault.Fault) {
		moved, f = x.settings.UpdateMean(mean, sample, a)
		return f
	})
	if moved {
		x.means = append(x.means, indexMean{x.size, mean})
	}
}
