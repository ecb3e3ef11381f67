//go:build go1.27 && goexperiment.simd

package kernel

// Each architecture has its own version of these shuffles. Package floats describes the first five.
//
//	concatEvenOdd(a, b)    (a₀, a₂, b₁, b₃)
//	concatOddEven(a, b)    (a₁, a₃, b₀, b₂)
//	swapAdjacent(v)        (v₁, v₀, v₃, v₂)

import "github.com/coxeter-lattice/coxeter/lattice/internal/floats"

func supported() bool { return true }

func interleaveLo(a, b f64x2) f64x2 { return floats.InterleaveLo(a, b) }
func interleaveHi(a, b f64x2) f64x2 { return floats.InterleaveHi(a, b) }
func swapLanes(v f64x2) f64x2       { return floats.SwapLanes(v) }
func concatEven(a, b i32x4) i32x4   { return floats.ConcatEven(a, b) }
func concatOdd(a, b i32x4) i32x4    { return floats.ConcatOdd(a, b) }

func concatEvenOdd(a, b i32x4) i32x4 {
	return a.SetElem(1, a.GetElem(2)).SetElem(2, b.GetElem(1)).SetElem(3, b.GetElem(3))
}

func concatOddEven(a, b i32x4) i32x4 {
	return a.SetElem(0, a.GetElem(1)).SetElem(1, a.GetElem(3)).SetElem(2, b.GetElem(0)).SetElem(3, b.GetElem(2))
}

func swapAdjacent(v i32x4) i32x4 {
	return v.SetElem(0, v.GetElem(1)).SetElem(1, v.GetElem(0)).SetElem(2, v.GetElem(3)).SetElem(3, v.GetElem(2))
}
