//go:build go1.27 && goexperiment.simd && wasm

package floats

import "simd/archsimd"

// Go has no two-vector shuffle for WebAssembly, so these functions move one lane at a time.
// wasm/prune/shuffle.ts fuses each function's moves into one instruction.

// F64x2 is a SIMD vector of two float64s.
type F64x2 = archsimd.Float64x2

// Splat returns v in both lanes.
func Splat(v float64) F64x2 { return archsimd.BroadcastFloat64x2(v) }

// InterleaveLo returns (a₀, b₀).
func InterleaveLo(a, b F64x2) F64x2 { return a.SetElem(1, b.GetElem(0)) }

// InterleaveHi returns (a₁, b₁).
func InterleaveHi(a, b F64x2) F64x2 { return b.SetElem(0, a.GetElem(1)) }

// SwapLanes returns (p₁, p₀).
func SwapLanes(p F64x2) F64x2 { return p.SetElem(0, p.GetElem(1)).SetElem(1, p.GetElem(0)) }

// ConcatEven returns (a₀, a₂, b₀, b₂).
func ConcatEven(a, b archsimd.Int32x4) archsimd.Int32x4 {
	return a.SetElem(1, a.GetElem(2)).SetElem(2, b.GetElem(0)).SetElem(3, b.GetElem(2))
}

// ConcatOdd returns (a₁, a₃, b₁, b₃).
func ConcatOdd(a, b archsimd.Int32x4) archsimd.Int32x4 {
	return b.SetElem(2, b.GetElem(1)).SetElem(0, a.GetElem(1)).SetElem(1, a.GetElem(3))
}
