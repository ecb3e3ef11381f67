//go:build go1.27 && goexperiment.simd && wasm

package floats

import (
	"simd/archsimd"

	"github.com/coxeter-lattice/coxeter/lattice/internal/simd"
)

// F64x2 is a SIMD vector of two float64s.
type F64x2 = archsimd.Float64x2

// Splat returns v in both lanes.
func Splat(v float64) F64x2 { return archsimd.BroadcastFloat64x2(v) }

// InterleaveLo returns (a₀, b₀).
func InterleaveLo(a, b F64x2) F64x2 { return simd.InterleaveLo(a, b) }

// InterleaveHi returns (a₁, b₁).
func InterleaveHi(a, b F64x2) F64x2 { return simd.InterleaveHi(a, b) }

// SwapLanes returns (p₁, p₀).
func SwapLanes(p F64x2) F64x2 { return simd.SwapLanes(p) }
