//go:build go1.27 && goexperiment.simd

package simd

// Supported reports whether this build, on this processor, can run SIMD code.
func Supported() bool { return true }

// InterleaveLo returns (a₀, b₀).
func InterleaveLo(a, b Float64x2) Float64x2 {
	return a.ToBits().InterleaveLo(b.ToBits()).BitsToFloat64()
}

// InterleaveHi returns (a₁, b₁).
func InterleaveHi(a, b Float64x2) Float64x2 {
	return a.ToBits().InterleaveHi(b.ToBits()).BitsToFloat64()
}

// SwapLanes returns (a₁, a₀).
func SwapLanes(a Float64x2) Float64x2 { return InterleaveLo(InterleaveHi(a, a), a) }

// ConcatEven returns (a₀, a₂, b₀, b₂).
func ConcatEven(a, b Int32x4) Int32x4 { return a.ConcatEven(b) }

// ConcatOdd returns (a₁, a₃, b₁, b₃).
func ConcatOdd(a, b Int32x4) Int32x4 { return a.ConcatOdd(b) }

// ConcatEvenOdd returns (a₀, a₂, b₁, b₃).
func ConcatEvenOdd(a, b Int32x4) Int32x4 { return ConcatEven(a, b.InterleaveOdd(b)) }

// ConcatOddEven returns (a₁, a₃, b₀, b₂).
func ConcatOddEven(a, b Int32x4) Int32x4 { return ConcatEven(a.InterleaveOdd(a), b) }

// SwapAdjacent returns (a₁, a₀, a₃, a₂).
func SwapAdjacent(a Int32x4) Int32x4 {
	return a.InterleaveOdd(a).InterleaveEven(a)
}

// Lookup returns table[i] for each index i, which must be from 0 to 15.
func Lookup(table, indices Int8x16) Int8x16 { return table.LookupOrZero(indices) }
