// Package engine is the decoder behind both the Go API and the WebAssembly
// module. It handles coordinates, scale and coefficients, and chooses between
// packages fast and paper. It trusts the lengths that it is given.
package engine

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fast"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/paper"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// MaxCoordinate is the largest size of a coordinate, after scaling.
const MaxCoordinate = 1e12

// Method is [Auto], or the number of a [paper.Algorithm].
type Method int

// Auto is package fast.
const Auto Method = 0

// Fits reports whether how can decode l.
func (how Method) Fits(l Lattice) bool {
	return how == Auto || paper.Algorithm(how).Fits(l.Size(), l.M)
}

// Engine decodes one lattice in one frame.
type Engine struct {
	Frame
	how Method
	// Which short way a lone vector tries. Embedded, a kernel is no quicker than DecodeLone.
	lone, loneKernel bool

	Tile     int       // vectors decoded at a time
	work     []float64 // a tile, embedded and at unit scale
	residues []int32

	filter filter
	fast   fast.Decoder
	paper  paper.Decoder
}

// Init prepares e, with scratch from a.
func (e *Engine) Init(l Lattice, how Method, coordinates Coordinates, scale float64, a *arena.Arena) fault.Fault {
	if !l.Valid() || !how.Fits(l) || !ValidScale(scale) {
		return fault.Argument
	}
	size := l.Size()
	e.SetFrame(l, coordinates, scale)
	e.how = how
	if e.Tile = fast.Tile(size); e.Tile > 1 && size > 64 {
		e.Tile *= 2 // so that the sorting network has several groups to overlap
	}
	e.residues = arena.Take[int32](a, e.Tile)
	if how == Auto {
		e.fast.Init(size, l.M, e.Tile, a)
	} else {
		e.paper.Init(size, l.M, paper.Algorithm(how), a)
	}
	e.takeWeights(a)
	e.initFilter(a)
	e.lone = how == Auto && e.plain() && size <= fast.MaxLoneSize
	e.loneKernel = e.filter.present && !e.lone
	e.work = arena.Take[float64](a, e.Tile*size)
	if a.Short() {
		return fault.Memory
	}
	return fault.None
}

// Check finds the first coordinate that Nearest would refuse.
func (e *Engine) Check(ys []float64) fault.Fault { return floats.Check(ys, e.Scale, MaxCoordinate) }

// Nearest writes to xs, which may be ys, the point nearest to each vector of ys.
func (e *Engine) Nearest(xs, ys []float64) fault.Fault {
	if len(ys) == e.Width {
		return e.One(xs, ys)
	}
	return e.Decode(xs, nil, nil, ys)
}

// One is Nearest for a lone vector, by the shortest way.
func (e *Engine) One(x, y []float64) fault.Fault {
	if x0, y0 := &x[0], &y[0]; x0 != y0 && e.TryKernel(x0, y0) {
		return fault.None
	}
	return e.OneExactly(x, y)
}

// TryKernel reports whether a kernel was sure of the vector at y, and so wrote its
// point at x, which must not be y. The module calls the halves of One itself, to save a call.
func (e *Engine) TryKernel(x, y *float64) bool { return e.loneKernel && e.filter.kernel.One(x, y) }

// OneExactly is One without a kernel.
func (e *Engine) OneExactly(x, y []float64) fault.Fault {
	if e.lone && e.fast.DecodeLone(x, y) {
		return fault.None
	}
	return e.general(x, nil, y, 1)
}

// Decode is Nearest with each point's coefficients and squared distance, unless
// those are nil. With distances, no output may be ys.
func (e *Engine) Decode(xs, coefficients, distances, ys []float64) fault.Fault {
	width := e.Width
	for first := 0; first*width < len(ys); first += e.Tile {
		count := e.Tile
		if rest := len(ys) - first*width; rest < count*width {
			count = int(uint32(rest) / uint32(width))
		}
		x, y, w := xs[first*width:][:count*width], ys[first*width:][:count*width], coefficients
		if w != nil {
			w = w[first*e.N:][:count*e.N]
		}
		if f := e.tile(x, w, y, count); f.Cause() == fault.Value {
			return f.At(first * width)
		} else if f != fault.None {
			return f.At(first)
		}
		if distances != nil {
			for v := range count {
				distances[first+v] = floats.SquaredDistance(x[v*width:][:width], y[v*width:])
			}
		}
	}
	return fault.None
}

// general is tile without a kernel.
func (e *Engine) general(xs, coefficients, ys []float64, count int) fault.Fault {
	if coefficients == nil && e.plain() {
		return e.solve(xs, ys, ys, count, sweep.Projected)
	}
	n := e.N
	if f := e.integers(ys, count); f != fault.None {
		return f
	}
	e.Present(xs, e.work, e.residues)
	if coefficients != nil {
		for v := range count {
			if !e.ToCoefficients(coefficients[v*n:][:n], e.work[v*(n+1):][:n+1], e.residues[v]) {
				return fault.Coefficient.At(v)
			}
		}
	}
	return fault.None
}

// Integers returns the points nearest to up to a tile of vectors that
// [Engine.Check] accepts, in the integral form. They last until the next call.
func (e *Engine) Integers(ys []float64) []float64 {
	e.integers(ys, len(ys)/e.Width)
	return e.work
}

// integers decodes up to a tile of vectors into work and residues, in the integral form.
func (e *Engine) integers(ys []float64, count int) fault.Fault {
	work := e.work[:count*e.Size()]
	if e.plain() {
		return e.solve(work, ys, ys, count, sweep.Integral)
	}
	e.Embed(work, ys)
	return e.solve(work, work, ys, count, sweep.Integral)
}

// solve decodes up to a tile of embedded vectors ys, made from the caller's
// vectors given, into xs and residues.
func (e *Engine) solve(xs, ys, given []float64, count int, form sweep.Form) fault.Fault {
	residues := e.residues[:count]
	// What the fast path accepts is well within the limit, so it needs no other check.
	if e.how == Auto && e.fast.Decode(xs, residues, ys, form) {
		return fault.None
	}
	if f := e.Check(given); f != fault.None {
		return f
	}
	if e.how == Auto {
		e.fast.DecodeWide(xs, residues, ys, form)
		return fault.None
	}
	for v := range residues {
		residues[v] = e.paper.Decode(xs[v*e.Size():][:e.Size()], ys[v*e.Size():][:e.Size()], form)
	}
	return fault.None
}
