//go:build goexperiment.simd && (wasm || amd64 || arm64)

package kernel

import (
	"simd/archsimd"
	"unsafe"
)

// Decode writes to xs the points of the count vectors at ys, and to coefficients,
// unless it is nil, theirs. No two of these may overlap.
func (k *Kernel) Decode(xs, coefficients, ys *float64, count int) Verdict {
	x, w, y := unsafe.Pointer(xs), unsafe.Pointer(coefficients), unsafe.Pointer(ys)
	if k.turned {
		k.fromHelmert(y, count)
		y = start(k.staged)
	}
	if k.n == 3 {
		return k.decodeSpace(x, w, y, count)
	}
	// The rest is written out here, as a call costs a lone vector a tenth of its time.
	in := k.in
	if k.embedded {
		if k.n == 8 && !k.projectE8(y, count) || k.n == 2 && !k.project(y, count) {
			return Declined
		}
		y, in = start(k.staged), 1
	}
	if k.n == 8 {
		verdict := k.decideE8(y, count, in)
		k.emitE8(x, w, count)
		if k.turned {
			k.toHelmert(x, count)
		}
		return verdict
	}
	verdict := k.decidePlane(y, count)
	if k.embedded || k.dual || w != nil {
		k.liftPlane(x, w, count)
	} else {
		k.emitHexagons(x, count)
	}
	return verdict
}

type (
	// pair is two numbers, or two masks.
	pair = archsimd.Float64x2
	// quad is four numbers in fixed point, or four masks.
	quad = archsimd.Int32x4
)

// rounder has a unit in the last place of unit. Adding it and taking it away
// rounds to a whole number of units, and never to −0.
const rounder = 0x1.8p52 * unit

func spread(v float64) pair { return archsimd.BroadcastFloat64x2(v) }

func pairAt(p unsafe.Pointer, offset int) *pair     { return (*pair)(unsafe.Add(p, offset)) }
func floatAt(p unsafe.Pointer, offset int) *float64 { return (*float64)(unsafe.Add(p, offset)) }
func start[T any](s []T) unsafe.Pointer             { return unsafe.Pointer(unsafe.SliceData(s)) }

func and(a, b pair) pair  { return a.ToBits().And(b.ToBits()).BitsToFloat64() }
func or(a, b pair) pair   { return a.ToBits().Or(b.ToBits()).BitsToFloat64() }
func xor(a, b pair) pair  { return a.ToBits().Xor(b.ToBits()).BitsToFloat64() }
func less(a, b pair) pair { return a.Less(b).ToInt64x2().ToBits().BitsToFloat64() }

func signBits() pair { return archsimd.BroadcastUint64x2(1 << 63).BitsToFloat64() }
func allBits() pair  { return archsimd.BroadcastUint64x2(1<<64 - 1).BitsToFloat64() }

func words(p pair) quad { return p.ToBits().ReshapeToUint32s().BitsToInt32() }

func floatsOf(q quad) pair { return q.ToBits().ReshapeToUint64s().BitsToFloat64() }

// belowTwo reports whether all the numbers that were ORed into seen are less than 2 in size.
func belowTwo(seen pair) bool {
	return (seen.ToBits().GetElem(0)|seen.ToBits().GetElem(1))&(1<<62) == 0
}

func verdict(inRange bool, sure pair) Verdict {
	if !inRange {
		return Declined
	}
	if ^(sure.ToBits().GetElem(0) & sure.ToBits().GetElem(1)) != 0 {
		return Doubtful
	}
	return Sure
}
