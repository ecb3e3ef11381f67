package kernel

// This file has the kernels of two and three dimensions in scalar code, which keep no state. They serve a single
// vector, and every batch in a build without SIMD. Each takes the nearer of two rectangular grids: the integers, and the
// integers plus 1/2. The second is the nearer if a weighted sum of the distances from integers has a positive excess.
// A shift of 1/2 or 0 and a floor then round to either. The kernel is certain if the vector is inside that point's
// Voronoi cell by the margin. No choice among points is a branch, since the processor could not predict it.

import (
	"math"
	"unsafe"
)

// Form is a lattice of two or three dimensions, and its coordinates. The zero value is one that has no scalar kernel.
type Form int32

const (
	hasKernel Form = 1 << iota
	isDual
	isCubic
	isEmbedded
	isHelmert
)

// FormOf returns the form of A_{dim/m}, in coordinates that are embedded, or Helmert's, or else intrinsic.
func FormOf(dim, m int, embedded, helmert bool) Form {
	if dim != 2 && dim != 3 {
		return 0
	}
	form := hasKernel
	if m == 1 {
		form |= isDual
	}
	if m == 2 {
		form |= isCubic
	}
	if embedded {
		form |= isEmbedded
	}
	if helmert {
		form |= isHelmert
	}
	return form
}

// Scalar is a form at a scale.
type Scalar struct {
	Form  Form
	Scale float64
	// Inverse is 1/Scale. A division at the start of each call would be a tenth of its time.
	Inverse float64
}

// At returns the form's kernel for a scale.
func (form Form) At(scale float64) Scalar { return Scalar{form, scale, 1 / scale} }

const (
	// Adding gridBias to a number below 2^28 in size leaves its fraction in the low gridBits of the sum, and changes
	// none of the bits above rangeBits. The grids are searched in that fixed point, since integer steps are the quickest.
	gridBias  = 0x1.4p30
	gridBits  = 22
	rangeBits = 51
	one       = 1 << gridBits

	// These are the weights of Helmert coordinates, rounded as the general path rounds them.
	sqrt2   float64 = math.Sqrt2
	sqrt6   float64 = 0x1.3988e1409212ep1
	weight1         = 1 / sqrt2
	weight2         = 1 / sqrt6
	weight3         = 1 / (2 * sqrt3)
)

// rounded returns the integer nearest to v, and never −0.
func rounded(v float64) float64 { return v + 0x1.8p52 - 0x1.8p52 }

func toFixed(v float64) int64 { return int64(math.Float64bits(v + gridBias)) }

func fromFixed(v int64) float64 { return math.Float64frombits(uint64(v)) }

// differenceFromZero has a bit above rangeBits if v is out of range, or is NaN.
func differenceFromZero(v int64) int64 { return v ^ toFixed(0) }

// isSmall tests the range of a coordinate that a projection would cancel.
func isSmall(v float64) bool { return v*v < 0x1p56 }

func distanceToInteger(v int64) int64 { return min(v&(one-1), -v&(one-1)) }

// originFor returns what to subtract from a floor that was taken after this shift, which includes the margin.
func originFor(shift, margin int64) float64 { return fromFixed(toFixed(0) - one/2 - margin + shift) }

// isNearInteger reports whether v, which has had the margin added, was within that of an integer.
func isNearInteger(v, margin int64) bool { return v&(one-2*margin) == 0 }

func store2(to *float64, a, b float64) {
	values := (*[2]float64)(unsafe.Pointer(to))
	values[0], values[1] = a, b
}

func store3(to *float64, a, b, c float64) {
	values := (*[3]float64)(unsafe.Pointer(to))
	values[0], values[1], values[2] = a, b, c
}

func store4(to *float64, a, b, c, d float64) {
	values := (*[4]float64)(unsafe.Pointer(to))
	values[0], values[1], values[2], values[3] = a, b, c, d
}

// Plane decodes a vector of A_2 or A_2*, whose third coordinate counts only if it is embedded. If it is certain, it writes
// the point to x and the coefficients to w, unless they are nil.
func (k Scalar) Plane(x, w *float64, y1, y2, y3 float64) Verdict {
	form, scale, inverse := k.Form, k.Scale, k.Inverse
	var s float64
	var t float64
	switch {
	case form&isHelmert != 0:
		s = y1 * (weight1 * inverse)
		t = y2 * (weight2 * inverse)
	case form&isEmbedded != 0:
		s = (y1 - y2) * (0.5 * inverse)
		t = (y1 - y3 + (y2 - y3)) * (1.0 / 6 * inverse)
		if !isSmall(y3 * inverse) {
			return OutOfRange
		}
	default:
		s = (y1 + y2) * (0.5 * inverse)
		t = (y2 - y1) * (sqrt3 / 6 * inverse)
	}
	if form&isDual != 0 {
		s, t = 3*t, s
	}
	fixedS, fixedT := toFixed(s), toFixed(t)
	if (differenceFromZero(fixedS)|differenceFromZero(fixedT))>>rangeBits != 0 {
		return OutOfRange
	}

	const margin = int64(dim2Margin * one)
	excess := distanceToInteger(fixedS) + 3*distanceToInteger(fixedT) - one
	shift := excess>>63&(one/2) | margin
	fixedS, fixedT = fixedS+shift, fixedT+shift
	if uint64(excess+margin) <= uint64(2*margin) || isNearInteger(fixedS, margin) {
		return Uncertain
	}
	origin := originFor(shift, margin)
	s, t = fromFixed(fixedS&-one)-origin, fromFixed(fixedT&-one)-origin

	switch {
	case w == nil:
	case form&isDual != 0:
		store2(w, t-s, s+s)
	default:
		store2(w, t+s, t+t)
	}

	// From the integral form u on, these are the general path's formulas, so the bits agree.
	u1 := t + s
	u2 := t - s
	u3 := 0 - (t + t)
	residue := 0.0
	offset := t * (2 * sqrt3) // is residue − u3·√3
	if form&isDual != 0 {
		u3 = rounded(s * (-2.0 / 3))
		u1 = u3 + u1
		u2 = u3 - u2
		residue = u3 + u3 + u3 + (s + s)
		offset = residue - float64(u3*sqrt3)
	}
	switch {
	case x == nil:
	case form&isHelmert != 0:
		store2(x, (u1-u2)*weight1*scale, (u1-u3+(u2-u3))*weight2*scale)
	case form&isEmbedded != 0:
		mean := residue * (1.0 / 3) // as exact as a division, for a residue of −1, 0 or 1
		store3(x, (u1-float64(mean))*scale, (u2-float64(mean))*scale, (u3-float64(mean))*scale)
	default:
		offset /= 3 - sqrt3
		store2(x, (u1-offset)*scale, (offset-u2)*scale)
	}
	return Certain
}

// Space is [Scalar.Plane] for A_3, A_3* and the cubic lattice between them.
//
// A_3* is two grids on the intrinsic axes, and A_3 on turned ones: ((a+b)/2, (a−b)/2, c/2). There its third step is √2 times
// as long as the others. The turned axes are also the nearer to embedded and Helmert coordinates.
func (k Scalar) Space(x, w *float64, y1, y2, y3, y4 float64) Verdict {
	form, scale, inverse := k.Form, k.Scale, k.Inverse
	a, b, c := y1, y2, y3
	isTurned := form&(isDual|isCubic) == 0
	isIntrinsic := form&(isEmbedded|isHelmert) == 0
	switch {
	case form&isEmbedded != 0:
		if !isSmall(y4 * inverse) {
			return OutOfRange
		}
		a, b, c = y4-y3, y1-y2, (y1-y3+(y2-y4))*0.5
		inverse *= 0.5
	case form&isHelmert != 0:
		b, c = y2*weight2, y3*weight3
		a, b, c = b-(c+c), y1*weight1, b+c
	case isTurned:
		a, b = a+b, a-b
		inverse *= 0.5
	}
	if !isTurned && !isIntrinsic {
		a, b, c = a+b, a-b, c+c
	}
	fixedA, fixedB, fixedC := toFixed(a*inverse), toFixed(b*inverse), toFixed(c*inverse)
	if (differenceFromZero(fixedA)|differenceFromZero(fixedB)|differenceFromZero(fixedC))>>rangeBits != 0 {
		return OutOfRange
	}

	const margin = int64(dim3Margin * one)
	distanceC := distanceToInteger(fixedC)
	excess := distanceToInteger(fixedA) + distanceToInteger(fixedB) + distanceC - one*3/4
	if isTurned {
		excess += distanceC - one/4
	} else if form&isCubic != 0 {
		excess = -one
	}
	shift := excess>>63&(one/2) | margin
	fixedA, fixedB, fixedC = fixedA+shift, fixedB+shift, fixedC+shift
	if uint64(excess+margin) <= uint64(2*margin) || isNearInteger(fixedA, margin) || isNearInteger(fixedB, margin) || isNearInteger(fixedC, margin) {
		return Uncertain
	}
	origin := originFor(shift, margin)
	a, b, c = fromFixed(fixedA&-one)-origin, fromFixed(fixedB&-one)-origin, fromFixed(fixedC&-one)-origin

	// Every sum from here on is exact.
	switch {
	case w == nil:
	case isTurned:
		store3(w, b+c, c+c, c-a)
	case form&isCubic != 0:
		store3(w, a, a+b, c-(a+b))
	default:
		store3(w, a+(a+b-c), a+b, 2*(c-(a+b)))
	}
	if x == nil {
		return Certain
	}
	if isIntrinsic {
		if isTurned {
			a, b, c = a+b, a-b, c+c
		}
		store3(x, a*scale, b*scale, c*scale)
		return Certain
	}
	if !isTurned {
		a, b, c = (a+b)*0.5, (a-b)*0.5, c*0.5
	}
	if form&isEmbedded != 0 {
		store4(x, (b+c)*scale, (c-b)*scale, (0-c-a)*scale, (a-c)*scale)
	} else {
		store3(x, (b+b)*weight1*scale, (a+a+4*c)*weight2*scale, 4*(c-a)*weight3*scale)
	}
	return Certain
}

// Decode runs the kernel on y, whose length says which that is, and reports whether it is certain.
func (k Scalar) Decode(x, w *float64, y []float64) bool {
	last := y[len(y)-1]
	if len(y) == 2 || len(y) == 3 && k.Form&isEmbedded != 0 {
		return k.Plane(x, w, y[0], y[1], last) == Certain
	}
	return k.Space(x, w, y[0], y[1], y[2], last) == Certain
}
