package engine

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
)

// Helmert coordinate j, from 1, is (x₁ + … + x_j − j·x_{j+1}) times the weight 1/√(j(j+1)).

// takeWeights prepares f, if its coordinates are Helmert's.
func (f *Frame) takeWeights(a *arena.Arena) {
	if f.weights = nil; !f.helmert {
		return
	}
	f.weights = arena.Take[float64](a, f.N)
	j := 0.0
	for i := range f.weights {
		j++
		f.weights[i] = 1 / math.Sqrt(j*(j+1))
	}
}

// embedHelmert moves each vector along (1, …, 1) until it starts with 0, which
// changes no answer. It then needs only one pass, so ys may be the far end of dst.
func embedHelmert(dst, ys, weights []float64) {
	for n := len(weights); len(ys) > 0; dst, ys = dst[n+1:], ys[n:] {
		x, y, sum, j := dst[1:n+1], ys[:n], 0.0, 0.0
		dst[0] = 0
		for i, weight := range weights {
			term := float64(y[i] * weight)
			sum, j = sum-term, j+1
			x[i] = sum - float64(j*term)
		}
	}
}

// presentHelmert keeps each coordinate an exact integer until it is weighted.
func presentHelmert(xs, us, weights []float64, scale float64) {
	for n := len(weights); len(xs) > 0; xs, us = xs[n:], us[n+1:] {
		x, u, previous, whole, j := xs[:n], us[1:n+1], us[0], 0.0, 0.0
		for i, weight := range weights {
			j++
			whole, previous = whole+float64(j*(previous-u[i])), u[i]
			x[i] = whole * weight * scale
		}
	}
}
