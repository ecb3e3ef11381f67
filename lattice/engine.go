package lattice

import (
	"math"

	"github.com/coxeter-lattice/coxeter/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fast"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// engine is the decoder behind both Decoder and the WebAssembly module. It never
// allocates, reads no static data, and trusts the lengths that it is given.
//
// A product that feeds a sum is wrapped in float64(), here and in all code that
// the module reaches. That forbids a fused multiply-add, which would round
// differently from one platform to the next.
type engine struct {
	frame
	m   int
	how method

	tile     int       // vectors decoded at a time
	work     []float64 // a tile, embedded and at unit scale
	residues []int32

	fast  fast.Decoder
	paper paper
}

// tileCoordinates keeps a tile and its scratch in the first-level cache.
const tileCoordinates = 1024

func (e *engine) init(l Lattice, how method, intrinsic bool, scale float64, a *arena.Arena) fault {
	if !l.valid() || !how.fits(l) || !validScale(scale) {
		return faultArgument
	}
	size := l.n + 1
	e.frame, e.m, e.how = newFrame(size, intrinsic, scale), l.m, how
	e.tile = fast.Tile(size, tileCoordinates)
	e.residues = arena.Take[int32](a, e.tile)
	if how == methodAuto {
		e.fast.Init(size, l.m, e.tile, a)
	} else {
		e.paper.init(size, l.m, how, a)
	}
	e.work = arena.Take[float64](a, e.tile*size)
	if a.Short() {
		return faultMemory
	}
	return noFault
}

// nearest writes to xs, which may be ys, the point nearest to each vector of ys.
func (e *engine) nearest(xs, ys []float64) fault {
	for begin := 0; begin < len(ys); begin += e.tile * e.width {
		end := min(begin+e.tile*e.width, len(ys))
		x, y := xs[begin:end], ys[begin:end]
		var f fault
		if e.plain() {
			f = e.solve(x, y, y, sweep.Projected)
		} else if f = e.integers(y); f == noFault {
			e.present(x, e.work, e.residues)
		}
		if f != noFault {
			return f.at(begin)
		}
	}
	return noFault
}

// decode is nearest with each point's coefficients and squared distance.
// No output may be ys.
func (e *engine) decode(xs, coefficients, distances, ys []float64) fault {
	n := e.size - 1
	for first := 0; first < len(distances); first += e.tile {
		count := min(e.tile, len(distances)-first)
		x, y := xs[first*e.width:][:count*e.width], ys[first*e.width:][:count*e.width]
		if f := e.integers(y); f != noFault {
			return f.at(first * e.width)
		}
		e.present(x, e.work, e.residues)
		for v := range count {
			if !e.toCoefficients(coefficients[(first+v)*n:][:n], e.work[v*e.size:][:e.size], e.residues[v]) {
				return faultCoefficient.at(first + v)
			}
			distances[first+v] = squaredDistance(x[v*e.width:][:e.width], y[v*e.width:])
		}
	}
	return noFault
}

// integers decodes up to a tile of vectors into work and residues, in the integral form.
func (e *engine) integers(ys []float64) fault {
	work := e.work[:len(ys)/e.width*e.size]
	if e.plain() {
		return e.solve(work, ys, ys, sweep.Integral)
	}
	e.embed(work, ys)
	return e.solve(work, work, ys, sweep.Integral)
}

// solve decodes up to a tile of embedded vectors ys, made from the caller's
// vectors given, into xs and residues.
func (e *engine) solve(xs, ys, given []float64, form sweep.Form) fault {
	residues := e.residues[:len(ys)/e.size]
	// What the fast path accepts is well within the limit, so it needs no other check.
	if e.how == methodAuto && e.fast.Decode(xs, residues, ys, form) {
		return noFault
	}
	if f := checkValues(given, e.scale, maxCoordinate); f != noFault {
		return f
	}
	if e.how == methodAuto {
		e.fast.DecodeWide(xs, residues, ys, form)
		return noFault
	}
	for v := range residues {
		residues[v] = e.paper.decode(xs[v*e.size:][:e.size], ys[v*e.size:][:e.size], e.how, form)
	}
	return noFault
}

// checkValues finds the first of values that is NaN or, divided by scale, above limit in size.
func checkValues(values []float64, scale, limit float64) fault {
	for i, v := range values {
		if scale != 1 {
			v /= scale
		}
		if !(math.Abs(v) <= limit) {
			return faultValue.at(i)
		}
	}
	return noFault
}
