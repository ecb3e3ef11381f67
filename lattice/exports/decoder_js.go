package exports

import (
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
)

// configure builds at state the decoder that the next five exports use.
//
//go:wasmexport configure
func configure(state unsafe.Pointer, room, n, m, method, coordinates int32, scale float64) float64 {
	a := arena.Over(state, int(room))
	e := &arena.Take[engine.Engine](&a, 1)[0]
	l := engine.Lattice{N: int(n), M: int(m)}
	return withNeeds(e.Init(l, engine.Method(method), engine.Coordinates(coordinates), scale, &a), &a)
}

//go:wasmexport check
func check(state unsafe.Pointer, count int32, ys *float64) int32 {
	e := (*engine.Engine)(state)
	return int32(e.Check(floats(ys, count*int32(e.Width))))
}

//go:wasmexport nearest
func nearest(state unsafe.Pointer, count int32, ys, xs *float64) int32 {
	e := (*engine.Engine)(state)
	length := count * int32(e.Width)
	return int32(e.Decode(floats(xs, length), nil, nil, floats(ys, length)))
}

// one is nearest for a lone vector. Where a kernel may run, x must not be y.
//
//go:wasmexport one
func one(state unsafe.Pointer, y, x *float64) int32 {
	e := (*engine.Engine)(state)
	if e.TryKernel(x, y) {
		return 0
	}
	return int32(e.OneExactly(floats(x, int32(e.Width)), floats(y, int32(e.Width))))
}

//go:wasmexport decode
func decode(state unsafe.Pointer, count int32, ys, xs, coefficients, distances *float64) int32 {
	e := (*engine.Engine)(state)
	length := count * int32(e.Width)
	return int32(e.Decode(floats(xs, length), floats(coefficients, count*int32(e.N)), floats(distances, count), floats(ys, length)))
}

//go:wasmexport points
func points(state unsafe.Pointer, count int32, coefficients, xs *float64) int32 {
	e := (*engine.Engine)(state)
	return int32(e.Points(floats(xs, count*int32(e.Width)), floats(coefficients, count*int32(e.N))))
}

// properties writes the volume, the least squared norm and the kissing number.
//
//go:wasmexport properties
func properties(dst *[3]float64, n, m int32, scale float64) {
	var f engine.Frame
	f.SetFrame(engine.Lattice{N: int(n), M: int(m)}, engine.Embedded, scale)
	dst[0], dst[1], dst[2] = f.Volume(), f.MinSquaredNorm(), float64(f.KissingNumber())
}
