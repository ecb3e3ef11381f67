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
}

// Bin groups the vectors of ys by their nearest point. It resizes the slices of dst as [Decoder.Decode] does, and
// allocates its scratch memory. More than 2^24 vectors, or 2^27 numbers, is [ErrTooLarge].
func (d *Decoder) Bin(dst *Bins, ys []float64) error {
	total, err := d.count(ys)
	switch {
	case err != nil:
		return err
	case dst == nil:
		return fmt.Errorf("%w: dst is nil", ErrArgument)
	case total > bin.MaxVectors || len(ys) > bin.MaxNumbers:
		return fmt.Errorf("%w: a batch to bin may have 2^24 vectors and 2^27 numbers, not %d and %d", ErrTooLarge, total, len(ys))
	}
	width := d.Width()
	chunk := d.engine.Tile
	dst.Indices = slices.Grow(dst.Indices[:0], total)[:total]
	var b bin.Binner
	scratch.Run(func(a *arena.Arena) fault.Fault { return b.Init(&d.engine, total, chunk, rand.Uint32(), a) })
	for first := 0; first < total; first += chunk {
		end := min(first+chunk, total)
		scratch.Run(func(a *arena.Arena) fault.Fault { return b.Reserve(end-first, a) })
		f := b.Add(dst.Indices[first:end], ys[first*width:end*width])
		if f.Cause == fault.Value {
			return decodeError(f.Offset(first*width), ys)
		}
		if f.Failed() {
			return decodeError(f.Offset(first), ys)
		}
	}
	dst.Counts = append(dst.Counts[:0], b.Counts[:b.Count]...)
	dst.Points = append(dst.Points[:0], b.Points[:b.Count*width]...)
	dst.Coefficients = append(dst.Coefficients[:0], b.Coefficients[:b.Count*d.engine.Dim]...)
	return nil
}
