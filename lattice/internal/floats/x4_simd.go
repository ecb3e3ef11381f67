//go:build go1.27 && goexperiment.simd && wasm

package floats

import "simd/archsimd"

// F32x4 is a SIMD vector of four float32s.
type F32x4 = archsimd.Float32x4

// I32x4 is a SIMD vector of four int32s.
type I32x4 = archsimd.Int32x4

// SplatF32 returns v in all four lanes.
func SplatF32(v float32) F32x4 { return archsimd.BroadcastFloat32x4(v) }

// OrderFalling leaves the greater of each pair of lanes in a, and the lesser in b.
func OrderFalling(a, b *I32x4) { *a, *b = a.Max(*b), a.Min(*b) }

// SplatI32 returns v in all four lanes.
func SplatI32(v int32) I32x4 { return archsimd.BroadcastInt32x4(v) }

// ShiftBits takes each lane's bits as an integer, raises that to floor, and moves it up by a byte.
func ShiftBits(a F32x4, floor I32x4) F32x4 {
	return a.ToBits().BitsToInt32().Max(floor).ShiftAllLeft(8).ToBits().BitsToFloat32()
}

// MinF32 returns the lesser number in each lane.
func MinF32(a, b F32x4) F32x4 { return a.Min(b) }

// MaxF32 returns the greater number in each lane.
func MaxF32(a, b F32x4) F32x4 { return a.Max(b) }

// MaxOfPositive is MaxF32 for lanes in which one number is not negative. It compares their bits, which is quicker.
func MaxOfPositive(a, b F32x4) F32x4 {
	return a.ToBits().BitsToInt32().Max(b.ToBits().BitsToInt32()).ToBits().BitsToFloat32()
}
