//go:build go1.27 && goexperiment.simd && (wasm || amd64 || arm64)

package kernel

import (
	"math"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

const usesSIMD = true

// Decode writes to xs the points of the count vectors at ys. It also writes their coefficients,
// unless that pointer is nil. No two of the three arrays may overlap, except that a lone vector
// of E8 may be decoded in place: its point is written only if that is certain.
func (k *Kernel) Decode(xs, coefficients, ys *float64, count int) Verdict {
	x := unsafe.Pointer(xs)
	w := unsafe.Pointer(coefficients)
	y := unsafe.Pointer(ys)
	if k.viaIntrinsic {
		k.fromHelmert(y, count)
		y = raw.Start(k.staged)
	}
	if k.dim == 3 {
		return k.decodeDim3(x, w, y, count)
	}
	// The other kernels are written out here, because a further call would cost a single vector a tenth of its time.
	toUnits := k.toUnits
	if k.embedded {
		if k.dim == 8 && !k.projectE8(y, count) || k.dim == 2 && !k.project(y, count) {
			return OutOfRange
		}
		y = raw.Start(k.staged)
		toUnits = 1
	}
	if k.dim == 8 {
		verdict := k.decideE8(y, count, toUnits)
		if count == 1 && verdict != Certain {
			return verdict
		}
		k.writeE8(x, w, count)
		if k.viaIntrinsic {
			k.toHelmert(x, count)
		}
		return verdict
	}
	verdict := k.decideDim2(y, count)
	if k.embedded || k.dual || w != nil {
		k.writeDim2(x, w, count)
	} else {
		k.writeA2(x, count)
	}
	return verdict
}

// verdictOf takes the AND of every vector's mask of certainty.
func verdictOf(inRange bool, allCertain f64x2) Verdict {
	if !inRange {
		return OutOfRange
	}
	if ^(allCertain.ToBits().GetElem(0) & allCertain.ToBits().GetElem(1)) != 0 {
		return Uncertain
	}
	return Certain
}

// project stages embedded vectors of A_2, A_3 or their duals, as two or three numbers in units.
// It reports whether their last coordinates are in range. The next pass checks the differences from those.
func (k *Kernel) project(ys unsafe.Pointer, count int) bool {
	toUnits := k.toUnits
	staged := raw.Start(k.staged)
	isDim2 := k.dim == 2
	for v := range count {
		var last float64
		if isDim2 {
			// The sum and the difference of these two lie along the axes of initAxes.
			y := raw.At[[3]float64](ys, 24*v)
			to := raw.At[[2]float64](staged, 16*v)
			last = y[2]
			to[0], to[1] = (y[2]-y[1])*toUnits, (y[0]-y[2])*toUnits
		} else {
			// These three are twice the intrinsic coordinates.
			y := raw.At[[4]float64](ys, 32*v)
			to := raw.At[[3]float64](staged, 24*v)
			a := y[0] - y[1]
			b := y[3] - y[2]
			last = y[3]
			to[0], to[1], to[2] = (b+a)*toUnits, (b-a)*toUnits, (y[0]-y[2]+(y[1]-y[3]))*toUnits
		}
		if !(math.Abs(last*toUnits) < 1) {
			return false
		}
	}
	return true
}
