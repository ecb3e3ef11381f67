//go:build goexperiment.simd && wasm

package codec

import (
	"simd/archsimd"
	"unsafe"
)

// sumWords adds to each sum the product of p with its record's words.
func (s *shell) sumWords(sums []int64, codes unsafe.Pointer, stride int, p []lanes) {
	type vector = archsimd.Int16x8
	books, blocks, whole := (*[2][256]vector)(unsafe.Pointer(s)), unsafe.Pointer(unsafe.SliceData(p)), len(p)&^7
	word := func(code *[2]byte) vector { return books[0][code[0]].Xor(books[1][code[1]]) }
	for i := range sums {
		at, total := unsafe.Add(codes, i*stride), archsimd.BroadcastInt16x8(0)
		for b := 0; b < whole; b += 8 {
			c, q := (*[8][2]byte)(unsafe.Add(at, 2*b)), (*[8]vector)(unsafe.Add(blocks, 16*b))
			// In pairs, so that no long chain of additions holds the processor up.
			front := word(&c[0]).Mul(q[0]).Add(word(&c[1]).Mul(q[1])).Add(word(&c[2]).Mul(q[2]).Add(word(&c[3]).Mul(q[3])))
			back := word(&c[4]).Mul(q[4]).Add(word(&c[5]).Mul(q[5])).Add(word(&c[6]).Mul(q[6]).Add(word(&c[7]).Mul(q[7])))
			total = total.Add(front.Add(back))
		}
		for b := whole; b < len(p); b++ {
			total = total.Add(word((*[2]byte)(unsafe.Add(at, 2*b))).Mul(*(*vector)(unsafe.Add(blocks, 16*b))))
		}
		wide := total.ExtendLo4ToInt32().Add(total.ExtendHi4ToInt32())
		sums[i] += int64(wide.GetElem(0) + wide.GetElem(1) + wide.GetElem(2) + wide.GetElem(3))
	}
}
