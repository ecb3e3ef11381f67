//go:build go1.27 && goexperiment.simd && wasm

package index

import (
	"simd/archsimd"
	"unsafe"
)

// sumWords adds to each sum the product of p with its record's words.
func (s *codebook) sumWords(sums []int64, codes unsafe.Pointer, stride int, p []word8) {
	type vector = archsimd.Int16x8
	patterns := unsafe.Pointer(&s.patterns)
	masks := unsafe.Pointer(&s.masks)
	blocks := unsafe.Pointer(unsafe.SliceData(p))
	whole := len(p) &^ 3
	word := func(code *[2]byte) vector {
		return (*archsimd.Int8x16)(unsafe.Add(patterns, 8*int(code[0]))).Xor(*(*archsimd.Int8x16)(unsafe.Add(masks, 8*int(code[1])))).ExtendLo8ToInt16()
	}
	for i := range sums {
		at := unsafe.Add(codes, i*stride)
		total := archsimd.BroadcastInt16x8(0)
		// Four at a time: V8 loads all that a turn needs at once, and more would not fit its registers.
		c := at
		q := blocks
		for end := unsafe.Add(at, 2*whole); c != end; c, q = unsafe.Add(c, 8), unsafe.Add(q, 64) {
			c := (*[4][2]byte)(c)
			q := (*[4]vector)(q)
			total = total.Add(word(&c[0]).Mul(q[0]).Add(word(&c[1]).Mul(q[1])).Add(word(&c[2]).Mul(q[2]).Add(word(&c[3]).Mul(q[3]))))
		}
		for b := whole; b < len(p); b++ {
			total = total.Add(word((*[2]byte)(unsafe.Add(at, 2*b))).Mul(*(*vector)(unsafe.Add(blocks, 16*b))))
		}
		wide := total.ExtendLo4ToInt32().Add(total.ExtendHi4ToInt32())
		sums[i] += int64(wide.GetElem(0) + wide.GetElem(1) + wide.GetElem(2) + wide.GetElem(3))
	}
}
