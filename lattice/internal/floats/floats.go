// Package floats has the floating-point helpers that the other internal packages share.
// Each gives the same bits on every platform.
//
// Throughout the project, a product that feeds a sum is wrapped in float64() if the result
// reaches the user. The conversion forbids a fused multiply-add, which only some platforms
// have, and which rounds differently.
package floats

import (
	"math"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

// Dot returns Σ aᵢ·bᵢ, summed in order.
func Dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for i, v := range a {
		sum += float64(v * b[i])
	}
	return sum
}

// SquaredDistance returns Σ (yᵢ − xᵢ)², summed in order.
func SquaredDistance(x, y []float64) (sum float64) {
	y = y[:len(x)]
	for i, v := range x {
		sum += float64((y[i] - v) * (y[i] - v))
	}
	return sum
}

// SubtractMean subtracts the mean of values from each of them, and returns the mean.
func SubtractMean(values []float64) (mean float64) {
	for _, v := range values {
		mean += v
	}
	mean /= float64(len(values))
	for i := range values {
		values[i] -= mean
	}
	return mean
}

// F64x2At returns values[i] and values[i+1], without a bounds check.
func F64x2At(values []float64, i int) *F64x2 {
	return (*F64x2)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(values)), 8*i))
}

// EightAt returns the eight numbers from values[i] on, without a bounds check.
func EightAt(values []float64, i int) *[4]F64x2 {
	return (*[4]F64x2)(unsafe.Pointer(F64x2At(values, i)))
}

// SumLanes returns v₀ + v₁.
func SumLanes(v F64x2) float64 { return v.GetElem(0) + v.GetElem(1) }

// Scale writes src times factor to dst, which may be src.
func Scale(dst, src []float64, factor float64) {
	factors := Splat(factor)
	dst = dst[:len(src)]
	i := 0
	for ; i+2 <= len(src); i += 2 {
		*F64x2At(dst, i) = F64x2At(src, i).Mul(factors)
	}
	if i < len(src) {
		dst[i] = src[i] * factor
	}
}

// Clamp limits v to [low, high]. Use it in place of the built-in min and max, which on
// floats call the Go runtime in WebAssembly.
func Clamp(v, low, high float64) float64 {
	if v < low {
		return low
	}
	if v > high {
		return high
	}
	return v
}

// TimesPower returns factor·baseⁿ, by repeated squaring. math.Pow differs between platforms.
func TimesPower(factor, base float64, n int) float64 {
	for ; n > 0; n /= 2 {
		if n%2 == 1 {
			factor *= base
		}
		base *= base
	}
	return factor
}

// Check fails at the first value that is NaN, or whose size is above limit once divided by scale.
func Check(values []float64, scale, limit float64) fault.Fault {
	for i, v := range values {
		if scale != 1 {
			v /= scale
		}
		if !(math.Abs(v) <= limit) {
			return fault.Value.At(i)
		}
	}
	return fault.Fault{}
}
