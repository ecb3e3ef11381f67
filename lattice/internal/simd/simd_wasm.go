//go:build go1.27 && goexperiment.simd

package simd

import "simd/archsimd"

// Go has no two-vector shuffle for WebAssembly, so these functions move one lane at a time.
// wasm/prune/shuffle.ts fuses each function's moves into one instruction.

// Supported reports whether this build, on this processor, can run SIMD code.
func Supported() bool { return true }

// Lookup returns table[i] for each index i, which must be from 0 to 15.
func Lookup(table, indices Int8x16) Int8x16 { return table.LookupOrZero(indices) }

// InterleaveLo returns (a₀, b₀).
func InterleaveLo(a, b Float64x2) Float64x2 { return a.SetElem(1, b.GetElem(0)) }

// InterleaveHi returns (a₁, b₁).
func InterleaveHi(a, b Float64x2) Float64x2 { return b.SetElem(0, a.GetElem(1)) }

// SwapLanes returns (a₁, a₀).
func SwapLanes(a Float64x2) Float64x2 { return a.SetElem(0, a.GetElem(1)).SetElem(1, a.GetElem(0)) }

// ConcatEven returns (a₀, a₂, b₀, b₂).
func ConcatEven(a, b Int32x4) Int32x4 {
	return a.SetElem(1, a.GetElem(2)).SetElem(2, b.GetElem(0)).SetElem(3, b.GetElem(2))
}

// ConcatOdd returns (a₁, a₃, b₁, b₃).
func ConcatOdd(a, b Int32x4) Int32x4 {
	return b.SetElem(2, b.GetElem(1)).SetElem(0, a.GetElem(1)).SetElem(1, a.GetElem(3))
}

// ConcatEvenOdd returns (a₀, a₂, b₁, b₃).
func ConcatEvenOdd(a, b Int32x4) Int32x4 {
	return a.SetElem(1, a.GetElem(2)).SetElem(2, b.GetElem(1)).SetElem(3, b.GetElem(3))
}

// ConcatOddEven returns (a₁, a₃, b₀, b₂).
func ConcatOddEven(a, b Int32x4) Int32x4 {
	return a.SetElem(0, a.GetElem(1)).SetElem(1, a.GetElem(3)).SetElem(2, b.GetElem(0)).SetElem(3, b.GetElem(2))
}

// SwapAdjacent returns (a₁, a₀, a₃, a₂).
func SwapAdjacent(a Int32x4) Int32x4 {
	return a.SetElem(0, a.GetElem(1)).SetElem(1, a.GetElem(0)).SetElem(2, a.GetElem(3)).SetElem(3, a.GetElem(2))
}

// Times returns (a₀·factor, a₁·factor).
func Times(a Uint64x2, factor uint64) Uint64x2 { return a.Mul(archsimd.BroadcastUint64x2(factor)) }
