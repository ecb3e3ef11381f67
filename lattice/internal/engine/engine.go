// Package engine finds nearest points, for both the Go API and the WebAssembly module.
//
// It converts the caller's vectors to embedded coordinates at unit scale, decodes them with
// package fast or package paper, and converts the points back, with coefficients if they are
// wanted. Where a lattice has a kernel, the kernel is tried first. The engine checks the
// numbers that it is given, but it trusts the lengths of slices.
package engine

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fast"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/paper"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// MaxCoordinate is the largest size of a coordinate, once divided by the scale.
const MaxCoordinate = 1e12

// Algorithm is [Auto], or the number of a [paper.Algorithm].
type Algorithm int

// Auto decodes with package fast.
const Auto Algorithm = 0

// Fits reports whether the algorithm can decode l.
func (algorithm Algorithm) Fits(l Lattice) bool {
	return algorithm == Auto || paper.Algorithm(algorithm).Fits(l.Size(), l.M)
}

// Engine decodes one lattice, at one scale and in one kind of coordinates.
type Engine struct {
	Geometry
	plain  Plain
	kernel kernelStage

	Tile     int       // how many vectors are decoded at a time
	embedded []float64 // a tile of vectors or points, embedded and at unit scale
}

// Init prepares e, with scratch memory from a.
func (e *Engine) Init(l Lattice, algorithm Algorithm, coordinates Coordinates, scale float64, a *arena.Arena) fault.Fault {
	if !l.Valid() || !algorithm.Fits(l) || !ValidScale(scale) {
		return fault.Fault{Cause: fault.Argument}
	}
	size := l.Size()
	e.SetGeometry(l, coordinates, scale)
	e.Tile = fast.Tile(size)
	if e.Tile > 1 && size > 64 {
		e.Tile *= 2 // gives the processor several sorting networks to overlap
	}
	e.plain.Init(l, algorithm, e.Tile, a)
	e.InitWeights(a)
	e.initKernel(a)
	e.embedded = arena.Take[float64](a, e.Tile*size)
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	return fault.Fault{}
}

// Nearest writes to xs, which may be ys, the point nearest to each vector of ys.
func (e *Engine) Nearest(xs, ys []float64) fault.Fault {
	if len(ys) == e.Width {
		return e.NearestOne(xs, ys)
	}
	return e.Decode(xs, nil, nil, ys)
}

// NearestOne is Nearest for one vector. A caller should first try the scalar kernel, if there is one.
func (e *Engine) NearestOne(x, y []float64) fault.Fault {
	// E8's kernel is quicker only where the general path would have to convert the vector.
	if e.IsIdentity() {
		if e.plain.NearestIfShort(&x[0], &y[0]) {
			return fault.Fault{}
		}
	} else if e.Dim == 8 && e.kernel.available && e.kernel.Decode(&x[0], nil, &y[0], 1) == Certain {
		return fault.Fault{}
	}
	return e.decodeGeneral(x, nil, y, 1)
}

// CoefficientsOfOne writes to w, which may overlap y, the coefficients of the point nearest to the one vector y.
func (e *Engine) CoefficientsOfOne(w, y []float64) fault.Fault {
	if f := e.decodeIntegral(y, 1); f.Failed() {
		return f
	}
	if !e.ToCoefficients(w, e.embedded[:len(w)+1], e.plain.residues[0]) {
		return fault.Overflow.At(0)
	}
	return fault.Fault{}
}

// Decode is Nearest that also writes each point's coefficients and squared distance. Either
// of those slices may be nil. If distances is not nil, no output may be ys.
func (e *Engine) Decode(xs, coefficients, distances, ys []float64) fault.Fault {
	width := e.Width
	for first := 0; first*width < len(ys); first += e.Tile {
		count := e.Tile
		if remaining := len(ys) - first*width; remaining < count*width {
			count = int(uint32(remaining) / uint32(width))
		}
		x := xs[first*width:][:count*width]
		y := ys[first*width:][:count*width]
		w := coefficients
		if w != nil {
			w = w[first*e.Dim:][:count*e.Dim]
		}
		// A bad value is reported by the position of its number, and an overflow by that of its vector.
		if f := e.decodeTile(x, w, y, count); f.Cause == fault.Value {
			return f.Offset(first * width)
		} else if f.Failed() {
			return f.Offset(first)
		}
		if distances != nil {
			for v := range count {
				distances[first+v] = floats.SquaredDistance(x[v*width:][:width], y[v*width:])
			}
		}
	}
	return fault.Fault{}
}

// decodeGeneral is decodeTile by the general path, which works for every lattice and vector.
func (e *Engine) decodeGeneral(xs, coefficients, ys []float64, count int) fault.Fault {
	if coefficients == nil && e.IsIdentity() {
		return e.plain.decode(xs, ys, ys, 1, count, sweep.Projected)
	}
	if f := e.decodeIntegral(ys, count); f.Failed() {
		return f
	}
	e.WritePoints(xs, e.embedded, e.plain.residues)
	if coefficients != nil {
		n := e.Dim
		for v := range count {
			if !e.ToCoefficients(coefficients[v*n:][:n], e.embedded[v*(n+1):][:n+1], e.plain.residues[v]) {
				return fault.Overflow.At(v)
			}
		}
	}
	return fault.Fault{}
}

// NearestIntegral returns the points nearest to ys in the integral form. ys holds at most a tile of
// vectors, which must pass [Geometry.Check]. The result is valid until the engine's next call.
func (e *Engine) NearestIntegral(ys []float64) []float64 {
	e.decodeIntegral(ys, len(ys)/e.Width)
	return e.embedded
}

// decodeIntegral decodes at most a tile of vectors into e.embedded and the plain decoder's residues, in the integral form.
func (e *Engine) decodeIntegral(ys []float64, count int) fault.Fault {
	embedded := e.embedded[:count*e.Size()]
	if e.IsIdentity() {
		return e.plain.decode(embedded, ys, ys, 1, count, sweep.Integral)
	}
	e.Embed(embedded, ys)
	return e.plain.decode(embedded, embedded, ys, e.Scale, count, sweep.Integral)
}
