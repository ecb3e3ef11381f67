//go:build !(goexperiment.simd && wasm)

package codec

import "unsafe"

// sumWords adds to each sum the product of p with its record's words.
func (s *shell) sumWords(sums []int64, codes unsafe.Pointer, stride int, p []lanes) {
	for i := range sums {
		sum := 0
		for b, code := range unsafe.Slice((*[2]byte)(unsafe.Add(codes, i*stride)), len(p)) {
			w, m, q := &s.patterns[code[0]], &s.masks[code[1]], &p[b]
			term := func(lane int) int { return int(w[lane]^m[lane]) * int(q[lane]) }
			sum += term(0) + term(1) + term(2) + term(3) + term(4) + term(5) + term(6) + term(7)
		}
		sums[i] += int64(sum)
	}
}
