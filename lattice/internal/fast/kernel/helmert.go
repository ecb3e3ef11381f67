//go:build go1.27 && goexperiment.simd && (wasm || amd64 || arm64)

package kernel

// In three and eight dimensions, this file converts Helmert coordinates to intrinsic ones before a
// kernel runs, and converts its points back. In two dimensions they already lie along the kernel's axes.

import (
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
	"github.com/coxeter-lattice/coxeter/lattice/internal/simd"
)

func asF64x2s(values *[8]float64) *[4]f64x2 { return (*[4]f64x2)(unsafe.Pointer(values)) }

// fromHelmert stages the intrinsic coordinates of the vectors at ys.
func (k *Kernel) fromHelmert(ys unsafe.Pointer, count int) {
	staged := raw.Start(k.staged)
	if k.dim == 3 {
		weights := &k.weights
		for offset := 0; offset < 24*count; offset += 24 {
			y := raw.At[[3]float64](ys, offset)
			to := raw.At[[3]float64](staged, offset)
			a := y[0] * weights[0]
			b := y[1] * weights[1]
			c := y[2] * weights[2]
			to[0], to[1], to[2] = b-(c+c)+a, b-(c+c)-a, b+c+(b+c)
		}
		return
	}
	weights := asF64x2s(&k.weights)
	j := asF64x2s(&k.ordinals)
	for offset := 0; offset < 64*count; offset += 64 {
		y := raw.At[[4]f64x2](ys, offset)
		to := raw.At[[4]f64x2](staged, offset)
		a := y[0].Mul(weights[0])
		b := y[1].Mul(weights[1])
		c := y[2].Mul(weights[2])
		d := y[3].Mul(weights[3])
		sumsA := a.Add(simd.InterleaveLo(splatF64(0), a))
		sumsB := prefixSums(b, sumsA)
		sumsC := prefixSums(c, sumsB)
		sumsD := prefixSums(d, sumsC)
		// Now a to d become the differences x₁ − x₂, …, x₁ − x₉ of the embedded coordinates.
		a, b, c, d = sumsA.Add(a.Mul(j[0])), sumsB.Add(b.Mul(j[1])), sumsC.Add(c.Mul(j[2])), sumsD.Add(d.Mul(j[3]))
		first := sumsD.Add(sumsD).Add(sumsD).Sub(d).Mul(splatF64(0.5))
		first = simd.InterleaveHi(first, first) // the first intrinsic coordinate
		to[0], to[1], to[2] = first.Sub(simd.InterleaveLo(splatF64(0), a)), first.Sub(straddle(a, b)), first.Sub(straddle(b, c))
		to[3] = xor(first.Sub(straddle(c, d)), secondSignBit())
	}
}

// toHelmert converts intrinsic points, in units, to the caller's. Every sum is exact.
func (k *Kernel) toHelmert(xs unsafe.Pointer, count int) {
	fromUnits := k.helmertFromUnits
	if k.dim == 3 {
		weights := &k.weights
		for offset := 0; offset < 24*count; offset += 24 {
			x := raw.At[[3]float64](xs, offset)
			sum := x[0] + x[1]
			c := x[2]
			x[0], x[1], x[2] = (x[0]-x[1])*weights[0]*fromUnits, (sum+c+c)*weights[1]*fromUnits, (c-sum+(c-sum))*weights[2]*fromUnits
		}
		return
	}
	weights := asF64x2s(&k.weights)
	j := asF64x2s(&k.ordinals)
	factor := splatF64(fromUnits)
	for offset := 0; offset < 64*count; offset += 64 {
		x := raw.At[[4]f64x2](xs, offset)
		a := x[0]
		b := x[1]
		c := x[2]
		d := xor(x[3], secondSignBit())
		sumsA := a.Add(simd.InterleaveLo(splatF64(0), a))
		sumsB := prefixSums(b, sumsA)
		sumsC := prefixSums(c, sumsB)
		sumsD := prefixSums(d, sumsC)
		// These eight are the embedded coordinates plus a constant. The ninth, plus the same
		// constant, is half their sum. Now a to d become j·x_{j+1}.
		a = straddle(a, b).Mul(j[0])
		b = straddle(b, c).Mul(j[1])
		c = straddle(c, d).Mul(j[2])
		d = simd.InterleaveHi(d, sumsD.Mul(splatF64(0.5))).Mul(j[3])
		a, b = sumsA.Sub(a).Mul(weights[0]).Mul(factor), sumsB.Sub(b).Mul(weights[1]).Mul(factor)
		c, d = sumsC.Sub(c).Mul(weights[2]).Mul(factor), sumsD.Sub(d).Mul(weights[3]).Mul(factor)
		x[0], x[1], x[2], x[3] = a, b, c, d
	}
}
