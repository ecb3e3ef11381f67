package lattice

import (
	"cmp"
	"fmt"
	"math"
	"sync"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/voronoi"
)

// VoronoiCodeOptions configure a [VoronoiCode].
type VoronoiCodeOptions struct {
	// Options are those of the lattice.
	Options
	// Modulus is how many values a symbol has, from 2 to 256.
	Modulus int
	// Gray makes symbols Gray-coded, for fewer bit errors. It needs a modulus that is a power of two.
	Gray bool
}

// VoronoiCode is Conway and Sloane's Voronoi code: a codeword near the origin for each n symbols. Every release agrees on them.
// It is safe for concurrent use, and its methods allocate only pooled scratch memory. After an error the output is unspecified.
type VoronoiCode struct {
	noText
	codes   *sync.Pool
	decoder *Decoder
	modulus int
}

// NewVoronoiCode returns a code on l.
func NewVoronoiCode(l Lattice, options VoronoiCodeOptions) (*VoronoiCode, error) {
	d, err := NewDecoder(l, options.Options)
	if err != nil {
		return nil, err
	}
	modulus := options.Modulus
	if modulus < voronoi.MinModulus || modulus > voronoi.MaxModulus {
		return nil, fmt.Errorf("%w: the modulus must be an integer from %d to %d, not %d", ErrArgument, voronoi.MinModulus, voronoi.MaxModulus, modulus)
	}
	if options.Gray && modulus&(modulus-1) != 0 {
		return nil, fmt.Errorf("%w: Gray needs a modulus that is a power of two, not %d", ErrArgument, modulus)
	}
	algorithm, _ := options.Algorithm.codeFor(l) // NewDecoder has checked it
	settings := voronoi.Settings{
		Lattice:     l.internal(),
		Algorithm:   algorithm,
		Coordinates: engine.Coordinates(options.Coordinates),
		Scale:       cmp.Or(options.Scale, 1),
		Modulus:     modulus,
		Gray:        options.Gray,
	}
	codes := poolOf(func(code *voronoi.Code, a *arena.Arena) fault.Fault { return code.Init(&settings, math.MaxInt32, a) })
	return &VoronoiCode{codes: codes, decoder: d, modulus: modulus}, nil
}

// Encode writes to dst the codeword of each n symbols. A codeword has the width of a [Decoder]'s vector.
func (c *VoronoiCode) Encode(dst []float64, symbols []uint8) error {
	if err := c.decoder.usable(); err != nil {
		return err
	}
	n := c.decoder.geometry.Dim
	width := c.decoder.Width()
	if len(symbols)%n != 0 {
		return fmt.Errorf("%w: symbols must have a multiple of %d numbers, not %d", ErrLength, n, len(symbols))
	}
	if length := len(symbols) / n * width; len(dst) != length {
		return fmt.Errorf("%w: dst must have length %d, not %d", ErrLength, length, len(dst))
	}
	code := c.codes.Get().(*voronoi.Code)
	defer c.codes.Put(code)
	if f := code.Encode(dst, symbols); f.Failed() {
		return fmt.Errorf("%w: symbols[%d] is %d; it must be an integer from 0 to %d", ErrValue, f.Index, symbols[f.Index], c.modulus-1)
	}
	return nil
}

// Decode writes to dst n symbols for each vector of ys. A vector outside the code's cell wraps round to the other side.
func (c *VoronoiCode) Decode(dst []uint8, ys []float64) error {
	count, err := c.decoder.count(ys)
	if err != nil {
		return err
	}
	if length := count * c.decoder.geometry.Dim; len(dst) != length {
		return fmt.Errorf("%w: dst must have length %d, not %d", ErrLength, length, len(dst))
	}
	code := c.codes.Get().(*voronoi.Code)
	defer c.codes.Put(code)
	f := code.Decode(dst, ys)
	if f.Cause == fault.Value {
		return valueError("y", ys, f.Index, "1e12 in size after scaling, with the offset added")
	}
	return decodeError(f, ys)
}
