package engine

import (
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fast/kernel"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

// filter puts a kernel in front of the general path.
type filter struct {
	kernel  kernel.Kernel
	present bool

	// Rounded data lies on walls all the time, and a kernel then only adds work.
	// debt is how far doubtful vectors have lately outnumbered sure ones, and rest
	// is for how many more tiles the kernel stands aside.
	debt, rest int

	held                     []float64 // the points of a tile that is decoded in place
	again, againCoefficients []float64 // the doubtful vectors, which are at most half a tile
}

const maxDebt, restTiles = 8, 32

func (e *Engine) initFilter(a *arena.Arena) {
	f := &e.filter
	f.debt, f.rest = 0, 0
	if f.present = e.how == Auto && f.kernel.Init(e.N, e.M, e.Width > e.N, e.weights, e.Scale, e.Tile, a); f.present {
		f.held = arena.Take[float64](a, e.Tile*e.Width)
		f.again, f.againCoefficients = arena.Take[float64](a, e.Tile*e.Width/2), arena.Take[float64](a, e.Tile*e.N/2)
	}
}

// tile decodes up to a tile of vectors into xs, which may be ys, and into
// coefficients unless that is nil.
func (e *Engine) tile(xs, coefficients, ys []float64, count int) fault.Fault {
	f := &e.filter
	if !f.present {
		return e.general(xs, coefficients, ys, count)
	}
	if f.rest > 0 {
		f.rest--
		return e.general(xs, coefficients, ys, count)
	}
	points := xs
	if &xs[0] == &ys[0] {
		points = f.held[:len(ys)]
	}
	verdict := f.kernel.Decode(&points[0], unsafe.SliceData(coefficients), &ys[0], count)
	if verdict == kernel.Sure && f.debt == 0 && &points[0] == &xs[0] {
		return fault.None
	}
	return e.settle(verdict, xs, coefficients, ys, points)
}

// settle finishes a tile for which the kernel wrote points.
func (e *Engine) settle(verdict kernel.Verdict, xs, coefficients, ys, points []float64) fault.Fault {
	f, width, count := &e.filter, e.Width, len(ys)/e.Width
	var doubtful []int32
	doubts := count
	if verdict != kernel.Declined {
		if verdict == kernel.Doubtful {
			doubtful = f.kernel.Doubtful(count)
		}
		doubts = len(doubtful)
	}
	if f.debt = max(0, f.debt+2*doubts-count); f.debt > maxDebt {
		f.debt, f.rest = 0, restTiles
	}
	if 2*doubts > count {
		return e.general(xs, coefficients, ys, count)
	}

	again := f.again[:doubts*width]
	for i, v := range doubtful {
		copyShort(again[i*width:][:width], ys[int(v)*width:])
	}
	if &points[0] != &xs[0] {
		copy(xs, points)
	}
	if doubts == 0 {
		return fault.None
	}
	// A kernel has seen these numbers, so they cannot be refused.
	if coefficients == nil {
		e.general(again, nil, again, doubts)
	} else {
		e.general(again, f.againCoefficients, again, doubts)
	}
	for i, v := range doubtful {
		copyShort(xs[int(v)*width:][:width], again[i*width:])
		if coefficients != nil {
			copyShort(coefficients[int(v)*e.N:][:e.N], f.againCoefficients[i*e.N:])
		}
	}
	return fault.None
}

// copyShort fills a short dst from src. In WebAssembly, copy is a call out of the module.
func copyShort(dst, src []float64) {
	for i, v := range src[:len(dst)] {
		dst[i] = v
	}
}
