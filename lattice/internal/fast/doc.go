// Package fast is the general path of the algorithm "auto". It decodes any lattice, and gives
// the same bits as package paper. Read package sweep first, for gaps and candidates.
//
// The paper's algorithms sort coordinates in order to round some of them up. This package never
// moves an index. From the gaps alone it finds the cut, which is the largest gap that the
// nearest candidate rounds up. One pass over y then writes the point.
//
// For example, take y = (5.4, 5.3, 4.6) in A_2, so that m = 3:
//
//	gaps             0    0.1  0.8    the sweep starts from u = (5, 5, 5), whose sum is 15
//	prefix sums G    0    0.1  0.9    G(k) is the sum of the k smallest gaps
//	Σu of candidate  16   17   18     m allows only k = 3
//	cut                        0.8    every gap up to 0.8 rounds up: (6, 6, 6)
//	point            0    0    0      which is that, less its mean
//
// Where m allows several candidates, the nearest has the least
//
//	F(k) = k(N−k)/2N − kΛ/N + G(k),   where Λ = G(N) is the sum of all the gaps.
//
// F is half the squared distance, less a constant. There are three ways to minimise it:
//
//	lanes.go     short vectors: a sorting network sorts several at once, one in each SIMD lane
//	single.go    one short vector: the same in scalar code, or sorted by spread_simd.go
//	search.go    long vectors: a histogram rules out nearly every candidate without sorting
//
// Before any of those, proof.go tries to show that plain rounding is right, as it is for a signal with little noise.
//
// The loops that touch every coordinate have a portable and a SIMD version, in loops_*.go.
// docs/auto.md proves the histogram's bounds. Package kernel has code for particular lattices.
package fast
