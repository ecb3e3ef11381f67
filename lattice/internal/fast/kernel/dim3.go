//go:build go1.27 && goexperiment.simd && (wasm || amd64 || arm64)

package kernel

// This file is the kernel of A_3 and A_3*, in intrinsic coordinates. Let e₁, e₂ and e₃ be the sizes
// of the errors in rounding the coordinates to integers.
//
// A_3* is the union of Z³ and Z³ + 1/2. The half coset is nearer by e₁ + e₂ + e₃ − 3/4. A Voronoi
// cell's other walls are where one coordinate would round the other way.
//
// A_3 is D3, for which the package's comment has an example.

import (
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
	"github.com/coxeter-lattice/coxeter/lattice/internal/simd"
)

func (k *Kernel) decodeDim3(xs, ws, ys unsafe.Pointer, count int) Verdict {
	staged := raw.Start(k.staged)
	toUnits := k.toUnits
	inFullLanes := count &^ 3
	if k.embedded {
		if !k.project(ys, count) {
			return OutOfRange
		}
		ys = staged
		toUnits = 0.5
	}
	verdict := Certain
	if inFullLanes > 0 {
		verdict = k.decideDim3(ys, 0, inFullLanes, toUnits)
	}
	if inFullLanes < count {
		// Copy the last few vectors, and follow them with zeros to fill the lanes.
		for offset := 24 * inFullLanes; offset < 24*count; offset += 8 {
			*raw.At[float64](staged, offset) = *raw.At[float64](ys, offset)
		}
		padding := raw.At[[4]f64x2](staged, 24*count)
		zero := splatF64(0)
		padding[0], padding[1], padding[2], padding[3] = zero, zero, zero, zero
		*raw.At[float64](staged, 24*count+64) = 0
		verdict = max(verdict, k.decideDim3(staged, inFullLanes, inFullLanes+4, toUnits))
	}
	if !k.embedded && ws == nil {
		k.writeIntrinsicDim3(xs, count, k.fromUnits)
	} else {
		k.writeIntrinsicDim3(staged, count, 1)
		k.convertDim3(xs, ws, count)
	}
	if k.viaIntrinsic {
		k.toHelmert(xs, count)
	}
	return verdict
}

// decideDim3 multiplies the vectors from first up to end by toUnits, and stages them in fixed
// point. It writes their codes and their masks of certainty.
func (k *Kernel) decideDim3(ys unsafe.Pointer, first, end int, toUnits float64) Verdict {
	factor := splatF64(toUnits)
	origin := splatF64(fixedOrigin)
	margin := splatI32(int32(int64(k.Margin * sumOne)))
	dual := k.dual
	staged := raw.Start(k.staged)
	codes := raw.Start(k.codes)
	masks := raw.Start(k.certain)
	seen := origin
	allCertain := splatI32(-1)
	for v := first; v < end; v += 4 {
		// a to f are the twelve coordinates of four vectors.
		y := raw.At[[6]f64x2](ys, 24*v)
		to := raw.At[[6]f64x2](staged, 24*v)
		a := y[0].Mul(factor).Add(origin)
		b := y[1].Mul(factor).Add(origin)
		c := y[2].Mul(factor).Add(origin)
		d := y[3].Mul(factor).Add(origin)
		e := y[4].Mul(factor).Add(origin)
		f := y[5].Mul(factor).Add(origin)
		to[0], to[1], to[2], to[3], to[4], to[5] = a, b, c, d, e, f
		seen = or(or(or(seen, a), or(b, c)), or(or(d, e), f))
		// Transpose the low words. Each of y1, y2 and y3 is one coordinate of the vectors 0, 2, 1 and 3.
		ad := simd.ConcatEven(asI32x4(a), asI32x4(d))
		be := simd.ConcatEven(asI32x4(b), asI32x4(e))
		cf := simd.ConcatEven(asI32x4(c), asI32x4(f))
		y1 := simd.ConcatEvenOdd(ad, be)
		y2 := simd.ConcatOddEven(ad, cf)
		y3 := simd.ConcatEvenOdd(be, cf)

		var code i32x4
		var clearance i32x4 // from the nearest wall
		if dual {
			// No tags are needed. Setting the last bit keeps an error of −1/2 from overflowing.
			e1 := roundingError(y1, splatI32(1))
			e2 := roundingError(y2, splatI32(1))
			e3 := roundingError(y3, splatI32(1))
			gain := addErrors(e1, e2).Add(e3.ShiftAllRight(sumShift + 1)).Sub(splatI32(0.75 * sumOne))
			integersWin := gain.ShiftAllRight(31)
			// Inverting an error's bits gives its flipDistance, to within the last place.
			invert := integersWin.ToBits().ShiftAllRight(1).BitsToInt32()
			nearestFlip := e1.Xor(invert).Min(e2.Xor(invert)).Min(e3.Xor(invert))
			code = splatI32(halfCoset).AndNot(integersWin)
			clearance = gain.Abs().Min(nearestFlip.ShiftAllRight(sumShift + 1))
		} else {
			// A rounded coordinate's parity is the XOR of the bits on either side of the binary point.
			parities := y1.Xor(y2).Xor(y3)
			sumIsOdd := oddMask(parities.Xor(parities.Add(parities)))
			e1 := roundingError(y1, splatI32(8))
			e2 := roundingError(y2, splatI32(7))
			e3 := roundingError(y3, splatI32(6))
			larger := e1.Max(e2)
			nearestFlip := flipDistance(larger.Max(e3))
			secondFlip := flipDistance(larger.Min(e3).Max(e1.Min(e2)))
			cost := nearestFlip.And(sumIsOdd)
			code = codeOf(cost)
			clearance = addErrors(nearestFlip, secondFlip).Sub(cost.ShiftAllRight(sumShift))
		}
		// These shuffles put the four vectors back in order.
		certain := simd.ConcatEvenOdd(clearance, clearance).Greater(margin).ToInt32x4()
		*raw.At[i32x4](codes, 4*v) = simd.ConcatEvenOdd(code, code)
		*raw.At[i32x4](masks, 4*v) = certain
		allCertain = allCertain.And(certain)
	}
	return verdictOf(allFixed(seen), asF64x2(allCertain))
}

// writeIntrinsicDim3 writes the intrinsic points of the staged vectors, times fromUnits.
func (k *Kernel) writeIntrinsicDim3(xs unsafe.Pointer, count int, fromUnits float64) {
	staged := raw.Start(k.staged)
	codes := raw.Start(k.codes)
	table := raw.Start(k.table)
	factor := splatF64(fromUnits)
	inTwins := 0
	if k.dual {
		inTwins = count &^ 1
	}
	for offset := 0; offset < 4*inTwins; offset += 8 {
		// Each of the two codes is 0 or halfCoset, so together they make a row's number times halfCoset.
		twoCodes := *raw.At[uint64](codes, offset)
		row := (*[6]f64x2)(unsafe.Add(table, 8*twinRows+uint64(uint32(twoCodes|twoCodes>>31))*(8*twinRowLength/halfCoset)))
		from := raw.At[[3]f64x2](staged, 6*offset)
		x := raw.At[[3]f64x2](xs, 6*offset)
		a := roundFixed(from[0], row[0]).Add(row[3])
		b := roundFixed(from[1], row[1]).Add(row[4])
		c := roundFixed(from[2], row[2]).Add(row[5])
		x[0], x[1], x[2] = a.Mul(factor), b.Mul(factor), c.Mul(factor)
	}
	for v := inTwins; v < count; v++ {
		addends, bias := lookUpCode(table, codes, v)
		from := unsafe.Add(staged, 24*v)
		x := unsafe.Add(xs, 24*v)
		// a and b overlap in the middle coordinate.
		a := roundFixed(*f64x2At(from, 0), bias).Add(*f64x2At(addends, 0))
		b := roundFixed(*f64x2At(from, 8), bias).Add(*f64x2At(addends, 8))
		*f64x2At(x, 0) = a.Mul(factor)
		*f64x2At(x, 8) = b.Mul(factor)
	}
}

// convertDim3 writes the staged intrinsic points in the caller's coordinates, and their
// coefficients unless ws is nil. Every sum is exact.
func (k *Kernel) convertDim3(xs, ws unsafe.Pointer, count int) {
	staged := raw.Start(k.staged)
	fromUnits := k.fromUnits
	dual := k.dual
	embedded := k.embedded
	for v := range count {
		point := raw.At[[3]float64](staged, 24*v)
		a := point[0]
		b := point[1]
		c := point[2]
		last := (a + b - c) / 2 // the fourth embedded coordinate
		if embedded {
			x := raw.At[[4]float64](xs, 32*v)
			x[0], x[1], x[2], x[3] = (a-last)*fromUnits, (b-last)*fromUnits, (0-c-last)*fromUnits, last*fromUnits
		} else {
			x := raw.At[[3]float64](xs, 24*v)
			x[0], x[1], x[2] = a*fromUnits, b*fromUnits, c*fromUnits
		}
		if ws == nil {
			continue
		}
		w := raw.At[[3]float64](ws, 24*v)
		if dual {
			w[0], w[1], w[2] = (a+2*last)/unit, (a+b)/unit, (0-4*last)/unit
		} else {
			w[0], w[1], w[2] = (a-last)/unit, c/unit, (0-last)/unit
		}
	}
}
