// The WebAssembly module: package lattice behind exports that JavaScript calls.
//
// The build prunes the Go runtime away (see prune/), so nothing that an export
// reaches may allocate or use a package-level variable. JavaScript owns the
// memory, and passes addresses and lengths. Each export returns a status: 0, or
// a cause in the low four bits under the index of the element at fault.
package main

import (
	"unsafe"

	"github.com/coxeter-lattice/coxeter/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice"
)

func main() {}

// floats and bytes are unsafe.Slice without its call to check for overflow.
func floats(at *float64, length int32) []float64 {
	return (*[1 << 28]float64)(unsafe.Pointer(at))[:length:length]
}

func bytes(at *byte, length int32) []byte {
	return (*[1 << 30]byte)(unsafe.Pointer(at))[:length:length]
}

// statusMemory is the cause that asks for a larger arena.
const statusMemory = 1

// withNeeds adds the bytes used of a to a bare status of success or of too little memory.
func withNeeds(status int64, a *arena.Arena) float64 {
	if status <= statusMemory {
		status += int64(a.Used()) << 4
	}
	return float64(status)
}

// Configure builds a decoder in the room bytes at state.
//
//go:wasmexport configure
func Configure(state unsafe.Pointer, room, n, m, algo int32, intrinsic bool, scale float64) float64 {
	a := arena.Over(state, int(room))
	module := &arena.Take[lattice.Module](&a, 1)[0]
	return withNeeds(module.Configure(&a, int(n), int(m), int(algo), intrinsic, scale), &a)
}

//go:wasmexport check
func Check(state unsafe.Pointer, ys *float64, length int32) int32 {
	return int32((*lattice.Module)(state).Check(floats(ys, length)))
}

//go:wasmexport nearest
func Nearest(state unsafe.Pointer, ys *float64, length int32) int32 {
	return int32((*lattice.Module)(state).Nearest(floats(ys, length)))
}

//go:wasmexport decode
func Decode(state unsafe.Pointer, ys, xs, coefficients, distances *float64, count, width, n int32) int32 {
	return int32((*lattice.Module)(state).Decode(
		floats(xs, count*width), floats(coefficients, count*n), floats(distances, count), floats(ys, count*width)))
}

//go:wasmexport points
func Points(state unsafe.Pointer, coefficients, xs *float64, count, width, n int32) int32 {
	return int32((*lattice.Module)(state).Points(floats(xs, count*width), floats(coefficients, count*n)))
}

//go:wasmexport properties
func Properties(dst *[3]float64, n, m int32, scale float64) {
	(*lattice.Module)(nil).Properties(dst, int(n), int(m), scale)
}
