//go:build go1.27 && goexperiment.simd && (wasm || amd64 || arm64)

package kernel

import (
	"simd/archsimd"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/simd"
)

type (
	// f64x2 is two numbers, or two masks.
	f64x2 = archsimd.Float64x2
	// i32x4 is four numbers in fixed point, or four masks.
	i32x4 = archsimd.Int32x4
)

// unitBias has a last place that is worth one unit. Adding it and then subtracting it rounds a
// number to a whole number of units, and never gives −0.
const unitBias = 0x1.8p52 * unit

func splatF64(v float64) f64x2 { return archsimd.BroadcastFloat64x2(v) }
func splatI32(v int32) i32x4   { return archsimd.BroadcastInt32x4(v) }

func f64x2At(p unsafe.Pointer, offset int) *f64x2 { return (*f64x2)(unsafe.Add(p, offset)) }

func and(a, b f64x2) f64x2  { return a.ToBits().And(b.ToBits()).BitsToFloat64() }
func or(a, b f64x2) f64x2   { return a.ToBits().Or(b.ToBits()).BitsToFloat64() }
func xor(a, b f64x2) f64x2  { return a.ToBits().Xor(b.ToBits()).BitsToFloat64() }
func less(a, b f64x2) f64x2 { return a.Less(b).ToInt64x2().ToBits().BitsToFloat64() }

func signBits() f64x2 { return archsimd.BroadcastUint64x2(1 << 63).BitsToFloat64() }
func allBits() f64x2  { return archsimd.BroadcastUint64x2(1<<64 - 1).BitsToFloat64() }

// secondSignBit negates the second lane, when XORed with a vector.
func secondSignBit() f64x2 { return simd.InterleaveLo(splatF64(0), signBits()) }

func asI32x4(v f64x2) i32x4 { return v.ToBits().ReshapeToUint32s().BitsToInt32() }
func asF64x2(v i32x4) f64x2 { return v.ToBits().ReshapeToUint64s().BitsToFloat64() }

// swapHalves returns (v₂, v₃, v₀, v₁).
func swapHalves(v i32x4) i32x4 { return asI32x4(simd.SwapLanes(asF64x2(v))) }

// sumOfLanes returns v₀ + v₁ in both lanes.
func sumOfLanes(v f64x2) f64x2 { return v.Add(simd.SwapLanes(v)) }

// prefixSums returns (c + v₀, c + v₀ + v₁), where c is the second lane of previous.
func prefixSums(v, previous f64x2) f64x2 {
	return v.Add(simd.InterleaveLo(splatF64(0), v)).Add(simd.InterleaveHi(previous, previous))
}

// straddle returns (a₁, b₀).
func straddle(a, b f64x2) f64x2 { return simd.InterleaveLo(simd.SwapLanes(a), b) }

// allBelowTwo reports whether all the numbers that were ORed into seen are less than 2 in size.
func allBelowTwo(seen f64x2) bool {
	return (seen.ToBits().GetElem(0)|seen.ToBits().GetElem(1))&(1<<62) == 0
}
