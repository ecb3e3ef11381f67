package lattice

import (
	"cmp"
	"fmt"
	"sync"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/scratch"
)

// Options configure a [Decoder]. The zero value gives the defaults.
type Options struct {
	Algorithm   Algorithm
	Coordinates Coordinates
	// Scale s selects the lattice s·A_{n/m}. It is from 1e-100 to 1e100; 0 means 1.
	Scale float64
}

// Decoder finds nearest points in one lattice. Make one with [NewDecoder]. It is safe for concurrent use. Its scratch
// memory is pooled, and its methods allocate nothing else, except where they say so. A nil or
// zero Decoder returns errors, or 0 from the methods that have none.
//
// Each coordinate that it is given must be finite and, divided by the scale, at
// most 1e12 in size. After an error the output is unspecified, the input is
// intact even if it was also the output, and the decoder is still usable.
type Decoder struct {
	noText
	geometry engine.Geometry
	scalar   engine.Scalar // its form is 0 if it has no such kernel
	engines  *sync.Pool
}

// NewDecoder returns a decoder for l.
func NewDecoder(l Lattice, options Options) (*Decoder, error) {
	if _, err := New(l.n, l.m); err != nil {
		return nil, err
	}
	code, err := options.Algorithm.codeFor(l)
	if err != nil {
		return nil, err
	}
	if options.Coordinates < Embedded || options.Coordinates > Helmert {
		return nil, fmt.Errorf("%w: Coordinates must be Embedded, Intrinsic or Helmert, not %d", ErrArgument, options.Coordinates)
	}
	scale := cmp.Or(options.Scale, 1)
	if !engine.ValidScale(scale) {
		return nil, fmt.Errorf("%w: Scale must be from %g to %g, not %v", ErrArgument, engine.MinScale, engine.MaxScale, scale)
	}
	coordinates := engine.Coordinates(options.Coordinates)
	d := &Decoder{engines: poolOf(func(e *engine.Engine, a *arena.Arena) fault.Fault {
		return e.Init(l.internal(), code, coordinates, scale, a)
	})}
	d.geometry.SetGeometry(l.internal(), coordinates, scale)
	if code == engine.Auto {
		d.scalar = d.geometry.ScalarForm().At(scale)
	}
	return d, nil
}

// poolOf returns a pool of values that init prepares, each with scratch memory of its own.
func poolOf[T any](init func(*T, *arena.Arena) fault.Fault) *sync.Pool {
	return &sync.Pool{New: func() any {
		value := new(T)
		scratch.Run(func(a *arena.Arena) fault.Fault { return init(value, a) })
		return value
	}}
}

// engine returns an engine that no other goroutine has, until it is put back in d.engines.
func (d *Decoder) engine() *engine.Engine { return d.engines.Get().(*engine.Engine) }

// Width returns the length of one vector: n+1 in embedded coordinates, and otherwise n.
func (d *Decoder) Width() int {
	if d == nil {
		return 0
	}
	return d.geometry.Width
}

// Nearest writes to dst the point nearest to y. Both have length Width.
// dst may be y, but must not otherwise overlap it.
func (d *Decoder) Nearest(dst, y []float64) error {
	isPlain := d != nil && d.scalar.Form != 0 && len(y) == d.geometry.Width && len(dst) == len(y) && (&dst[0] == &y[0] || !overlap(dst, y))
	if isPlain && d.scalar.Decode(&dst[0], nil, y) {
		return nil
	}
	if err := d.usable(); err != nil {
		return err
	}
	if len(y) != d.Width() {
		return d.vectorLengthError(len(y))
	}
	return d.NearestBatch(dst, y)
}

// NearestBatch is [Decoder.Nearest] for any number of vectors, end to end.
func (d *Decoder) NearestBatch(dst, ys []float64) error {
	count, err := d.count(ys)
	if err != nil {
		return err
	}
	if len(dst) != len(ys) {
		return fmt.Errorf("%w: dst must have length %d, not %d", ErrLength, len(ys), len(dst))
	}
	isInPlace := overlap(dst, ys)
	if isInPlace && &dst[0] != &ys[0] {
		return fmt.Errorf("%w: dst overlaps the input; pass the same slice or a separate one", ErrArgument)
	}
	e := d.engine()
	defer d.engines.Put(e)
	// The engine checks each tile before it overwrites that tile. To keep the input intact
	// after an error in a later tile, check everything first.
	if isInPlace && count > e.Tile {
		if f := e.Check(ys); f.Failed() {
			return decodeError(f, ys)
		}
	}
	return decodeError(e.Nearest(dst, ys), ys)
}

// Decoded is the result of [Decoder.Decode]. Each slice is flat.
type Decoded struct {
	// Points has Width numbers a vector.
	Points []float64
	// Coefficients has n integers a vector: the w with x = Σ wᵢ·Basis()[i].
	Coefficients []float64
	// SquaredDistances has ‖y − x‖² for each vector.
	SquaredDistances []float64
}

// Decode is [Decoder.NearestBatch] with coefficients and distances. It resizes
// the slices of dst, and allocates only if they lack the capacity. They must not
// overlap ys. A coefficient of 2^53 or more is an error.
func (d *Decoder) Decode(dst *Decoded, ys []float64) error {
	count, err := d.count(ys)
	if err != nil {
		return err
	}
	if dst == nil {
		return fmt.Errorf("%w: dst is nil", ErrArgument)
	}
	dst.Points = resized(dst.Points, len(ys))
	dst.Coefficients = resized(dst.Coefficients, count*d.geometry.Dim)
	dst.SquaredDistances = resized(dst.SquaredDistances, count)
	if overlap(dst.Points, ys) || overlap(dst.Coefficients, ys) || overlap(dst.SquaredDistances, ys) {
		return fmt.Errorf("%w: dst overlaps the input", ErrArgument)
	}
	e := d.engine()
	defer d.engines.Put(e)
	return decodeError(e.Decode(dst.Points, dst.Coefficients, dst.SquaredDistances, ys), ys)
}

// Point writes to dst the point of each n coefficients, undoing [Decoder.Decode].
// Each must be an integer below 2^53 in size. dst must not overlap them.
func (d *Decoder) Point(dst, coefficients []float64) error {
	if err := d.usable(); err != nil {
		return err
	}
	n := d.geometry.Dim
	if len(coefficients)%n != 0 {
		return fmt.Errorf("%w: coefficients must have a multiple of %d numbers, not %d", ErrLength, n, len(coefficients))
	}
	if want := len(coefficients) / n * d.Width(); len(dst) != want {
		return fmt.Errorf("%w: dst must have length %d, not %d", ErrLength, want, len(dst))
	}
	if overlap(dst, coefficients) {
		return fmt.Errorf("%w: dst overlaps the coefficients", ErrArgument)
	}
	e := d.engine()
	defer d.engines.Put(e)
	switch f := e.Points(dst, coefficients); f.Cause {
	case fault.None:
		return nil
	case fault.Value:
		return fmt.Errorf("%w: coefficients[%d] is %v; it must be an integer below 2^53 in size",
			ErrValue, f.Index, coefficients[f.Index])
	default:
		return fmt.Errorf("%w: point %d has a coordinate of 2^53 or more", ErrTooLarge, f.Index)
	}
}

// Basis returns n vectors that generate the lattice: the roots e₁ − e₂, …,
// e_{n−1} − e_n, and then the projection of e₁ + … + e_m, or for A_n the root
// e_n − e_{n+1}. It allocates them, and refuses n above 4095.
func (d *Decoder) Basis() ([][]float64, error) {
	if err := d.usable(); err != nil {
		return nil, err
	}
	n := d.geometry.Dim
	if n > engine.MaxBasisDim {
		return nil, fmt.Errorf("%w: a basis has n² numbers, so n must be at most %d, not %d; Point gives single rows",
			ErrTooLarge, engine.MaxBasisDim, n)
	}
	e := d.engine()
	defer d.engines.Put(e)
	basis := make([][]float64, n)
	unit := make([]float64, n)
	for i := range basis {
		basis[i], unit[i] = make([]float64, d.Width()), 1
		e.Points(basis[i], unit)
		unit[i] = 0
	}
	return basis, nil
}

// Volume returns the volume of a Voronoi cell: m/√(n+1) times the scale to the n.
func (d *Decoder) Volume() float64 { return property(d, (*engine.Geometry).Volume) }

// MinSquaredNorm returns the least squared distance between two points.
func (d *Decoder) MinSquaredNorm() float64 { return property(d, (*engine.Geometry).MinSquaredNorm) }

// KissingNumber returns how many points lie at that distance from each.
func (d *Decoder) KissingNumber() int64 { return property(d, (*engine.Geometry).KissingNumber) }

// property returns 0 for a decoder that is not usable.
func property[T numeric](d *Decoder, of func(*engine.Geometry) T) T {
	if d.Width() == 0 {
		return 0
	}
	return of(&d.geometry)
}

func (d *Decoder) usable() error {
	if d.Width() == 0 {
		return fmt.Errorf("%w: make a Decoder with NewDecoder", ErrLattice)
	}
	return nil
}

// count returns the number of vectors in ys, or an error if the last is incomplete.
func (d *Decoder) count(ys []float64) (int, error) {
	if err := d.usable(); err != nil {
		return 0, err
	}
	if len(ys)%d.Width() != 0 {
		return 0, d.batchLengthError(len(ys))
	}
	return len(ys) / d.Width(), nil
}

func decodeError(f fault.Fault, ys []float64) error {
	switch f.Cause {
	case fault.None:
		return nil
	case fault.Value:
		return valueError("y", ys, f.Index, "1e12 in size after scaling")
	default:
		return fmt.Errorf("%w: vector %d has a coefficient of 2^53 or more; Nearest still finds its point", ErrTooLarge, f.Index)
	}
}
