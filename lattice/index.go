package lattice

import (
	"cmp"
	"fmt"
	"iter"
	"math/rand/v2"
	"unsafe"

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
	// Bits a coordinate, from 1 to 4. The default is 2.
	Bits   int
	Metric Metric
}

// chunkNumbers are converted to float64s at a time. The longest vector fits.
const chunkNumbers = index.MaxDimensions

// VectorIndex searches compressed vectors, by a flat scan. It needs no training. Each vector
// has an id from 0 to 2^32 − 1. Below 16 dimensions it keeps float32s, and is exact. After an error the index is as it was.
//
// Any number of goroutines may read it at once, while none edits it. The zero value is
// ready only for [VectorIndex.UnmarshalBinary].
type VectorIndex struct {
	noText
	image []uint64 // see package index
	edits int      // lets a search tell whether its filter has edited the index
}

func (x *VectorIndex) usable() error {
	if x == nil || x.image == nil {
		return fmt.Errorf("%w: make the index with NewVectorIndex or UnmarshalBinary", ErrArgument)
	}
	return nil
}

// view returns the index in x's image. It is valid until the next edit.
func (x *VectorIndex) view() *index.Index {
	var view index.Index
	view.Attach(unsafe.Pointer(&x.image[0]))
	return &view
}

// withImage calls build with an arena over the image, and again over larger copies for as long as it asks.
func (x *VectorIndex) withImage(build func(a *arena.Arena) fault.Fault) fault.Fault {
	for {
		a := arena.Over(unsafe.Pointer(unsafe.SliceData(x.image)), 8*len(x.image))
		f := build(&a)
		if f.Cause != fault.Memory {
			return f
		}
		larger := scratch.Words(a.Used() / 8)
		copy(larger, x.image)
		x.image = larger
	}
}

// NewVectorIndex returns an empty index for vectors of 1 to 16,384 dimensions.
func NewVectorIndex(dimensions int, options IndexOptions) (*VectorIndex, error) {
	bits := cmp.Or(options.Bits, 2)
	switch {
	case dimensions < 1 || dimensions > index.MaxDimensions:
		return nil, fmt.Errorf("%w: dimensions must be from 1 to %d, not %d", ErrArgument, index.MaxDimensions, dimensions)
	case bits < 1 || bits > index.MaxBits:
		return nil, fmt.Errorf("%w: Bits must be from 1 to %d, not %d", ErrArgument, index.MaxBits, bits)
	case options.Metric < Cosine || options.Metric > Euclidean:
		return nil, fmt.Errorf("%w: Metric must be Cosine, Dot or Euclidean, not %d", ErrArgument, options.Metric)
	}
	x := new(VectorIndex)
	settings := index.Settings{Dimensions: dimensions, Bits: bits, Metric: index.Metric(options.Metric)}
	x.withImage(func(a *arena.Arena) fault.Fault { return new(index.Index).Create(settings, rand.Uint32(), a) })
	return x, nil
}

func (x *VectorIndex) settings() index.Settings {
	if x.usable() != nil {
		return index.Settings{}
	}
	return x.view().Settings
}

// Len returns the number of vectors.
func (x *VectorIndex) Len() int {
	if x.usable() != nil {
		return 0
	}
	return x.view().Size
}

// Dimensions returns the length of one vector.
func (x *VectorIndex) Dimensions() int { return x.settings().Dimensions }

// Bits returns the bits that each coordinate is stored in.
func (x *VectorIndex) Bits() int { return x.settings().Bits }

// Metric returns what the index scores by.
func (x *VectorIndex) Metric() Metric { return Metric(x.settings().Metric) }

// vectorError reports a fault among the values of the slice called name.
func (x *VectorIndex) vectorError(f fault.Fault, name string, values []float32) error {
	switch f.Cause {
	case fault.None:
		return nil
	case fault.ZeroVector:
		return fmt.Errorf("%w: vector %d, from %s[%d], is all zeros, so it has no cosine", ErrValue, f.Index/x.Dimensions(), name, f.Index)
	default:
		return fmt.Errorf("%w: %s[%d] is %v; it must be finite and at most 1e30 in size", ErrValue, name, f.Index, values[f.Index])
	}
}

// Add appends one or more vectors, end to end. Their ids follow the highest that the index has
// ever used. The codes of an index may take up to 1 GiB.
func (x *VectorIndex) Add(vectors []float32) error {
	if err := x.usable(); err != nil {
		return err
	}
	width := x.Dimensions()
	if len(vectors)%width != 0 {
		return fmt.Errorf("%w: vectors must have a multiple of %d numbers, not %d", ErrLength, width, len(vectors))
	}
	count := len(vectors) / width
	if x.view().NextID+int64(count) > index.MaxID+1 {
		return fmt.Errorf("%w: the ids would pass 2^32 − 1; choose them with Set", ErrTooLarge)
	}
	return x.insert("vectors", vectors, uint32(x.view().NextID), count)
}

// Set gives the index a vector with this id, in place of any that it has.
func (x *VectorIndex) Set(id int, vector []float32) error {
	if err := x.usable(); err != nil {
		return err
	}
	if !isID(id) {
		return fmt.Errorf("%w: id must be from 0 to 2^32 − 1, not %d", ErrArgument, id)
	}
	if len(vector) != x.Dimensions() {
		return fmt.Errorf("%w: vector must have %d numbers, not %d", ErrLength, x.Dimensions(), len(vector))
	}
	if x.Has(id) {
		return x.insert("vector", vector, uint32(id), 0)
	}
	return x.insert("vector", vector, uint32(id), 1)
}

// insert gives vectors the ids from firstID on, of which growth are new.
func (x *VectorIndex) insert(name string, vectors []float32, firstID uint32, growth int) error {
	width := x.Dimensions()
	chunkLength := chunkNumbers / width * width
	chunk := make([]float64, min(chunkLength, len(vectors)))
	chunkAt := func(first int) []float64 {
		part := vectors[first:min(first+chunkLength, len(vectors))]
		for i, v := range part {
			chunk[i] = float64(v)
		}
		return chunk[:len(part)]
	}
	for first := 0; first < len(vectors); first += chunkLength {
		if f := x.view().Check(chunkAt(first)); f.Failed() {
			return x.vectorError(f.Offset(first), name, vectors)
		}
	}
	if x.withImage(func(a *arena.Arena) fault.Fault { return x.view().Reserve(growth, a) }).Failed() {
		return fmt.Errorf("%w: this index can hold %d vectors, not %d", ErrTooLarge, x.view().MaxSize(), x.Len()+growth)
	}
	x.edits++
	for first := 0; first < len(vectors); first += chunkLength {
		part := chunkAt(first)
		scratch.Borrow(func(a *arena.Arena) fault.Fault { return x.view().Insert(part, firstID+uint32(first/width), a) })
	}
	return nil
}

func isID(id int) bool { return id >= 0 && int64(id) <= index.MaxID }

// Has reports whether the index has a vector with this id.
func (x *VectorIndex) Has(id int) bool {
	return x.usable() == nil && isID(id) && x.view().Has(uint32(id))
}

// Get returns the vector with this id as well as its code tells, and whether there is one.
// For the cosine it has length 1.
func (x *VectorIndex) Get(id int) ([]float32, bool) {
	if !x.Has(id) {
		return nil, false
	}
	vector := make([]float64, x.Dimensions())
	scratch.Borrow(func(a *arena.Arena) fault.Fault { return x.view().Get(vector, uint32(id), a) })
	return convert[float32](vector), true
}

// Delete removes the vector with this id, and reports whether there was one.
func (x *VectorIndex) Delete(id int) bool {
	if !x.Has(id) {
		return false
	}
	x.edits++
	return x.view().Delete(uint32(id))
}

// Keys returns the ids that the index has now, ascending. The index may be edited during the iteration.
func (x *VectorIndex) Keys() iter.Seq[int] {
	var ids []index.Match
	if x.usable() == nil {
		scratch.Run(func(a *arena.Arena) fault.Fault { return x.view().IDs(&ids, a) })
	}
	return func(yield func(int) bool) {
		for _, m := range ids {
			if !yield(int(m.ID)) {
				return
			}
		}
	}
}
