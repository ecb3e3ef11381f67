//go:build goexperiment.simd && (wasm || amd64 || arm64)

package kernel

import (
	"math"
	"unsafe"
)

// A_2 and A_2* are each two rectangular grids. On the axes of initPlane a point is
// (s, t), with both whole or both halves of odd numbers. If rounding to whole numbers
// errs by e and f, the halves are nearer by e + 3f − 1. A cell's two other walls
// are at 1/2 from its point in s.

// decidePlane stages the s of two vectors, and then their t.
func (k *Kernel) decidePlane(y unsafe.Pointer, count int) Verdict {
	round, margin := spread(rounder), k.Margin
	along, across, dual, oblique := spread(k.along), spread(k.across), k.dual, !k.helmert
	seen, allSure, staged, flags := spread(0), allBits(), start(k.staged), start(k.sure)
	for at, last := 0, 16*(count-1); at <= last; at += 32 {
		// A last vector with no partner fills both lanes.
		a, b := *pairAt(y, at), *pairAt(y, min(at+16, last))
		s, t := lows(a, b), highs(a, b)
		if oblique {
			s, t = s.Add(t), t.Sub(s)
		}
		s, t = s.Mul(along), t.Mul(across)
		if dual {
			s, t = t, s
		}
		seen = or(seen, or(s, t))

		wholeS, wholeT := s.Add(round).Sub(round), t.Add(round).Sub(round)
		s, t = s.Sub(wholeS), t.Sub(wholeT)
		e, f := s.Abs(), t.Abs()
		gain := gainOfHalves(e, f)
		step := and(spread(unit/2), less(spread(0), gain))
		sure := clearOfWalls(gain, e.Sub(step), margin)
		*pairAt(flags, at>>1), allSure = sure, and(allSure, sure)
		to := (*[2]pair)(unsafe.Add(staged, at))
		to[0], to[1] = wholeS.Add(toward(s, e, step)), wholeT.Add(toward(t, f, step))
	}
	return verdict(belowTwo(seen), allSure)
}

func gainOfHalves(e, f pair) pair { return e.Add(f).Add(f.Add(f).Sub(spread(unit))) }

// clearOfWalls returns a mask of the vectors that are sure, given their error in s from the chosen point.
func clearOfWalls(gain, err pair, margin float64) pair {
	return and(less(spread(margin*unit), gain.Abs()), less(err.Abs(), spread((0.5-margin)*unit)))
}

// hexagon returns the intrinsic point (s, t) of A_2, by the rules' formula for its
// integral form (t + s, t − s, −2t).
func hexagon(s, t pair) (x1, x2 pair) {
	mean := t.Mul(spread(2 * root3)).Div(spread(3 - root3))
	return t.Add(s).Sub(mean), mean.Sub(t.Sub(s))
}

// toward returns step, which is not negative, with the sign of the error that has the given size.
func toward(err, size, step pair) pair { return or(xor(err, size), step) }

// emitHexagons is liftPlane for intrinsic or Helmert points of A_2, two at a time.
func (k *Kernel) emitHexagons(xs unsafe.Pointer, count int) {
	staged, out, helmert, w1, w2 := start(k.staged), spread(k.out), k.helmert, spread(k.weights[0]), spread(k.weights[1])
	for at, last := 0, 16*(count-1); at <= last; at += 32 {
		from := (*[2]pair)(unsafe.Add(staged, at))
		x1, x2 := from[0], from[1]
		if helmert {
			x1, x2 = x1.Add(x1).Mul(w1), x2.Mul(spread(6)).Mul(w2)
		} else {
			x1, x2 = hexagon(x1, x2)
		}
		x1, x2 = x1.Mul(out), x2.Mul(out)
		*pairAt(xs, at), *pairAt(xs, min(at+16, last)) = lows(x1, x2), highs(x1, x2)
	}
}

// liftPlane writes the staged points, by the rules' formula for the integral form.
func (k *Kernel) liftPlane(xs, ws unsafe.Pointer, count int) {
	staged, out, dual, embedded := start(k.staged), k.out, k.dual, k.embedded
	for v := range count {
		point := (*[3]float64)(unsafe.Add(staged, 16*v-8*(v&1)))
		s, t := point[0], point[2]
		u1, u2, u3, residue := t+s, t-s, 0-(t+t), 0.0
		w1, w2 := u1, t+t
		if dual {
			u3 = float64(s*(-2.0/3)) + rounder - rounder
			w1, w2 = u2, s+s
			u1, u2, residue = u3+u1, u3-u2, u3+u3+u3+w2
		}
		switch {
		case embedded:
			x, mean := (*[3]float64)(unsafe.Add(xs, 24*v)), residue/3
			x[0], x[1], x[2] = (u1-mean)*out, (u2-mean)*out, (u3-mean)*out
		case k.helmert:
			x := (*[2]float64)(unsafe.Add(xs, 16*v))
			x[0], x[1] = (u1-u2)*k.weights[0]*out, (u1-u3+(u2-u3))*k.weights[1]*out
		default:
			x, mean := (*[2]float64)(unsafe.Add(xs, 16*v)), (residue-float64(u3*root3))/(3-root3)
			x[0], x[1] = (u1-mean)*out, (mean-u2)*out
		}
		if ws != nil {
			w := (*[2]float64)(unsafe.Add(ws, 16*v))
			w[0], w[1] = w1/unit, w2/unit
		}
	}
}

// project stages embedded vectors of two or three dimensions, and reports whether they are in range.
func (k *Kernel) project(ys unsafe.Pointer, count int) bool {
	in, staged, plane := k.in, start(k.staged), k.n == 2
	for v := range count {
		var last float64
		if plane {
			// The sum and the difference of these are along the two axes.
			y, to := (*[3]float64)(unsafe.Add(ys, 24*v)), (*[2]float64)(unsafe.Add(staged, 16*v))
			last, to[0], to[1] = y[2], (y[2]-y[1])*in, (y[0]-y[2])*in
		} else {
			// These are twice the intrinsic coordinates.
			y, to := (*[4]float64)(unsafe.Add(ys, 32*v)), (*[3]float64)(unsafe.Add(staged, 24*v))
			a, b := y[0]-y[1], y[3]-y[2]
			last, to[0], to[1], to[2] = y[3], (b+a)*in, (b-a)*in, (y[0]-y[2]+(y[1]-y[3]))*in
		}
		// The next pass checks the differences.
		if !(math.Abs(last*in) < 1) {
			return false
		}
	}
	return true
}
