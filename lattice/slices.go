package lattice

import (
	"slices"
	"unsafe"
)

// resized returns s with a new length, and allocates only if s lacks the capacity.
func resized(s []float64, length int) []float64 { return slices.Grow(s[:0], length)[:length] }

// overlap reports whether two slices share any memory.
func overlap(a, b []float64) bool {
	address := func(p *float64) uintptr { return uintptr(unsafe.Pointer(p)) }
	return len(a) > 0 && len(b) > 0 && address(&a[0]) <= address(&b[len(b)-1]) && address(&b[0]) <= address(&a[len(a)-1])
}

type numeric interface {
	~int | ~uint32 | ~int64 | ~float32 | ~float64
}

// convert returns values as another type of number.
func convert[To, From numeric](values []From) []To {
	converted := make([]To, len(values))
	for i, v := range values {
		converted[i] = To(v)
	}
	return converted
}
