//go:build go1.27 && goexperiment.simd && (wasm || amd64 || arm64)

package simd

import "simd/archsimd"

// The aliases keep the signatures short.
//
//nolint:revive // one comment serves all four
type (
	Float64x2 = archsimd.Float64x2
	Int32x4   = archsimd.Int32x4
	Int8x16   = archsimd.Int8x16
	Uint64x2  = archsimd.Uint64x2
)
