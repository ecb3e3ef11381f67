//go:build go1.27 && goexperiment.simd

package kernel

import "simd/archsimd"

func supported() bool { return archsimd.X86.AVX2() }

func interleaveLo(a, b f64x2) f64x2 { return a.ToBits().InterleaveLo(b.ToBits()).BitsToFloat64() }
func interleaveHi(a, b f64x2) f64x2 { return a.ToBits().InterleaveHi(b.ToBits()).BitsToFloat64() }
func swapLanes(v f64x2) f64x2       { return interleaveLo(interleaveHi(v, v), v) }
func concatEven(a, b i32x4) i32x4   { return a.ConcatPermuteScalars(0, 2, 4, 6, b) }
func concatOdd(a, b i32x4) i32x4    { return a.ConcatPermuteScalars(1, 3, 5, 7, b) }

func concatEvenOdd(a, b i32x4) i32x4 { return a.ConcatPermuteScalars(0, 2, 5, 7, b) }
func concatOddEven(a, b i32x4) i32x4 { return a.ConcatPermuteScalars(1, 3, 4, 6, b) }

func swapAdjacent(v i32x4) i32x4 {
	return v.ConcatPermuteScalars(1, 0, 3, 2, v)
}
