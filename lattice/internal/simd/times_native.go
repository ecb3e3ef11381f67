//go:build go1.27 && goexperiment.simd && (amd64 || arm64)

package simd

// Times returns (a₀·factor, a₁·factor). Neither AVX2 nor NEON multiplies 64-bit lanes.
func Times(a Uint64x2, factor uint64) Uint64x2 {
	return a.SetElem(0, a.GetElem(0)*factor).SetElem(1, a.GetElem(1)*factor)
}
