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
	algorithm Algorithm
	// These say which shortcut a single vector tries first. At most one is set.
	singleByScalars bool
	singleByKernel  bool

	Tile     int       // how many vectors are decoded at a time
	embedded []float64 // a tile of vectors or points, embedded and at unit scale
	residues []int32   // of those points

	kernel kernelStage
	fast   fast.Decoder
	paper  paper.Decoder
}

// Init prepares e, with scratch memory from a.
func (e *Engine) Init(l Lattice, algorithm Algorithm, coordinates Coordinates, scale float64, a *arena.Arena) fault.Fault {
	if !l.Valid() || !algorithm.Fits(l) || !ValidScale(scale) {
		return fault.Fault{Cause: fault.Argument}
	}
	size := l.Size()
	e.SetGeometry(l, coordinates, scale)
	e.algorithm = algorithm
	e.Tile = fast.Tile(size)
	if e.Tile > 1 && size > 64 {
		e.Tile *= 2 // gives the processor several sorting networks to overlap
	}
	e.residues = arena.Take[int32](a, e.Tile)
	if algorithm == Auto {
		e.fast.Init(size, l.M, e.Tile, a)
	} else {
		e.paper.Init(size, l.M, paper.Algorithm(algorithm), a)
	}
	e.InitWeights(a)
	e.initKernel(a)
	// For one embedded vector, a kernel is no quicker than the scalar code.
	e.singleByScalars = algorithm == Auto && e.IsIdentity() && size <= fast.MaxSingleSize
	e.singleByKernel = e.kernel.available && !e.singleByScalars
	e.embedded = arena.Take[float64](a, e.Tile*size)
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	return fault.Fault{}
}

// Nearest writes to xs, which may be ys, the point nearest to each vector of ys.
func (e *Engine) Nearest(xs, ys []float64) fault.Fault {
	if len(ys) != e.Width {
		return e.Decode(xs, nil, nil, ys)
	}
	if &xs[0] != &ys[0] && e.TryKernel(&xs[0], &ys[0]) {
		return fault.Fault{}
	}
	return e.NearestWithoutKernel(xs, ys)
}

// TryKernel decodes the single vector at y to x, which must not be y. It returns false if there
// is no kernel, or if the kernel is uncertain. The caller then calls [Engine.NearestWithoutKernel].
// The module makes those two calls itself, since a call through [Engine.Nearest] is measurably slower.
func (e *Engine) TryKernel(x, y *float64) bool {
	return e.singleByKernel && e.kernel.DecodeSingle(x, y)
}

// NearestWithoutKernel decodes the single vector y to x, which may be y.
func (e *Engine) NearestWithoutKernel(x, y []float64) fault.Fault {
	if e.singleByScalars && e.fast.DecodeSingle(x, y) {
		return fault.Fault{}
	}
	return e.decodeGeneral(x, nil, y, 1)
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
		return e.decodeEmbedded(xs, ys, ys, count, sweep.Projected)
	}
	if f := e.decodeIntegral(ys, count); f.Failed() {
		return f
	}
	e.WritePoints(xs, e.embedded, e.residues)
	if coefficients != nil {
		n := e.Dim
		for v := range count {
			if !e.ToCoefficients(coefficients[v*n:][:n], e.embedded[v*(n+1):][:n+1], e.residues[v]) {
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

// decodeIntegral decodes at most a tile of vectors into e.embedded and e.residues, in the integral form.
func (e *Engine) decodeIntegral(ys []float64, count int) fault.Fault {
	embedded := e.embedded[:count*e.Size()]
	if e.IsIdentity() {
		return e.decodeEmbedded(embedded, ys, ys, count, sweep.Integral)
	}
	e.Embed(embedded, ys)
	return e.decodeEmbedded(embedded, embedded, ys, count, sweep.Integral)
}

// decodeEmbedded decodes at most a tile of embedded vectors ys into xs and e.residues.
// originals are the same vectors as the caller gave them, to which the limits apply.
func (e *Engine) decodeEmbedded(xs, ys, originals []float64, count int, form sweep.Form) fault.Fault {
	residues := e.residues[:count]
	// fast.Decode accepts only coordinates that are far inside the limit, so its success needs no check.
	if e.algorithm == Auto && e.fast.Decode(xs, residues, ys, form) {
		return fault.Fault{}
	}
	if f := e.Check(originals); f.Failed() {
		return f
	}
	if e.algorithm == Auto {
		e.fast.DecodeWide(xs, residues, ys, form)
		return fault.Fault{}
	}
	for v := range residues {
		residues[v] = e.paper.Decode(xs[v*e.Size():][:e.Size()], ys[v*e.Size():][:e.Size()], form)
	}
	return fault.Fault{}
}
