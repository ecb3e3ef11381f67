//go:build go1.27 && goexperiment.simd && (wasm || amd64 || arm64)

package kernel

// This file is the kernel of E8, in intrinsic coordinates. E8 is the union of two cosets, D8 and
// D8 + 1/2, where D8 is the integer vectors with an even sum. In each coset the vector is rounded.
// If the sum is then odd, the coordinate that is closest to rounding the other way does so.
//
// Let e₁ … e₈ be the sizes of the errors in rounding to integers. Before any such correction, the
// half coset is nearer by Σe − 2, in squared distance. Within a coset, let c ≤ d be the two least
// distances of a coordinate from rounding the other way. Then:
//
//	             correction costs    the coset's runner-up is further by
//	odd sum      2c                  2(d − c)
//	even sum     0                   2(d + c)
//
// The kernel is certain if the winner beats both the other coset and its own runner-up by the margin.

import (
	"math"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
	"github.com/coxeter-lattice/coxeter/lattice/internal/simd"
)

// projectE8 stages embedded vectors as intrinsic ones, in units. It reports whether they are in range.
func (k *Kernel) projectE8(ys unsafe.Pointer, count int) bool {
	toUnits := splatF64(k.toUnits)
	seen := splatF64(0)
	third := splatF64(1.0 / 3)
	sixth := splatF64(1.0 / 6)
	negateLast := secondSignBit()
	for v := range count {
		y := unsafe.Add(ys, 72*v)
		to := raw.At[[4]f64x2](raw.Start(k.staged), 64*v)
		a := f64x2At(y, 0).Mul(toUnits)
		b := f64x2At(y, 16).Mul(toUnits)
		c := f64x2At(y, 32).Mul(toUnits)
		d := f64x2At(y, 48).Mul(toUnits)
		ninth := splatF64(*raw.At[float64](y, 64)).Mul(toUnits)
		seen = or(or(seen, ninth), or(or(a, b), or(c, d)))
		shift := ninth.Mul(third).Sub(sumOfLanes(a.Add(b).Add(c.Add(d))).Mul(sixth))
		to[0], to[1], to[2], to[3] = a.Add(shift), b.Add(shift), c.Add(shift), xor(d.Add(shift), negateLast)
	}
	return allBelowTwo(seen)
}

// greatestTwo returns the two greatest of four values, given that a ≥ b and c ≥ d.
func greatestTwo(a, b, c, d i32x4) (first, second i32x4) { return a.Max(c), a.Min(c).Max(b.Max(d)) }

// leastTwo returns the two least of four values, given that a ≤ b and c ≤ d.
func leastTwo(a, b, c, d i32x4) (first, second i32x4) { return a.Min(c), a.Max(c).Min(b.Min(d)) }

// decideE8 multiplies each vector by toUnits, and stages it in fixed point. It writes the vector's
// code and its mask of certainty.
func (k *Kernel) decideE8(ys unsafe.Pointer, count int, toUnits float64) Verdict {
	factor := splatF64(toUnits)
	origin := splatF64(fixedOrigin)
	margin := splatI32(int32(int64(k.Margin * sumOne)))
	seen := origin
	allCertain := splatI32(-1)
	// Each lane takes one vector of 64 bytes. A single vector is instead spread over the four lanes.
	laneBytes := 64
	firstTags := splatI32(8)
	if count == 1 {
		laneBytes = 16
		firstTags = firstTags.SetElem(1, 6).SetElem(2, 4).SetElem(3, 2)
	}
	for v := 0; v < count; v += 4 {
		// Lanes past the last vector repeat it.
		yA := unsafe.Add(ys, 64*v)
		last := 64*(count-v) - laneBytes
		yB := unsafe.Add(yA, min(laneBytes, last))
		yC := unsafe.Add(yA, min(2*laneBytes, last))
		yD := unsafe.Add(yA, min(3*laneBytes, last))
		staged := unsafe.Add(raw.Start(k.staged), 64*v)

		// These summarise the rounding errors so far.
		var errorSum i32x4
		var parities i32x4
		var greatest i32x4
		var secondGreatest i32x4
		least := splatI32(math.MaxInt32)
		secondLeast := splatI32(math.MaxInt32)
		tags := firstTags
		for offset := 0; offset < laneBytes; offset += 16 {
			a := f64x2At(yA, offset).Mul(factor).Add(origin)
			b := f64x2At(yB, offset).Mul(factor).Add(origin)
			c := f64x2At(yC, offset).Mul(factor).Add(origin)
			d := f64x2At(yD, offset).Mul(factor).Add(origin)
			to := unsafe.Add(staged, offset)
			*f64x2At(to, 0), *f64x2At(to, laneBytes), *f64x2At(to, 2*laneBytes), *f64x2At(to, 3*laneBytes) = a, b, c, d
			seen = or(seen, or(or(a, b), or(c, d)))
			// Transpose the low words, so that y1 and y2 are each one coordinate of every lane.
			ab := simd.ConcatEven(asI32x4(a), asI32x4(b))
			cd := simd.ConcatEven(asI32x4(c), asI32x4(d))
			y1 := simd.ConcatEven(ab, cd)
			y2 := simd.ConcatOdd(ab, cd)
			parities = parities.Xor(y1.Xor(y2))

			e1 := roundingError(y1, tags)
			e2 := roundingError(y2, tags.Add(splatI32(-1)))
			tags = tags.Add(splatI32(-2))
			errorSum = errorSum.Add(addErrors(e1, e2))
			larger := e1.Max(e2)
			smaller := e1.Min(e2)
			greatest, secondGreatest = greatestTwo(greatest, secondGreatest, larger, smaller)
			least, secondLeast = leastTwo(least, secondLeast, smaller, larger)
		}

		if count == 1 {
			// Combine the four lanes' summaries.
			errorSum = errorSum.Add(swapHalves(errorSum))
			parities = parities.Xor(swapHalves(parities))
			greatest, secondGreatest = greatestTwo(greatest, secondGreatest, swapHalves(greatest), swapHalves(secondGreatest))
			least, secondLeast = leastTwo(least, secondLeast, swapHalves(least), swapHalves(secondLeast))
			errorSum = errorSum.Add(simd.SwapAdjacent(errorSum))
			parities = parities.Xor(simd.SwapAdjacent(parities))
			greatest, secondGreatest = greatestTwo(greatest, secondGreatest, simd.SwapAdjacent(greatest), simd.SwapAdjacent(secondGreatest))
			least, secondLeast = leastTwo(least, secondLeast, simd.SwapAdjacent(least), simd.SwapAdjacent(secondLeast))
		}

		// The half coset rounds down, so its c and d are the two least errors. The integer
		// coset rounds to the nearest, so its c and d come from the two greatest.
		halvesAreOdd := oddMask(parities)
		integersAreOdd := oddMask(parities.Xor(parities.Add(parities)))
		nearestFlip := flipDistance(greatest)
		secondFlip := flipDistance(secondGreatest)
		integersCost := nearestFlip.And(integersAreOdd)
		halvesCost := least.And(halvesAreOdd)
		gain := errorSum.Sub(splatI32(2 * sumOne)).Add(integersCost.Sub(halvesCost).ShiftAllRight(sumShift))
		integersWin := gain.ShiftAllRight(31)

		cost := integersCost.And(integersWin).Or(halvesCost.AndNot(integersWin))
		cPlusD := addErrors(nearestFlip, secondFlip).And(integersWin).Or(addErrors(least, secondLeast).AndNot(integersWin))
		halfLead := cPlusD.Sub(cost.ShiftAllRight(sumShift))
		certain := halfLead.Add(halfLead).Min(gain.Abs()).Greater(margin).ToInt32x4()
		code := codeOf(cost).Or(splatI32(halfCoset).AndNot(integersWin))
		*raw.At[i32x4](raw.Start(k.codes), 4*v), *raw.At[i32x4](raw.Start(k.certain), 4*v) = code, certain
		allCertain = allCertain.And(certain)
	}
	return verdictOf(allFixed(seen), asF64x2(allCertain))
}

// writeE8 writes the points of the staged vectors, and their coefficients unless ws is nil.
func (k *Kernel) writeE8(xs, ws unsafe.Pointer, count int) {
	fromUnits := splatF64(k.fromUnits)
	negateLast := secondSignBit()
	staged := raw.Start(k.staged)
	codes := raw.Start(k.codes)
	table := raw.Start(k.table)
	embedded := k.embedded
	for v := range count {
		addends, bias := lookUpCode(table, codes, v)
		from := raw.At[[4]f64x2](staged, 64*v)
		a := roundFixed(from[0], bias).Add(*f64x2At(addends, 0))
		b := roundFixed(from[1], bias).Add(*f64x2At(addends, 16))
		c := roundFixed(from[2], bias).Add(*f64x2At(addends, 32))
		d := roundFixed(from[3], bias).Add(*f64x2At(addends, 48))
		if !embedded {
			x := raw.At[[4]f64x2](xs, 64*v)
			x[0], x[1], x[2], x[3] = a.Mul(fromUnits), b.Mul(fromUnits), c.Mul(fromUnits), d.Mul(fromUnits)
			if ws == nil {
				continue
			}
		}

		d = xor(d, negateLast)
		sum := sumOfLanes(a.Add(b).Add(c.Add(d)))
		halfSum := sum.Mul(splatF64(0.5))
		if embedded {
			// The ninth coordinate is sum/3, and each other is its value in a to d, less sum/6. To match
			// the general path's bits, each is computed as an integer u less the mean of those integers.
			x := unsafe.Add(xs, 72*v)
			bias := splatF64(unitBias)
			u9 := sum.Mul(splatF64(1.0 / 3)).Add(bias).Sub(bias)
			mean := u9.Add(u9).Add(u9.Sub(sum)).Div(splatF64(3))
			shift := u9.Sub(halfSum)
			*f64x2At(x, 0), *f64x2At(x, 16) = a.Add(shift).Sub(mean).Mul(fromUnits), b.Add(shift).Sub(mean).Mul(fromUnits)
			*f64x2At(x, 32), *f64x2At(x, 48) = c.Add(shift).Sub(mean).Mul(fromUnits), d.Add(shift).Sub(mean).Mul(fromUnits)
			*raw.At[float64](x, 64) = u9.Sub(mean).Mul(fromUnits).GetElem(0)
		}
		if ws != nil {
			// Add sum/2 to the first three coordinates, and subtract it from the rest. The first seven
			// coefficients are then the prefix sums, and the eighth is −sum.
			w := raw.At[[4]f64x2](ws, 64*v)
			zero := splatF64(0)
			perUnit := splatF64(1 / unit)
			a, b, c, d = a.Add(halfSum), b.Add(xor(halfSum, negateLast)), c.Sub(halfSum), d.Sub(halfSum)
			a = a.Add(simd.InterleaveLo(zero, a))
			b = prefixSums(b, a)
			c = prefixSums(c, b)
			d = simd.InterleaveLo(d.Add(simd.InterleaveHi(c, c)), zero.Sub(sum))
			w[0], w[1], w[2], w[3] = a.Mul(perUnit), b.Mul(perUnit), c.Mul(perUnit), d.Mul(perUnit)
		}
	}
}

// DecodeE8 decodes one intrinsic vector at any scale, which becomes the kernel's. It takes the numbers in registers, since
// loading two at once from memory that has just been written one by one would stall the processor.
func (k *Kernel) DecodeE8(x, w *float64, scale, y1, y2, y3, y4, y5, y6, y7, y8 float64) Verdict {
	k.fromUnits = scale * (1 / unit)
	staged := (*[4]f64x2)(raw.Start(k.staged))
	staged[0], staged[1] = simd.InterleaveLo(splatF64(y1), splatF64(y2)), simd.InterleaveLo(splatF64(y3), splatF64(y4))
	staged[2], staged[3] = simd.InterleaveLo(splatF64(y5), splatF64(y6)), simd.InterleaveLo(splatF64(y7), splatF64(y8))
	verdict := k.decideE8(unsafe.Pointer(staged), 1, unit/scale)
	k.writeE8(unsafe.Pointer(x), unsafe.Pointer(w), 1)
	return verdict
}
