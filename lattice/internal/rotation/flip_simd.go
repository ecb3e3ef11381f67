//go:build go1.27 && goexperiment.simd && wasm

package rotation

import (
	"simd/archsimd"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

// flipSignsSIMD is flipSigns for eight values at a time. Unless len(v) is a multiple
// of eight, it does nothing and returns false.
func flipSignsSIMD(v []float64, factor uint64, state uint32) bool {
	if len(v)%8 != 0 {
		return false
	}
	// Eight copies of the generator each jump eight steps at a time. A sign is the top bit of a 64-bit lane,
	// so of every four values, the first two have their states in the odd 32-bit lanes.
	var states [8]uint32
	jumpMultiplier := uint32(1)
	jumpIncrement := uint32(0)
	for i := range states {
		state = nextState(state)
		jumpMultiplier *= multiplier
		jumpIncrement = nextState(jumpIncrement)
		states[i&4|(i&1)<<1|^i>>1&1] = state
	}
	first := *(*archsimd.Uint32x4)(unsafe.Pointer(&states[0]))
	second := *(*archsimd.Uint32x4)(unsafe.Pointer(&states[4]))
	multipliers := archsimd.BroadcastUint32x4(jumpMultiplier)
	increments := archsimd.BroadcastUint32x4(jumpIncrement)
	magnitude := archsimd.BroadcastUint64x2(factor)
	sign := archsimd.BroadcastUint64x2(1 << 63)
	signed := func(s archsimd.Uint64x2) floats.F64x2 { return s.And(sign).Or(magnitude).BitsToFloat64() }
	for at := 0; at < len(v); at += 8 {
		x := floats.EightAt(v, at)
		a := first.ReshapeToUint64s()
		b := second.ReshapeToUint64s()
		x[0], x[1] = x[0].Mul(signed(a)), x[1].Mul(signed(a.ShiftAllLeft(32)))
		x[2], x[3] = x[2].Mul(signed(b)), x[3].Mul(signed(b.ShiftAllLeft(32)))
		first = first.Mul(multipliers).Add(increments)
		second = second.Mul(multipliers).Add(increments)
	}
	return true
}
