//go:build !(go1.27 && goexperiment.simd && wasm)

package floats

import "math"

// F32x4 stands in for a SIMD vector of four float32s.
type F32x4 struct{ x, y, z, w float32 }

// I32x4 stands in for a SIMD vector of four int32s.
type I32x4 [4]int32

// SplatF32 returns v in all four lanes.
func SplatF32(v float32) F32x4 { return F32x4{v, v, v, v} }

// Add returns a + b.
func (a F32x4) Add(b F32x4) F32x4 { return F32x4{a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w} }

// Mul returns a·b, rounded.
func (a F32x4) Mul(b F32x4) F32x4 {
	return F32x4{float32(a.x * b.x), float32(a.y * b.y), float32(a.z * b.z), float32(a.w * b.w)}
}

// OrderFalling leaves the greater of each pair of lanes in a, and the lesser in b.
func OrderFalling(a, b *I32x4) {
	for i := range a {
		a[i], b[i] = max(a[i], b[i]), min(a[i], b[i])
	}
}

// Sub returns a − b.
func (a F32x4) Sub(b F32x4) F32x4 { return F32x4{a.x - b.x, a.y - b.y, a.z - b.z, a.w - b.w} }

// SplatI32 returns v in all four lanes.
func SplatI32(v int32) I32x4 { return I32x4{v, v, v, v} }

// ShiftBits takes each lane's bits as an integer, raises that to floor, and moves it up by a byte.
func ShiftBits(a F32x4, floor I32x4) F32x4 {
	shift := func(v float32, floor int32) float32 {
		return math.Float32frombits(uint32(max(int32(math.Float32bits(v)), floor)) << 8)
	}
	return F32x4{shift(a.x, floor[0]), shift(a.y, floor[1]), shift(a.z, floor[2]), shift(a.w, floor[3])}
}

func greater(a, b float32) float32 {
	if a > b {
		return a
	}
	return b
}

// MinF32 returns the lesser number in each lane.
func MinF32(a, b F32x4) F32x4 {
	return F32x4{-greater(-a.x, -b.x), -greater(-a.y, -b.y), -greater(-a.z, -b.z), -greater(-a.w, -b.w)}
}

// MaxF32 returns the greater number in each lane.
func MaxF32(a, b F32x4) F32x4 {
	return F32x4{greater(a.x, b.x), greater(a.y, b.y), greater(a.z, b.z), greater(a.w, b.w)}
}

// MaxOfPositive is MaxF32 for lanes in which one number is not negative. It compares their bits, which needs no branch.
func MaxOfPositive(a, b F32x4) F32x4 {
	greatest := func(a, b float32) float32 {
		return math.Float32frombits(uint32(max(int32(math.Float32bits(a)), int32(math.Float32bits(b)))))
	}
	return F32x4{greatest(a.x, b.x), greatest(a.y, b.y), greatest(a.z, b.z), greatest(a.w, b.w)}
}
