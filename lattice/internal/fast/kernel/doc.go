// Package kernel decodes five particular lattices: E8, A_2, A_2*, A_3 and A_3*.
// The engine tries a kernel before the general path of package fast.
//
// A kernel is a floating-point filter, as in robust geometric predicates. It decides in cheap
// arithmetic, and measures how close each decision was. If the vector is within a margin of a wall
// of its Voronoi cell, the kernel is uncertain, and the caller must decode that vector again by the
// general path. Otherwise the kernel has found the general path's point, and writes the same bits.
//
// For example, A_3 in intrinsic coordinates is D3, the integer vectors with an even sum:
//
//	y                     0.9   0.3   0.1
//	rounded               1     0     0      the sum is odd
//	distance to the       0.4   0.2   0.4    the second coordinate is the cheapest to change
//	other rounding
//	point                 1     1     0      certain, as 0.4 − 0.2 is well above the margin
//
// With y₃ = 0.3 the two cheapest would tie, and the kernel would be uncertain.
//
// Each SIMD kernel makes two passes over a tile. The first decides, and the second writes the points.
// Two short chains of dependent instructions overlap in a processor better than one long one.
//
//	dim2.go, dim3.go, e8.go   the SIMD kernels
//	scalar.go                 the same for one vector at a time, without E8 but with the cubic lattice
//	fixed.go, codes.go        the fixed-point arithmetic and the table that dim3.go and e8.go share
//	helmert.go                conversion of Helmert coordinates
//	decode*.go                the entry points, which choose a kernel
//	simd.go                   SIMD helpers
package kernel
