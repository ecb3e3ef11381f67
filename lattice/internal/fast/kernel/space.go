//go:build goexperiment.simd && (wasm || amd64 || arm64)

package kernel

import "unsafe"

// Let e₁, e₂ and e₃ be the sizes of the errors of rounding intrinsic coordinates.
//
// A_3* is Z³ and Z³ + 1/2. The second is nearer by e₁ + e₂ + e₃ − 3/4, and a cell's
// other walls are where one coordinate would round the other way.
//
// A_3 is D3, and is decoded as e8.go decodes D8.

func (k *Kernel) decodeSpace(xs, ws, ys unsafe.Pointer, count int) Verdict {
	staged, in, whole := start(k.staged), k.in, count&^3
	if k.embedded {
		if !k.project(ys, count) {
			return Declined
		}
		ys, in = staged, 0.5
	}
	verdict := Sure
	if whole > 0 {
		verdict = k.decideSpace(ys, 0, whole, in)
	}
	if whole < count {
		// The last few are staged, with zeros to fill the lanes.
		rest, zero := unsafe.Add(staged, 24*count), spread(0)
		for at := 24 * whole; at < 24*count; at += 8 {
			*floatAt(staged, at) = *floatAt(ys, at)
		}
		*pairAt(rest, 0), *pairAt(rest, 16), *pairAt(rest, 32), *pairAt(rest, 48), *floatAt(rest, 64) = zero, zero, zero, zero, 0
		verdict = max(verdict, k.decideSpace(staged, whole, whole+4, in))
	}
	if !k.embedded && ws == nil {
		k.emitSpace(xs, count, k.out)
	} else {
		k.emitSpace(staged, count, 1)
		k.liftSpace(xs, ws, count)
	}
	if k.turned {
		k.toHelmert(xs, count)
	}
	return verdict
}

// decideSpace stages vectors first to end, times factor, in fixed point, and writes
// their codes and whether they are sure.
func (k *Kernel) decideSpace(ys unsafe.Pointer, first, end int, factor float64) Verdict {
	in, origin, margin, dual := spread(factor), spread(fixedOrigin), four(int32(int64(k.Margin*sumOne))), k.dual
	staged, codes, flags := start(k.staged), start(k.codes), start(k.sure)
	seen, allSure := origin, four(-1)
	for v := first; v < end; v += 4 {
		y, to := (*[6]pair)(unsafe.Add(ys, 24*v)), (*[6]pair)(unsafe.Add(staged, 24*v))
		a, b, c := y[0].Mul(in).Add(origin), y[1].Mul(in).Add(origin), y[2].Mul(in).Add(origin)
		d, e, f := y[3].Mul(in).Add(origin), y[4].Mul(in).Add(origin), y[5].Mul(in).Add(origin)
		to[0], to[1], to[2], to[3], to[4], to[5] = a, b, c, d, e, f
		seen = or(or(or(seen, a), or(b, c)), or(or(d, e), f))
		// Each of p, q and r is one coordinate of the vectors 0, 2, 1 and 3.
		ad, be, cf := evens(words(a), words(d)), evens(words(b), words(e)), evens(words(c), words(f))
		p, q, r := evensOdds(ad, be), oddsEvens(ad, cf), evensOdds(be, cf)

		var code, slack quad
		if dual {
			// A last bit keeps an error of −1/2 from overflowing.
			p, q, r = errorOf(p, four(1)), errorOf(q, four(1)), errorOf(r, four(1))
			gain := sumPart(p, q).Add(r.ShiftAllRight(sumShift + 1)).Sub(four(0.75 * sumOne))
			wholes := gain.ShiftAllRight(31)
			// Flipping an error's bits is toFlip, near enough.
			flip := wholes.ToBits().ShiftAllRight(1).BitsToInt32()
			nearest := p.Xor(flip).Min(q.Xor(flip)).Min(r.Xor(flip))
			code, slack = four(halfCoset).AndNot(wholes), gain.Abs().Min(nearest.ShiftAllRight(sumShift+1))
		} else {
			parities := p.Xor(q).Xor(r)
			odd := oddFloors(parities.Xor(parities.Add(parities)))
			p, q, r = errorOf(p, four(8)), errorOf(q, four(7)), errorOf(r, four(6))
			high := p.Max(q)
			nearest, next := toFlip(high.Max(r)), toFlip(high.Min(r).Max(p.Min(q)))
			cost := nearest.And(odd)
			code, slack = codeOf(cost), sumPart(nearest, next).Sub(cost.ShiftAllRight(sumShift))
		}
		sure := evensOdds(slack, slack).Greater(margin).ToInt32x4()
		*(*quad)(unsafe.Add(codes, 4*v)), *(*quad)(unsafe.Add(flags, 4*v)) = evensOdds(code, code), sure
		allSure = allSure.And(sure)
	}
	return verdict(isFixed(seen), floatsOf(allSure))
}

// emitSpace writes the intrinsic points of the staged vectors, times factor.
func (k *Kernel) emitSpace(xs unsafe.Pointer, count int, factor float64) {
	staged, codes, steps, out := start(k.staged), start(k.codes), start(k.steps), spread(factor)
	v := 0
	if k.dual {
		v = count &^ 1
	}
	for at := 0; at < 4*v; at += 8 {
		two := *(*uint64)(unsafe.Add(codes, at))
		row := (*[6]pair)(unsafe.Add(steps, 8*doubleRows+uint64(uint32(two|two>>31))*(8*doubleRow/halfCoset)))
		from, x := (*[3]pair)(unsafe.Add(staged, 6*at)), (*[3]pair)(unsafe.Add(xs, 6*at))
		a, b, c := rounded(from[0], row[0]).Add(row[3]), rounded(from[1], row[1]).Add(row[4]), rounded(from[2], row[2]).Add(row[5])
		x[0], x[1], x[2] = a.Mul(out), b.Mul(out), c.Mul(out)
	}
	for ; v < count; v++ {
		step, bias := stepsOf(steps, codes, v)
		from, x := unsafe.Add(staged, 24*v), unsafe.Add(xs, 24*v)
		// The two overlap in the middle coordinate.
		a, b := rounded(*pairAt(from, 0), bias).Add(*pairAt(step, 0)), rounded(*pairAt(from, 8), bias).Add(*pairAt(step, 8))
		*pairAt(x, 0), *pairAt(x, 8) = a.Mul(out), b.Mul(out)
	}
}

// liftSpace writes the intrinsic points that are staged. Every sum is exact.
func (k *Kernel) liftSpace(xs, ws unsafe.Pointer, count int) {
	staged, out, dual, embedded := start(k.staged), k.out, k.dual, k.embedded
	for v := range count {
		point := (*[3]float64)(unsafe.Add(staged, 24*v))
		a, b, c := point[0], point[1], point[2]
		last := (a + b - c) / 2
		if embedded {
			x := (*[4]float64)(unsafe.Add(xs, 32*v))
			x[0], x[1], x[2], x[3] = (a-last)*out, (b-last)*out, (0-c-last)*out, last*out
		} else {
			x := (*[3]float64)(unsafe.Add(xs, 24*v))
			x[0], x[1], x[2] = a*out, b*out, c*out
		}
		if ws == nil {
			continue
		}
		if w := (*[3]float64)(unsafe.Add(ws, 24*v)); dual {
			w[0], w[1], w[2] = (a+2*last)/unit, (a+b)/unit, (0-4*last)/unit
		} else {
			w[0], w[1], w[2] = (a-last)/unit, c/unit, (0-last)/unit
		}
	}
}
