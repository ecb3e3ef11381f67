//go:build goexperiment.simd && (wasm || amd64 || arm64)

package kernel

import (
	"math"
	"unsafe"
)

// E8 is D8 and D8 + 1/2, where D8 is the integer vectors with an even sum. In each
// coset a vector rounds, and if the sum is then odd, the coordinate that is
// closest to rounding the other way does so.
//
// Let e₁ … e₈ be the sizes of the errors of rounding to whole numbers, and in a
// coset let c ≤ d be the two least distances of coordinates from rounding the other
// way. An odd sum costs 2c in squared distance, and the coset's next point is
// further by 2(d − c), or for an even sum by 2(d + c). Before those costs, the halves
// are nearer than the whole numbers by Σe − 2.

func total(p pair) pair { return p.Add(swapped(p)) }

// lastSign changes the sign of the eighth coordinate, as intrinsic coordinates do.
func lastSign() pair { return lows(spread(0), signBits()) }

// projectE8 stages embedded vectors in intrinsic coordinates, in units,
// and reports whether they are in range.
func (k *Kernel) projectE8(ys unsafe.Pointer, count int) bool {
	in, seen, third, sixth, flip := spread(k.in), spread(0), spread(1.0/3), spread(1.0/6), lastSign()
	for v := range count {
		y, to := unsafe.Add(ys, 72*v), (*[4]pair)(unsafe.Add(start(k.staged), 64*v))
		a, b, c, d := pairAt(y, 0).Mul(in), pairAt(y, 16).Mul(in), pairAt(y, 32).Mul(in), pairAt(y, 48).Mul(in)
		last := spread(*floatAt(y, 64)).Mul(in)
		seen = or(or(seen, last), or(or(a, b), or(c, d)))
		shift := last.Mul(third).Sub(total(a.Add(b).Add(c.Add(d))).Mul(sixth))
		to[0], to[1], to[2], to[3] = a.Add(shift), b.Add(shift), c.Add(shift), xor(d.Add(shift), flip)
	}
	return belowTwo(seen)
}

// topTwo returns the two greatest of a ≥ b and c ≥ d, and bottomTwo the two least of a ≤ b and c ≤ d.
func topTwo(a, b, c, d quad) (first, second quad)    { return a.Max(c), a.Min(c).Max(b.Max(d)) }
func bottomTwo(a, b, c, d quad) (first, second quad) { return a.Min(c), a.Max(c).Min(b.Min(d)) }

func halvesSwapped(q quad) quad { return words(swapped(floatsOf(q))) }

// decideE8 stages each vector, times factor, in fixed point, and writes its code and whether it is sure.
func (k *Kernel) decideE8(ys unsafe.Pointer, count int, factor float64) Verdict {
	in, origin := spread(factor), spread(fixedOrigin)
	margin := four(int32(int64(k.Margin * sumOne)))
	seen, allSure := origin, four(-1)
	// A lone vector spreads over the lanes, two coordinates to each.
	apart, end, firstTags := 64, 64, four(8)
	if count == 1 {
		apart, end, firstTags = 16, 16, firstTags.SetElem(1, 6).SetElem(2, 4).SetElem(3, 2)
	}
	for v := 0; v < count; v += 4 {
		// Lanes past the last vector repeat it.
		y, last := unsafe.Add(ys, 64*v), 64*(count-v)-apart
		yb, yc, yd := unsafe.Add(y, min(apart, last)), unsafe.Add(y, min(2*apart, last)), unsafe.Add(y, min(3*apart, last))
		fixed := unsafe.Add(start(k.staged), 64*v)

		var sum, parities, most, nextMost quad
		tags, least, nextLeast := firstTags, four(math.MaxInt32), four(math.MaxInt32)
		for at := 0; at < end; at += 16 {
			a, b := pairAt(y, at).Mul(in).Add(origin), pairAt(yb, at).Mul(in).Add(origin)
			c, d := pairAt(yc, at).Mul(in).Add(origin), pairAt(yd, at).Mul(in).Add(origin)
			to := unsafe.Add(fixed, at)
			*pairAt(to, 0), *pairAt(to, apart), *pairAt(to, 2*apart), *pairAt(to, 3*apart) = a, b, c, d
			seen = or(seen, or(or(a, b), or(c, d)))
			ab, cd := evens(words(a), words(b)), evens(words(c), words(d))
			p, q := evens(ab, cd), odds(ab, cd)
			parities = parities.Xor(p.Xor(q))

			p, q = errorOf(p, tags), errorOf(q, tags.Add(four(-1)))
			tags = tags.Add(four(-2))
			sum = sum.Add(sumPart(p, q))
			high, low := p.Max(q), p.Min(q)
			most, nextMost = topTwo(most, nextMost, high, low)
			least, nextLeast = bottomTwo(least, nextLeast, low, high)
		}

		if count == 1 {
			sum, parities = sum.Add(halvesSwapped(sum)), parities.Xor(halvesSwapped(parities))
			most, nextMost = topTwo(most, nextMost, halvesSwapped(most), halvesSwapped(nextMost))
			least, nextLeast = bottomTwo(least, nextLeast, halvesSwapped(least), halvesSwapped(nextLeast))
			sum, parities = sum.Add(neighboursSwapped(sum)), parities.Xor(neighboursSwapped(parities))
			most, nextMost = topTwo(most, nextMost, neighboursSwapped(most), neighboursSwapped(nextMost))
			least, nextLeast = bottomTwo(least, nextLeast, neighboursSwapped(least), neighboursSwapped(nextLeast))
		}

		// Halves round down, so an error is how far a coordinate is from rounding the other way.
		oddHalves, oddWholes := oddFloors(parities), oddFloors(parities.Xor(parities.Add(parities)))
		most, nextMost = toFlip(most), toFlip(nextMost)
		costOfWholes, costOfHalves := most.And(oddWholes), least.And(oddHalves)
		gain := sum.Sub(four(2 * sumOne)).Add(costOfWholes.Sub(costOfHalves).ShiftAllRight(sumShift))
		wholes := gain.ShiftAllRight(31)

		cost := costOfWholes.And(wholes).Or(costOfHalves.AndNot(wholes))
		gap := sumPart(most, nextMost).And(wholes).Or(sumPart(least, nextLeast).AndNot(wholes)).Sub(cost.ShiftAllRight(sumShift))
		sure := gap.Add(gap).Min(gain.Abs()).Greater(margin).ToInt32x4()
		code := codeOf(cost).Or(four(halfCoset).AndNot(wholes))
		*(*quad)(unsafe.Add(start(k.codes), 4*v)), *(*quad)(unsafe.Add(start(k.sure), 4*v)) = code, sure
		allSure = allSure.And(sure)
	}
	return verdict(isFixed(seen), floatsOf(allSure))
}

// emitE8 writes the points and coefficients of the staged vectors.
func (k *Kernel) emitE8(xs, ws unsafe.Pointer, count int) {
	out, flip := spread(k.out), lastSign()
	staged, codes, steps, embedded := start(k.staged), start(k.codes), start(k.steps), k.embedded
	for v := range count {
		step, bias := stepsOf(steps, codes, v)
		from := (*[4]pair)(unsafe.Add(staged, 64*v))
		a, b := rounded(from[0], bias).Add(*pairAt(step, 0)), rounded(from[1], bias).Add(*pairAt(step, 16))
		c, d := rounded(from[2], bias).Add(*pairAt(step, 32)), rounded(from[3], bias).Add(*pairAt(step, 48))
		if !embedded {
			x := (*[4]pair)(unsafe.Add(xs, 64*v))
			x[0], x[1], x[2], x[3] = a.Mul(out), b.Mul(out), c.Mul(out), d.Mul(out)
			if ws == nil {
				continue
			}
		}

		d = xor(d, flip)
		sum := total(a.Add(b).Add(c.Add(d)))
		half := sum.Mul(spread(0.5))
		if embedded {
			// The last coordinate is sum/3, and the others exceed it by these less sum/2.
			x, third, round := unsafe.Add(xs, 72*v), spread(1.0/3), spread(rounder)
			last := sum.Mul(third).Add(round).Sub(round)
			mean, shift := last.Add(last).Add(last.Sub(sum)).Div(spread(3)), last.Sub(half)
			*pairAt(x, 0), *pairAt(x, 16) = a.Add(shift).Sub(mean).Mul(out), b.Add(shift).Sub(mean).Mul(out)
			*pairAt(x, 32), *pairAt(x, 48) = c.Add(shift).Sub(mean).Mul(out), d.Add(shift).Sub(mean).Mul(out)
			*floatAt(x, 64) = last.Sub(mean).Mul(out).GetElem(0)
		}
		if ws != nil {
			// Running sums of the coordinates, the first three plus sum/2 and the rest less it.
			w, zero, whole := (*[4]pair)(unsafe.Add(ws, 64*v)), spread(0), spread(1/unit)
			a, b, c, d = a.Add(half), b.Add(xor(half, flip)), c.Sub(half), d.Sub(half)
			a = a.Add(lows(zero, a))
			b = runningSums(b, a)
			c = runningSums(c, b)
			d = lows(d.Add(highs(c, c)), zero.Sub(sum))
			w[0], w[1], w[2], w[3] = a.Mul(whole), b.Mul(whole), c.Mul(whole), d.Mul(whole)
		}
	}
}
