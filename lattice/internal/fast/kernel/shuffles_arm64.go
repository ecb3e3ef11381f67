//go:build go1.27 && goexperiment.simd

package kernel

func supported() bool { return true }

func interleaveLo(a, b f64x2) f64x2 { return a.ToBits().InterleaveLo(b.ToBits()).BitsToFloat64() }
func interleaveHi(a, b f64x2) f64x2 { return a.ToBits().InterleaveHi(b.ToBits()).BitsToFloat64() }
func swapLanes(v f64x2) f64x2       { return interleaveLo(interleaveHi(v, v), v) }
func concatEven(a, b i32x4) i32x4   { return a.ConcatEven(b) }
func concatOdd(a, b i32x4) i32x4    { return a.ConcatOdd(b) }

func concatEvenOdd(a, b i32x4) i32x4 { return concatEven(a, b.InterleaveOdd(b)) }
func concatOddEven(a, b i32x4) i32x4 { return concatEven(a.InterleaveOdd(a), b) }

func swapAdjacent(v i32x4) i32x4 {
	return v.InterleaveOdd(v).InterleaveEven(v)
}
