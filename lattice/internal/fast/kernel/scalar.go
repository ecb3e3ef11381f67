package kernel

// This file has the kernels of two and three dimensions in scalar code, which keep no state. They serve a single
// vector, and every batch in a build without SIMD. Each takes the nearer of two rectangular grids. It is certain
// if the vector is inside that point's Voronoi cell by the margin. No choice among points is a branch, since the
// processor could not predict it.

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

const (
	// maxSquaredSize keeps the sum of the sizes of four coordinates below 1/unit.
	maxSquaredSize = 1 / (4 * unit * unit)

	// These are the weights of Helmert coordinates, rounded as the general path rounds them.
	sqrt2   float64 = math.Sqrt2
	sqrt6   float64 = 0x1.3988e1409212ep1
	weight1         = 1 / sqrt2
	weight2         = 1 / sqrt6
	weight3         = 1 / (2 * sqrt3)
)

// rounded returns the integer nearest to v, and never −0.
func rounded(v float64) float64 { return v + 0x1.8p52 - 0x1.8p52 }

// split returns the integer nearest to v, the step of ±1/2 from there towards v, and half of v's distance from the integer.
// math.Abs and math.Copysign would go through integer registers, and double the time.
func split(v float64) (whole, half, halfError float64) {
	whole = rounded(v)
	half = rounded(v-0.5) + (0.5 - whole)
	return whole, half, half * (v - whole)
}

func square(v float64) float64 { return v * v }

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
func (form Form) Plane(x, w *float64, scale, y1, y2, y3 float64) Verdict {
	inverse := 1 / scale
	var s float64
	var t float64
	size := 0.0
	switch {
	case form&isHelmert != 0:
		s = y1 * (weight1 * inverse)
		t = y2 * (weight2 * inverse)
	case form&isEmbedded != 0:
		s = (y1 - y2) * (0.5 * inverse)
		t = (y1 - y3 + (y2 - y3)) * (1.0 / 6 * inverse)
		size = y3 * inverse
	default:
		s = (y1 + y2) * (0.5 * inverse)
		t = (y2 - y1) * (sqrt3 / 6 * inverse)
	}
	if form&isDual != 0 {
		s, t = 3*t, s
	}
	if !(size*size+s*s+t*t < maxSquaredSize) {
		return OutOfRange
	}

	s, halfS, errorS := split(s)
	t, halfT, errorT := split(t)
	sum := errorS + 3*errorT
	moves := rounded(sum) // 1 if the other coset is nearer
	if !(square(sum-0.5) > square(dim2Margin/2) && square(errorS-0.25*moves) < square(0.25-dim2Margin/2)) {
		return Uncertain
	}
	s += moves * halfS
	t += moves * halfT

	// From the integral form u on, these are the general path's formulas, so the bits agree.
	u1 := t + s
	u2 := t - s
	u3 := 0 - (t + t)
	residue := 0.0
	offset := t * (2 * sqrt3) // is residue − u3·√3
	w1 := u1
	w2 := t + t
	if form&isDual != 0 {
		u3 = rounded(s * (-2.0 / 3))
		w1 = u2
		w2 = s + s
		u1 = u3 + u1
		u2 = u3 - u2
		residue = u3 + u3 + u3 + w2
		offset = residue - float64(u3*sqrt3)
	}
	if w != nil {
		store2(w, w1, w2)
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

// Space is [Form.Plane] for A_3, A_3* and the cubic lattice between them.
func (form Form) Space(x, w *float64, scale, y1, y2, y3, y4 float64) Verdict {
	inverse := 1 / scale
	a := y1
	b := y2
	c := y3
	size := 0.0
	switch {
	case form&isHelmert != 0:
		a, b, c = y1*weight1, y2*weight2, y3*weight3
		a, b, c = b-(c+c)+a, b-(c+c)-a, b+c+(b+c)
	case form&isEmbedded != 0:
		a, b, c = (y4-y3+(y1-y2))*0.5, (y4-y3-(y1-y2))*0.5, (y1-y3+(y2-y4))*0.5
		size = y4 * inverse
	}
	a, b, c = a*inverse, b*inverse, c*inverse
	if !(size*size+a*a+(b*b+c*c) < maxSquaredSize) {
		return OutOfRange
	}

	// A_3 is also two grids, on axes that are turned by 45°. Their third step is √2 times as long as the others.
	isTurned := form&(isDual|isCubic) == 0
	if isTurned {
		a, b, c = (a+b)*0.5, (a-b)*0.5, c*0.5
	}
	a, halfA, e1 := split(a)
	b, halfB, e2 := split(b)
	c, halfC, e3 := split(c)
	sum := 0.0
	if isTurned {
		sum = e1 + e2 + (e3 + e3)
	} else if form&isDual != 0 {
		sum = e1 + e2 + (e3 + 0.125)
	}
	moves := rounded(sum) // 1 if the other grid is nearer
	centre := 0.25 * moves
	const wall = (0.25 - dim3Margin/2) * (0.25 - dim3Margin/2)
	if !(square(sum-0.5) > square(dim3Margin/2) && square(e1-centre) < wall && square(e2-centre) < wall && square(e3-centre) < wall) {
		return Uncertain
	}
	a, b, c = a+moves*halfA, b+moves*halfB, c+moves*halfC
	if isTurned {
		a, b, c = a+b, a-b, c+c
	}

	// Every sum from here on is exact.
	last := (a + b - c) * 0.5 // the fourth embedded coordinate
	switch {
	case w == nil:
	case form&isCubic != 0:
		store3(w, a, a+b, 0-2*last)
	case form&isDual != 0:
		store3(w, a+2*last, a+b, 0-4*last)
	default:
		store3(w, a-last, c, 0-last)
	}
	switch {
	case x == nil:
	case form&isHelmert != 0:
		store3(x, (a-b)*weight1*scale, (a+b+c+c)*weight2*scale, (0-4*last)*weight3*scale)
	case form&isEmbedded != 0:
		store4(x, (a-last)*scale, (b-last)*scale, (0-c-last)*scale, last*scale)
	default:
		store3(x, a*scale, b*scale, c*scale)
	}
	return Certain
}

// Decode runs the form's kernel on y, whose length says which that is, and reports whether it is certain.
func (form Form) Decode(x, w *float64, y []float64, scale float64) bool {
	last := y[len(y)-1]
	if len(y) == 2 || len(y) == 3 && form&isEmbedded != 0 {
		return form.Plane(x, w, scale, y[0], y[1], last).IsCertain()
	}
	return form.Space(x, w, scale, y[0], y[1], y[2], last).IsCertain()
}
