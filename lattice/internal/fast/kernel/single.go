//go:build go1.27 && goexperiment.simd && (wasm || amd64 || arm64)

package kernel

import (
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
	"github.com/coxeter-lattice/coxeter/lattice/internal/simd"
)

// DecodeSingle is Decode for one vector without coefficients, and reports whether the kernel is
// certain. It has shortcuts for intrinsic E8 and A_2, where setting up lanes and calling between
// passes would be most of a single vector's time.
func (k *Kernel) DecodeSingle(x, y *float64) bool {
	if k.dim == 8 && !k.embedded && !k.viaIntrinsic {
		// JavaScript has just stored these numbers one by one, and loading two at once would stall the processor.
		v := (*[8]float64)(unsafe.Pointer(y))
		staged := (*[4]f64x2)(raw.Start(k.staged))
		staged[0], staged[1] = simd.InterleaveLo(splatF64(v[0]), splatF64(v[1])), simd.InterleaveLo(splatF64(v[2]), splatF64(v[3]))
		staged[2], staged[3] = simd.InterleaveLo(splatF64(v[4]), splatF64(v[5])), simd.InterleaveLo(splatF64(v[6]), splatF64(v[7]))
		isCertain := k.decideE8(unsafe.Pointer(staged), 1, k.toUnits) == Certain
		k.writeE8(unsafe.Pointer(x), nil, 1)
		return isCertain
	}
	if k.dim != 2 || k.embedded || k.dual || k.helmert {
		return k.Decode(x, nil, y, 1) == Certain
	}
	// This is decideDim2 followed by writeA2, with the one vector in both lanes.
	v := (*[2]float64)(unsafe.Pointer(y))
	bias := splatF64(unitBias)
	s := splatF64((v[0] + v[1]) * k.sFactor)
	t := splatF64((v[1] - v[0]) * k.tFactor)
	roundedS := s.Add(bias).Sub(bias)
	roundedT := t.Add(bias).Sub(bias)
	inRange := less(s.Abs().Add(t.Abs()), splatF64(2))
	errorS := s.Sub(roundedS)
	errorT := t.Sub(roundedT)
	e := errorS.Abs()
	f := errorT.Abs()
	gain := halfCosetGain(e, f)
	step := and(splatF64(unit/2), less(splatF64(0), gain))
	certain := clearOfWalls(gain, e.Sub(step), k.Margin)
	x1, x2 := intrinsicA2(roundedS.Add(withSignOf(errorS, e, step)), roundedT.Add(withSignOf(errorT, f, step)))
	*(*f64x2)(unsafe.Pointer(x)) = simd.InterleaveLo(x1, x2).Mul(splatF64(k.fromUnits))
	return and(certain, inRange).ToBits().GetElem(0) != 0
}
