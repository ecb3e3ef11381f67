package engine

// Helmert coordinate j, counted from 1, is (x₁ + … + x_j − j·x_{j+1}) times the weight 1/√(j(j+1)).

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
)

// InitWeights computes the weights that Helmert coordinates need. Other coordinates have none.
func (g *Geometry) InitWeights(a *arena.Arena) {
	g.weights = nil
	if !g.helmert {
		return
	}
	g.weights = arena.Take[float64](a, g.Dim)
	j := 0.0
	for i := range g.weights {
		j++
		g.weights[i] = 1 / math.Sqrt(j*(j+1))
	}
}

// embedHelmert writes the embedded form of each vector, shifted along (1, …, 1) so that it starts
// with 0. The shift changes no answer, and lets one forward pass do, so ys may be the end of dst.
func embedHelmert(dst, ys, weights []float64) {
	for n := len(weights); len(ys) > 0; dst, ys = dst[n+1:], ys[n:] {
		x := dst[1 : n+1]
		y := ys[:n]
		sum := 0.0
		j := 0.0
		dst[0] = 0
		for i, weight := range weights {
			term := float64(y[i] * weight)
			sum -= term
			j++
			x[i] = sum - float64(j*term)
		}
	}
}

// writeHelmert converts points from the integral form. Each coordinate is an exact integer until it is weighted.
func writeHelmert(xs, us, weights []float64, scale float64) {
	for n := len(weights); len(xs) > 0; xs, us = xs[n:], us[n+1:] {
		x := xs[:n]
		u := us[1 : n+1]
		previous := us[0]
		unweighted := 0.0
		j := 0.0
		for i, weight := range weights {
			j++
			unweighted += float64(j * (previous - u[i]))
			previous = u[i]
			x[i] = unweighted * weight * scale
		}
	}
}
