//go:build go1.27 && goexperiment.simd && (wasm || amd64 || arm64)

package kernel

// This file is the kernel of A_2 and A_2*. Each is the union of two rectangular grids. On the axes
// of initAxes a point is (s, t), where both are integers (●) or both are integers plus a half (○):
//
//	t = 1     ●       ●       ●
//	              ○       ○
//	t = 0     ●       ●       ●
//	        s = 0     1       2
//
// If rounding s and t to integers errs by e and f, the half coset is nearer by e + 3f − 1. That
// decides four of a Voronoi cell's six walls. The other two are where s is 1/2 from the point's.

import (
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
	"github.com/coxeter-lattice/coxeter/lattice/internal/simd"
)

// decideDim2 stages the nearest points two at a time: first both values of s, and then both of t.
func (k *Kernel) decideDim2(ys unsafe.Pointer, count int) Verdict {
	bias := splatF64(unitBias)
	margin := k.Margin
	sFactor := splatF64(k.sFactor)
	tFactor := splatF64(k.tFactor)
	dual := k.dual
	axesAreDiagonal := !k.helmert
	seen := splatF64(0)
	allCertain := allBits()
	staged := raw.Start(k.staged)
	masks := raw.Start(k.certain)
	last := 16 * (count - 1)
	for offset := 0; offset <= last; offset += 32 {
		// If count is odd, the last vector fills both lanes.
		a := *f64x2At(ys, offset)
		b := *f64x2At(ys, min(offset+16, last))
		s := simd.InterleaveLo(a, b)
		t := simd.InterleaveHi(a, b)
		if axesAreDiagonal {
			s, t = s.Add(t), t.Sub(s)
		}
		s = s.Mul(sFactor)
		t = t.Mul(tFactor)
		if dual {
			s, t = t, s
		}
		seen = or(seen, or(s, t))

		roundedS := s.Add(bias).Sub(bias)
		roundedT := t.Add(bias).Sub(bias)
		errorS := s.Sub(roundedS)
		errorT := t.Sub(roundedT)
		e := errorS.Abs()
		f := errorT.Abs()
		gain := halfCosetGain(e, f)
		step := and(splatF64(unit/2), less(splatF64(0), gain))
		certain := clearOfWalls(gain, e.Sub(step), margin)
		*f64x2At(masks, offset>>1) = certain
		allCertain = and(allCertain, certain)
		to := raw.At[[2]f64x2](staged, offset)
		to[0], to[1] = roundedS.Add(withSignOf(errorS, e, step)), roundedT.Add(withSignOf(errorT, f, step))
	}
	return verdictOf(allBelowTwo(seen), allCertain)
}

// halfCosetGain returns e + 3f − 1, in units.
func halfCosetGain(e, f f64x2) f64x2 { return e.Add(f).Add(f.Add(f).Sub(splatF64(unit))) }

// clearOfWalls returns a mask of the certain vectors. errorS is the distance in s from the chosen point.
func clearOfWalls(gain, errorS f64x2, margin float64) f64x2 {
	return and(less(splatF64(margin*unit), gain.Abs()), less(errorS.Abs(), splatF64((0.5-margin)*unit)))
}

// withSignOf returns step, which is not negative, with the sign of v. size must be |v|.
func withSignOf(v, size, step f64x2) f64x2 { return or(xor(v, size), step) }

// intrinsicA2 returns the intrinsic coordinates of the point (s, t) of A_2. Its integral form is
// (t + s, t − s, −2t), and this is the general path's formula for that, so the bits agree.
func intrinsicA2(s, t f64x2) (x1, x2 f64x2) {
	offset := t.Mul(splatF64(2 * sqrt3)).Div(splatF64(3 - sqrt3))
	return t.Add(s).Sub(offset), offset.Sub(t.Sub(s))
}

// writeA2 is writeDim2 for intrinsic or Helmert points of A_2 without coefficients, two at a time.
func (k *Kernel) writeA2(xs unsafe.Pointer, count int) {
	staged := raw.Start(k.staged)
	fromUnits := splatF64(k.fromUnits)
	helmert := k.helmert
	weight1 := splatF64(k.weights[0])
	weight2 := splatF64(k.weights[1])
	last := 16 * (count - 1)
	for offset := 0; offset <= last; offset += 32 {
		from := raw.At[[2]f64x2](staged, offset)
		x1 := from[0]
		x2 := from[1]
		if helmert {
			x1 = x1.Add(x1).Mul(weight1)
			x2 = x2.Mul(splatF64(6)).Mul(weight2)
		} else {
			x1, x2 = intrinsicA2(x1, x2)
		}
		x1 = x1.Mul(fromUnits)
		x2 = x2.Mul(fromUnits)
		*f64x2At(xs, offset) = simd.InterleaveLo(x1, x2)
		*f64x2At(xs, min(offset+16, last)) = simd.InterleaveHi(x1, x2)
	}
}

// writeDim2 writes the staged points, and their coefficients unless ws is nil. It goes through each
// point's integral form u, and from there uses the general path's formulas, so the bits agree.
func (k *Kernel) writeDim2(xs, ws unsafe.Pointer, count int) {
	staged := raw.Start(k.staged)
	fromUnits := k.fromUnits
	dual := k.dual
	embedded := k.embedded
	for v := range count {
		point := raw.At[[3]float64](staged, 16*v-8*(v&1))
		s := point[0]
		t := point[2]
		u1 := t + s
		u2 := t - s
		u3 := 0 - (t + t) // unlike negation, this never gives −0
		residue := 0.0
		w1 := u1
		w2 := t + t
		if dual {
			u3 = float64(s*(-2.0/3)) + unitBias - unitBias
			w1 = u2
			w2 = s + s
			u1 = u3 + u1
			u2 = u3 - u2
			residue = u3 + u3 + u3 + w2
		}
		switch {
		case embedded:
			x := raw.At[[3]float64](xs, 24*v)
			mean := residue / 3
			x[0], x[1], x[2] = (u1-mean)*fromUnits, (u2-mean)*fromUnits, (u3-mean)*fromUnits
		case k.helmert:
			x := raw.At[[2]float64](xs, 16*v)
			x[0], x[1] = (u1-u2)*k.weights[0]*fromUnits, (u1-u3+(u2-u3))*k.weights[1]*fromUnits
		default:
			x := raw.At[[2]float64](xs, 16*v)
			offset := (residue - float64(u3*sqrt3)) / (3 - sqrt3)
			x[0], x[1] = (u1-offset)*fromUnits, (offset-u2)*fromUnits
		}
		if ws != nil {
			w := raw.At[[2]float64](ws, 16*v)
			w[0], w[1] = w1/unit, w2/unit
		}
	}
}
