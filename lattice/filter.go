package lattice

import (
	"fmt"
	"math/rand/v2"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/filter"
	"github.com/coxeter-lattice/coxeter/lattice/internal/scratch"
)

// PermutohedralFilter replaces each value by the mean of all the values, weighted by a Gaussian of the distance
// between their positions, to a good approximation. It is safe for concurrent use.
type PermutohedralFilter struct {
	noText
	filter filter.Filter
}

// NewPermutohedralFilter makes a filter for positions, which are end to end. sigmas has the Gaussian's standard
// deviation in each of their 1 to 16 dimensions. A position may be up to 1e12 σ from the origin in each.
func NewPermutohedralFilter(positions, sigmas []float64) (*PermutohedralFilter, error) {
	n := len(sigmas)
	if err := checkCount("sigmas", n, 1, filter.MaxDim); err != nil {
		return nil, err
	}
	if len(positions)%n != 0 {
		return nil, fmt.Errorf("%w: positions must have a multiple of %d numbers, not %d", ErrLength, n, len(positions))
	}
	total := len(positions) / n
	if most := filter.MaxEntries / (n + 1); total > most {
		return nil, fmt.Errorf("%w: this filter can have %d positions, not %d", ErrTooLarge, most, total)
	}
	b := new(filter.Builder)
	if f := scratch.Run(func(a *arena.Arena) fault.Fault { return b.Init(sigmas, total, rand.Uint32(), a) }); f.Failed() {
		return nil, fmt.Errorf("%w: sigmas[%d] is %v; it must be a positive number, from 1e-100 to 1e100", ErrValue, f.Index, sigmas[f.Index])
	}
	for first := 0; first < total; first += filter.Chunk {
		count := min(filter.Chunk, total-first)
		f := scratch.Run(func(a *arena.Arena) fault.Fault { return b.Add(positions[first*n:], count, a) })
		if f.Cause == fault.Value {
			return nil, valueError("positions", positions, first*n+f.Index, "1e12 σ from 0")
		}
		if f.Failed() {
			return nil, fmt.Errorf("%w: the positions touch too many vertices; use greater sigmas", ErrTooLarge)
		}
	}
	scratch.Run(b.Link)
	b.Normalize()
	return &PermutohedralFilter{filter: b.Filter}, nil
}

// Apply filters values, which have the same number of channels for each position, and writes as many results to dst.
// A value may be up to 1e30 in size. After an error dst is unchanged.
func (p *PermutohedralFilter) Apply(dst []float32, values []float64) error {
	total := p.filter.Count
	channels := max(1, len(values)/max(1, total))
	if len(values) != total*channels {
		return fmt.Errorf("%w: values has length %d; it must have equally many numbers for each of the %d positions", ErrLength, len(values), total)
	}
	if len(dst) != len(values) {
		return fmt.Errorf("%w: dst must have length %d, not %d", ErrLength, len(values), len(dst))
	}
	f := scratch.Borrow(func(a *arena.Arena) fault.Fault {
		var pass filter.Pass
		if f := pass.Init(&p.filter, channels, a); f.Failed() {
			return f
		}
		for first := 0; first < total; first += pass.Chunk {
			count := min(pass.Chunk, total-first)
			copy(pass.Values, values[first*channels:][:count*channels])
			if f := pass.Splat(first, count); f.Failed() {
				return f.Offset(first * channels)
			}
		}
		pass.Blur()
		for first := 0; first < total; first += pass.Chunk {
			count := min(pass.Chunk, total-first)
			pass.Slice(first, count)
			copy(dst[first*channels:], pass.Results[:count*channels])
		}
		return fault.Fault{}
	})
	if f.Cause == fault.Value {
		return valueError("values", values, f.Index, "1e30 in size")
	}
	if f.Failed() {
		return fmt.Errorf("%w: %d vertices times %d channels is above 2^27; filter fewer channels at a time", ErrTooLarge, f.Index, channels)
	}
	return nil
}
