//go:build go1.27 && goexperiment.simd && (wasm || amd64 || arm64)

package kernel

// The kernels for three and eight dimensions decide in int32s, with a vector in each of four lanes.
// They work on the low words of fixed-point coordinates, which codes.go describes.
//
// A rounding error is an int32 in which 2^32 stands for 1. Its low bits are replaced by a tag that
// names its coordinate, so that the minimum or maximum of several errors also says whose it is.

import (
	"math"
	"simd/archsimd"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

const (
	// A sum of errors is shifted right by sumShift+1 bits so that it cannot overflow. sumOne is then 1.
	sumShift = 2
	sumOne   = 1 << (32 - sumShift - 1)
)

// allFixed reports whether all the numbers that were ORed into seen are valid in fixed point. The OR
// has the sign and exponent of 2 only if each number is from 2 to 4, or is 0, whose low word is that of 2.
func allFixed(seen f64x2) bool {
	return (seen.ToBits().GetElem(0)|seen.ToBits().GetElem(1))>>52 == 0x400
}

// roundingError returns the size of the error in rounding to the nearest integer. Its low bits are
// tag, negated if the error was negative. Coordinate i has the tag 8 − i.
func roundingError(lowWords, tag i32x4) i32x4 {
	return lowWords.ShiftAllLeft(32 - fractionBits).Or(tag).Abs()
}

// flipDistance returns 1/2 less a rounding error: how far the coordinate is from rounding the
// other way. In the result, a positive tag means that the other way is down.
func flipDistance(err i32x4) i32x4 { return splatI32(math.MinInt32).Sub(err) }

// oddMask returns a mask of the lanes whose integer part is odd.
func oddMask(lowWords i32x4) i32x4 { return lowWords.ShiftAllLeft(31 - fractionBits).ShiftAllRight(31) }

// addErrors returns a + b, on the scale of sumOne.
func addErrors(a, b i32x4) i32x4 { return a.Add(b).ToBits().ShiftAllRight(sumShift + 1).BitsToInt32() }

// codeOf returns the code that rounds the tagged coordinate the other way. For 0 it returns 0.
func codeOf(tagged i32x4) i32x4 {
	return tagged.ShiftAllLeft(27).ShiftAllRight(27).Abs().Or(tagged.And(splatI32(stepUp)))
}

// lookUpCode returns the numbers to add to vector v's rounded coordinates, and its rounding bias.
func lookUpCode(table, codes unsafe.Pointer, v int) (addends unsafe.Pointer, bias f64x2) {
	code := uint64(*raw.At[uint32](codes, 4*v))
	return unsafe.Add(table, 8*code), *f64x2At(unsafe.Add(table, code&halfCoset>>1), 8*roundingBiases)
}

// roundFixed adds bias to numbers in fixed point, and drops their fractions.
func roundFixed(fixed, bias f64x2) f64x2 {
	return fixed.ToBits().Add(bias.ToBits()).And(archsimd.BroadcastUint64x2(1<<64 - 1<<fractionBits)).BitsToFloat64()
}
