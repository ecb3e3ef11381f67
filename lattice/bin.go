package lattice

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/bin"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/scratch"
)

// Bins is the result of [Decoder.Bin]. Bins are numbered in order of first appearance.
type Bins struct {
	// Indices has the bin of each vector.
	Indices []uint32
	// Counts has the number of vectors in each bin.
	Counts []uint32
	// Points and Coefficients are as in [Decoded], with an entry for each bin.
	Points, Coefficients []float64
	// Means has the mean of each channel of [BinOptions.Values] for each bin, or NaN if all those values are NaN.
	Means []float64
}

// NoBin is the index of a vector that [BinOptions.SkipMissing] has left out.
const NoBin uint32 = bin.NoBin

// BinOptions are for [Decoder.BinWith].
type BinOptions struct {
	// Values has the same number of channels for each vector, end to end. Each is NaN, which is ignored, or is at most
	// 1e300 in size. The vectors themselves give each bin's centroid.
	Values []float64
	// SkipMissing puts a vector that has a NaN in no bin, where otherwise it is [ErrValue].
	SkipMissing bool
}

// Bin groups the vectors of ys by their nearest point. It resizes the slices of dst as [Decoder.Decode] does, and
// allocates its scratch memory. More than 2^24 vectors, or 2^27 numbers, is [ErrTooLarge].
func (d *Decoder) Bin(dst *Bins, ys []float64) error { return d.BinWith(dst, ys, BinOptions{}) }

// BinWith is [Decoder.Bin] with options. It may have 2^27 values.
func (d *Decoder) BinWith(dst *Bins, ys []float64, options BinOptions) error {
	values := options.Values
	total, err := d.count(ys)
	switch {
	case err != nil:
		return err
	case dst == nil:
		return fmt.Errorf("%w: dst is nil", ErrArgument)
	case total > bin.MaxVectors || len(ys) > bin.MaxNumbers:
		return fmt.Errorf("%w: a batch to bin may have 2^24 vectors and 2^27 numbers, not %d and %d", ErrTooLarge, total, len(ys))
	case values != nil && len(values) != total*max(1, len(values)/max(1, total)):
		return fmt.Errorf("%w: values has length %d; it must have equally many numbers for each of the %d vectors", ErrLength, len(values), total)
	case len(values) > bin.MaxNumbers:
		return fmt.Errorf("%w: values may have 2^27 numbers, not %d", ErrTooLarge, len(values))
	}
	width := d.Width()
	e := d.engine()
	defer d.engines.Put(e)
	chunk := min(e.Tile, total)
	dst.Indices = slices.Grow(dst.Indices[:0], total)[:total]
	var b bin.Binner
	scratch.Run(func(a *arena.Arena) fault.Fault { return b.Init(e, total, chunk, rand.Uint32(), a) })
	add := b.Add
	if options.SkipMissing {
		add = b.AddSkipping
	}
	for first := 0; first < total; first += chunk {
		end := min(first+chunk, total)
		scratch.Run(func(a *arena.Arena) fault.Fault { return b.Reserve(end-first, a) })
		f := add(dst.Indices[first:end], ys[first*width:end*width])
		if f.Cause == fault.Value {
			return decodeError(f.Offset(first*width), ys)
		}
		if f.Failed() {
			return decodeError(f.Offset(first), ys)
		}
	}
	dst.Counts = append(dst.Counts[:0], b.Counts[:b.Count]...)
	dst.Points = append(dst.Points[:0], b.Points[:b.Count*width]...)
	dst.Coefficients = append(dst.Coefficients[:0], b.Extra[:b.Count*d.geometry.Dim]...)
	dst.Means = dst.Means[:0]
	if len(values) == 0 {
		return nil
	}
	return dst.findMeans(values)
}

func (b *Bins) findMeans(values []float64) error {
	var means bin.Means
	scratch.Run(func(a *arena.Arena) fault.Fault { return means.Init(len(b.Counts), len(values)/len(b.Indices), a) })
	if f := means.Add(b.Indices, values); f.Failed() {
		return valueError("values", values, f.Index, "1e300 in size")
	}
	b.Means = append(b.Means, means.Finish(b.Counts)...)
	return nil
}
