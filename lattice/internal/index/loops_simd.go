//go:build go1.27 && goexperiment.simd && (wasm || amd64 || arm64)

package index

// This file has the SIMD twins of sumWordsPortable and screenPortable.

import (
	"math"
	"simd/archsimd"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
	"github.com/coxeter-lattice/coxeter/lattice/internal/simd"
)

type (
	i8x16 = archsimd.Int8x16
	i16x8 = archsimd.Int16x8
	u16x8 = archsimd.Uint16x8

	// tablesSIMD has the layout of blockTables.
	tablesSIMD struct{ low, high, axes i8x16 }
)

func bytesAt(p unsafe.Pointer, offset int) i8x16 { return *raw.At[i8x16](p, offset) }

func asU16x8(v i8x16) u16x8 { return v.ToBits().ReshapeToUint16s() }

// highHalves moves the high half of each byte to its low half. The high halves are left with any bits.
func highHalves(v i8x16) i8x16 { return asU16x8(v).ShiftAllRight(4).ReshapeToUint8s().BitsToInt8() }

func (s *codebook) sumWordsSIMD(codes unsafe.Pointer, bits int, p []block16) int64 {
	patterns := unsafe.Pointer(&s.tables[bits-1].patterns)
	masks := unsafe.Pointer(&s.tables[bits-1].masks)
	word := func(code unsafe.Pointer) i16x8 {
		return bytesAt(patterns, 8*int(*(*byte)(code))).Xor(bytesAt(masks, 8*int(*(*byte)(unsafe.Add(code, bits-1))))).ExtendLo8ToInt16()
	}
	total := archsimd.BroadcastInt16x8(0)
	blocks := raw.Start(p)
	b := 0
	for ; b+2 <= len(p); b += 2 {
		q := raw.At[[2]i16x8](blocks, 16*b)
		total = total.Add(word(unsafe.Add(codes, b*bits)).Mul(q[0]).Add(word(unsafe.Add(codes, b*bits+bits)).Mul(q[1])))
	}
	if b < len(p) {
		total = total.Add(word(unsafe.Add(codes, b*bits)).Mul(*raw.At[i16x8](blocks, 16*b)))
	}
	// Each 32-bit lane holds two of the sums.
	pairs := total.ToBits().ReshapeToUint32s().BitsToInt32()
	wide := pairs.ShiftAllRight(16).Add(pairs.ShiftAllLeft(16).ShiftAllRight(16))
	return int64(wide.GetElem(0) + wide.GetElem(1) + wide.GetElem(2) + wide.GetElem(3))
}

func (q *centreQuery) screenSIMD(bounds *[pageSlots]float64, plane unsafe.Pointer, tails *pageTails, hasRoots bool) float64 {
	// Loaded from memory, the mask stays in a register. V8 would build a constant again at each use.
	fifteens := bytesAt(unsafe.Pointer(&q.screen.fifteens), 0)
	zero := archsimd.BroadcastInt8x16(0)
	// pairs adds up the columns two at a time, as 16-bit numbers. odd adds up only the second of each two.
	pairs := asU16x8(zero)
	odd := pairs
	lookUp := func(codes, low, high i8x16) i8x16 {
		return simd.Lookup(low, codes.And(fifteens)).Add(simd.Lookup(high, highHalves(codes).And(fifteens)))
	}
	tables := raw.Start(q.screen.tables)
	end := len(q.screen.tables) * int(unsafe.Sizeof(row{}))
	// Each step takes two blocks. at is the offset of their rows, not counting the rows of kinds.
	tablesAt := func(at int) *[2]tablesSIMD { return raw.At[[2]tablesSIMD](tables, 3*at) }
	if hasRoots {
		for at := 0; at < end; {
			rows := unsafe.Add(plane, at>>3)
			groupEnd := at + 16*groupBlocks
			kinds := bytesAt(rows, groupEnd)
			for ; at < groupEnd; at += 32 {
				t := tablesAt(at)
				codes := raw.At[[2]i8x16](rows, at)
				next := kinds.Add(kinds)
				first := lookUp(codes[0], t[0].axes, t[0].axes).IfElse(kinds.Less(zero), lookUp(codes[0], t[0].low, t[0].high))
				second := lookUp(codes[1], t[1].axes, t[1].axes).IfElse(next.Less(zero), lookUp(codes[1], t[1].low, t[1].high))
				kinds = next.Add(next)
				two := asU16x8(first.Add(second))
				pairs = pairs.Add(two)
				odd = odd.Add(two.ShiftAllRight(8))
			}
		}
	} else {
		for at := 0; at < end; at += 32 {
			t := tablesAt(at)
			codes := raw.At[[2]i8x16](plane, at)
			two := asU16x8(lookUp(codes[0], t[0].low, t[0].high).Add(lookUp(codes[1], t[1].low, t[1].high)))
			pairs = pairs.Add(two)
			odd = odd.Add(two.ShiftAllRight(8))
		}
	}

	// A small integer in the low bits of 2^52 is the float64 that is greater by that much.
	large := archsimd.BroadcastFloat64x2(0x1p52)
	lowBits := archsimd.BroadcastUint64x2(0xffff)
	slope := archsimd.BroadcastFloat64x2(q.screen.slope)
	offset := archsimd.BroadcastFloat64x2(q.screen.offset)
	along := archsimd.BroadcastFloat64x2(q.along)
	constant := archsimd.BroadcastFloat64x2(q.constant)
	greatest := archsimd.BroadcastFloat64x2(-math.MaxFloat64)
	sums := pairs.Sub(odd.ShiftAllLeft(8)).ReshapeToUint64s()
	for i := 0; i < pageSlots; i += 2 {
		if i == pageSlots/2 {
			sums = odd.ReshapeToUint64s()
		}
		sum := sums.And(lowBits).Or(large.ToBits()).BitsToFloat64().Sub(large)
		sums = sums.ShiftAllRight(16)
		product := floatsAt(&tails.factors, i).Mul(slope.Mul(sum).Add(offset))
		bound := constant.Add(along.Mul(*floatsAt(&tails.terms, i)).Add(product))
		*floatsAt(bounds, i) = bound
		greatest = bound.IfElse(bound.Greater(greatest), greatest)
	}
	return greater(greatest.GetElem(0), greatest.GetElem(1))
}

func floatsAt(values *[pageSlots]float64, i int) *archsimd.Float64x2 {
	return raw.At[archsimd.Float64x2](unsafe.Pointer(values), 8*i)
}
