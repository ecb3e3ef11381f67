// Package kernel is the part of "auto" that knows single lattices: E8, A_2, A_2*,
// A_3 and A_3*, in SIMD.
//
// A kernel is a filter. It decides in cheap arithmetic, and notes how near each
// decision was. A vector within a margin of a wall is doubtful, and its caller
// must decode it by the exact rules. For every other vector the kernel has
// found the point that those rules give, and writes it with the same bits.
package kernel

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
)

// Kernels multiply coordinates by unit/scale. That is exact in the power of two,
// and lets one OR of exponents find a number that is too large, infinite or NaN.
const unit = 0x1p-29

// The margins. Each bounds what rounding can do to a tested quantity, with a
// factor of two or more to spare.
//
// A kernel and the rules see slightly different vectors. In units of the lattice,
// with coordinates below 2^31, these move an intrinsic coordinate by at most:
//
//	the rules' division by the scale                      2^-23
//	their grid                                            2^-31
//	their embedded coordinates, sums of n terms           2^-19 in E8, else 2^-21
//	the kernel's product with 1/scale, rounded twice      2^-21
//	its sums, in a projection or a change of axes         2^-19 in E8, else 2^-20
//	its fixed point, with an index in the low bits        2^-22
//
// So the two differ by less than ε = 2^-17.5 in E8, and 2^-18.7 in the others.
const (
	// E8 tests differences of squared distances to points a root r apart, which
	// move by at most 2‖r‖₁·ε = 8ε.
	e8Margin = 0x1p-13
	// The others test sums of errors, with weights that add up to 4 in the plane
	// and to 3 in space.
	planeMargin = 0x1p-15
	spaceMargin = 0x1p-16
)

// Kernel decodes one lattice in one frame.
type Kernel struct {
	n              int
	embedded, dual bool
	// Margin is in units of the lattice. Only tests change it.
	Margin float64

	in, out float64 // unit/scale, and its inverse
	// along and across take a vector in the plane to its axes, in units.
	along, across float64

	// For Helmert coordinates. If turned, the kernel works in intrinsic ones, and leaves
	// its points in units for helmertOut to multiply. Coordinate j has a weight, and its place j.
	helmert, turned bool
	helmertOut      float64
	weights, places [8]float64

	staged []float64 // a tile between two passes
	// sure has a lane for each vector, which is 0 if it is doubtful and otherwise −1.
	sure     []int32
	doubtful []int32

	// For three and eight dimensions.
	codes []int32
	steps []float64
}

// Init prepares k for up to tile vectors at a time of scale·A_{n/m}, in embedded
// or intrinsic coordinates, or with their weights in Helmert's. It reports whether there is such a kernel here.
func (k *Kernel) Init(n, m int, embedded bool, weights []float64, scale float64, tile int, a *arena.Arena) bool {
	k.n, k.embedded, k.dual, k.Margin = n, embedded, m == 1, planeMargin
	k.in, k.out, k.helmert = unit/scale, scale/unit, weights != nil
	for i, weight := range weights[:min(len(weights), len(k.weights))] {
		k.weights[i], k.places[i] = weight, float64(i+1)
	}
	if k.turned = k.helmert && n != 2; k.turned {
		k.out, k.helmertOut = 1, k.out
	}
	switch {
	case !supported():
		return false
	case n == 2:
		k.initPlane()
	case n == 3 && m != 2:
		k.Margin = spaceMargin
		k.initSteps(tile, a)
	case n == 8 && m == 3:
		k.Margin = e8Margin
		k.initSteps(tile, a)
	default:
		return false
	}
	k.staged = arena.Take[float64](a, n*(tile+3))
	k.sure, k.doubtful = arena.Take[int32](a, 2*tile+4), arena.Take[int32](a, tile+1)
	return true
}

// root3 is √3 as a float64 holds it, since the rules compute with that.
const root3 float64 = 0x1.bb67ae8584caap0

// initPlane chooses axes whose squared lengths are as 1 to 3. Embedded, those of A_2
// are (1, −1, 0) and (1, 1, −2), and those of A_2* are (1, 1, −2)/3 and (1, −1, 0).
// Intrinsically the same vectors are (1, 1) and √3·(−1, 1), and in Helmert coordinates (√2, 0) and (0, √6).
func (k *Kernel) initPlane() {
	if k.along, k.across = k.in/2, k.in*root3/6; k.embedded {
		k.along, k.across = 0.5, 1.0/6
	} else if k.helmert {
		k.along, k.across = k.in*k.weights[0], k.in*k.weights[1]
	}
	if k.dual {
		k.across *= 3
	}
}

// A coordinate v in fixed point is the float64 fixedOrigin + unit·v, from 2 to 4.
// Its low word ends with v's fraction.
//
// A code is a place in steps. The numbers from there on take a vector's rounded
// coordinates from fixed point to its point.
const (
	fixedOrigin  = 3
	fractionBits = 22

	stepUp    = 16 // in a code: a coordinate rounds the other way, and that is up
	halfCoset = 32 // in a code: the point's coordinates are halves
	biases    = 2 * halfCoset
	// A_3* has only two codes, so after the biases it has a row for each two: the
	// biases of their six coordinates, and then their steps.
	doubleRows = biases + 4
	doubleRow  = 12
)

func (k *Kernel) initSteps(tile int, a *arena.Arena) {
	k.codes, k.steps = arena.Take[int32](a, tile+3), arena.Take[float64](a, doubleRows+4*doubleRow)
	if a.Short() {
		return
	}
	steps := (*[doubleRows + 4*doubleRow]float64)(k.steps)
	for i := range halfCoset {
		steps[i], steps[halfCoset+i] = -fixedOrigin, unit/2-fixedOrigin
	}
	// The code 8 − i has its step at coordinate i, and the code 0 has none.
	for i := 8; i < biases; i += halfCoset {
		steps[i] -= unit
		steps[i+stepUp] += unit
	}
	// Whole numbers round to the nearest, and halves down.
	half := math.Float64frombits(1 << (fractionBits - 1))
	steps[biases], steps[biases+1], steps[biases+2], steps[biases+3] = half, half, 0, 0
	if !k.dual {
		return
	}
	for row := range 4 {
		for i := range 6 {
			coset, at := row>>(i/3)&1, doubleRows+row*doubleRow+i
			steps[at], steps[at+6] = steps[biases+2*coset], steps[coset*halfCoset]
		}
	}
}

// Verdict is what a kernel says of a tile.
type Verdict int

// The verdicts.
const (
	Sure     Verdict = iota
	Doubtful         // of the vectors that [Kernel.Doubtful] lists
	Declined         // a coordinate is too large for a kernel, or is no number
)

// Doubtful returns the places of the doubtful vectors among the count that were last decoded.
func (k *Kernel) Doubtful(count int) []int32 {
	stride, found := 1, 0
	if k.n == 2 {
		stride = 2
	}
	for v := range count {
		k.doubtful[found] = int32(v)
		found += int(k.sure[v*stride]) + 1
	}
	return k.doubtful[:found]
}
