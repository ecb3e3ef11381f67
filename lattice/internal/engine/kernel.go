package engine

// This file runs a kernel ahead of the general path. The kernel decodes a whole tile, and the
// general path then decodes again the few vectors about which the kernel was uncertain.

import (
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fast/kernel"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

// Rounded data often lies on walls, where a kernel only adds work. So once uncertain vectors
// outnumber certain ones by more than maxDeficit, the kernel is skipped for backoffTiles tiles.
const (
	maxDeficit   = 8
	backoffTiles = 32
)

// kernelStage is a kernel, and what the engine needs to retry its uncertain vectors.
type kernelStage struct {
	kernel.Kernel
	available bool

	deficit     int // by how many uncertain vectors have lately outnumbered certain ones
	tilesToSkip int

	// points takes the kernel's output when decoding in place, so that the input survives for a retry.
	points []float64
	// These hold the uncertain vectors, of which at most half a tile are retried.
	retries           []float64
	retryCoefficients []float64
}

func (e *Engine) initKernel(a *arena.Arena) {
	k := &e.kernel
	k.deficit = 0
	k.tilesToSkip = 0
	k.available = e.plain.algorithm == Auto && k.Init(e.Dim, e.M, e.Width > e.Dim, e.weights, e.Scale, e.Tile, a)
	if k.available {
		k.points = arena.Take[float64](a, e.Tile*e.Width)
		k.retries = arena.Take[float64](a, e.Tile*e.Width/2)
		k.retryCoefficients = arena.Take[float64](a, e.Tile*e.Dim/2)
	}
}

// decodeTile decodes at most a tile of vectors into xs, which may be ys. coefficients may be nil.
func (e *Engine) decodeTile(xs, coefficients, ys []float64, count int) fault.Fault {
	k := &e.kernel
	if !k.available {
		return e.decodeGeneral(xs, coefficients, ys, count)
	}
	if k.tilesToSkip > 0 {
		k.tilesToSkip--
		return e.decodeGeneral(xs, coefficients, ys, count)
	}
	points := xs
	if &xs[0] == &ys[0] {
		points = k.points[:len(ys)]
	}
	verdict := k.Decode(&points[0], unsafe.SliceData(coefficients), &ys[0], count)
	if verdict == kernel.Certain && k.deficit == 0 && &points[0] == &xs[0] {
		return fault.Fault{}
	}
	return e.retryUncertain(verdict, xs, coefficients, ys, points)
}

// retryUncertain finishes a tile that the kernel has decoded into points.
func (e *Engine) retryUncertain(verdict kernel.Verdict, xs, coefficients, ys, points []float64) fault.Fault {
	k := &e.kernel
	width := e.Width
	count := len(ys) / width
	var uncertain []int32
	if verdict == kernel.Uncertain {
		uncertain = k.UncertainVectors(count)
	}
	failures := len(uncertain)
	if verdict == kernel.OutOfRange {
		failures = count
	}
	k.deficit = max(0, k.deficit+2*failures-count)
	if k.deficit > maxDeficit {
		k.deficit = 0
		k.tilesToSkip = backoffTiles
	}
	if 2*failures > count {
		return e.decodeGeneral(xs, coefficients, ys, count)
	}

	retries := k.retries[:failures*width]
	for i, v := range uncertain {
		copyShort(retries[i*width:][:width], ys[int(v)*width:])
	}
	if &points[0] != &xs[0] {
		copy(xs, points)
	}
	if failures == 0 {
		return fault.Fault{}
	}
	// These calls cannot fail, because the kernel found the numbers in range.
	if coefficients == nil {
		e.decodeGeneral(retries, nil, retries, failures)
	} else {
		e.decodeGeneral(retries, k.retryCoefficients, retries, failures)
	}
	for i, v := range uncertain {
		copyShort(xs[int(v)*width:][:width], retries[i*width:])
		if coefficients != nil {
			copyShort(coefficients[int(v)*e.Dim:][:e.Dim], k.retryCoefficients[i*e.Dim:])
		}
	}
	return fault.Fault{}
}

// copyShort fills a short dst from src. In WebAssembly the built-in copy is a slow call out of the module.
func copyShort(dst, src []float64) {
	for i, v := range src[:len(dst)] {
		dst[i] = v
	}
}

type (
	// Scalar is a kernel for one vector of two or three dimensions.
	Scalar = kernel.Scalar
	// Form names a scalar kernel, or is 0 if there is none.
	Form = kernel.Form
)

// Certain is the verdict of a kernel whose results are right.
const Certain = kernel.Certain

// ScalarForm returns the form for the geometry's own coordinates.
func (g *Geometry) ScalarForm() Form { return kernel.FormOf(g.Dim, g.M, g.Width > g.Dim, g.helmert) }

// EmbeddedForm returns the form for embedded coordinates.
func (l Lattice) EmbeddedForm() Form { return kernel.FormOf(l.Dim, l.M, true, false) }

// Kernel returns the engine's kernel, which the caller must know to be available.
func (e *Engine) Kernel() *kernel.Kernel { return &e.kernel.Kernel }
