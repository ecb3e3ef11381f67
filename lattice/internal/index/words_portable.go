//go:build !(go1.27 && goexperiment.simd && wasm)

package index

import "unsafe"

// sumWords adds to each sum the product of p with its record's words.
func (s *codebook) sumWords(sums []int64, codes unsafe.Pointer, stride int, p []word8) {
	for i := range sums {
		sum := 0
		for b, code := range unsafe.Slice((*[2]byte)(unsafe.Add(codes, i*stride)), len(p)) {
			w := &s.patterns[code[0]]
			m := &s.masks[code[1]]
			q := &p[b]
			term := func(lane int) int { return int(w[lane]^m[lane]) * int(q[lane]) }
			sum += term(0) + term(1) + term(2) + term(3) + term(4) + term(5) + term(6) + term(7)
		}
		sums[i] += int64(sum)
	}
}
