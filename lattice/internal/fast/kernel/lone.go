//go:build goexperiment.simd && (wasm || amd64 || arm64)

package kernel

import "unsafe"

// One is Decode for a lone vector without coefficients, and reports whether the
// kernel is sure. With no others to share them, setting up lanes and calling
// between passes would be most of its time.
func (k *Kernel) One(x, y *float64) bool {
	if k.n == 8 && !k.embedded && !k.turned {
		// JavaScript has just stored these one by one, and a load of two at once would stall.
		v, staged := (*[8]float64)(unsafe.Pointer(y)), (*[4]pair)(start(k.staged))
		staged[0], staged[1] = lows(spread(v[0]), spread(v[1])), lows(spread(v[2]), spread(v[3]))
		staged[2], staged[3] = lows(spread(v[4]), spread(v[5])), lows(spread(v[6]), spread(v[7]))
		sure := k.decideE8(unsafe.Pointer(staged), 1, k.in) == Sure
		k.emitE8(unsafe.Pointer(x), nil, 1)
		return sure
	}
	if k.n != 2 || k.embedded || k.dual || k.helmert {
		return k.Decode(x, nil, y, 1) == Sure
	}
	// This is decidePlane and emitHexagons, with s and t each in both lanes.
	v, round := (*[2]float64)(unsafe.Pointer(y)), spread(rounder)
	s, t := spread((v[0]+v[1])*k.along), spread((v[1]-v[0])*k.across)
	wholeS, wholeT := s.Add(round).Sub(round), t.Add(round).Sub(round)
	inRange := less(s.Abs().Add(t.Abs()), spread(2))
	s, t = s.Sub(wholeS), t.Sub(wholeT)
	e, f := s.Abs(), t.Abs()
	gain := gainOfHalves(e, f)
	step := and(spread(unit/2), less(spread(0), gain))
	sure := clearOfWalls(gain, e.Sub(step), k.Margin)
	x1, x2 := hexagon(wholeS.Add(toward(s, e, step)), wholeT.Add(toward(t, f, step)))
	*(*pair)(unsafe.Pointer(x)) = lows(x1, x2).Mul(spread(k.out))
	return and(sure, inRange).ToBits().GetElem(0) != 0
}
