//go:build go1.27 && goexperiment.simd && (wasm || amd64 || arm64)

package simd

import "simd/archsimd"

type (
	f64x2 = archsimd.Float64x2
	i32x4 = archsimd.Int32x4
	i8x16 = archsimd.Int8x16
	u64x2 = archsimd.Uint64x2
)
