//go:build !(go1.27 && goexperiment.simd && (wasm || amd64 || arm64))

package kernel

import (
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

// usesSIMD says which of the two versions of Decode this build has.
const usesSIMD = false

// Decode runs the scalar kernel on each vector. Its twin in decode.go says what it does.
func (k *Kernel) Decode(xs, coefficients, ys *float64, count int) Verdict {
	width := k.dim
	if k.embedded {
		width++
	}
	stride := k.maskStride()
	worst := Certain
	for v := range count {
		x := raw.At[float64](unsafe.Pointer(xs), 8*width*v)
		y := unsafe.Add(unsafe.Pointer(ys), 8*width*v)
		w := coefficients
		if w != nil {
			w = raw.At[float64](unsafe.Pointer(w), 8*k.dim*v)
		}
		first := raw.At[[2]float64](y, 0)
		last := *raw.At[float64](y, 8*width-8)
		var verdict Verdict
		if k.dim == 2 {
			verdict = k.scalar.Plane(x, w, first[0], first[1], last)
		} else {
			verdict = k.scalar.Space(x, w, first[0], first[1], *raw.At[float64](y, 16), last)
		}
		k.certain[v*stride] = int32(verdict) - 1
		worst = max(worst, verdict)
	}
	return worst
}

// DecodeE8 has no version without SIMD.
func (*Kernel) DecodeE8(_, _ *float64, _, _, _, _, _, _, _, _, _ float64) Verdict { return OutOfRange }
