package engine

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// This file converts between points and their integer coefficients. The basis is the roots
// e₁ − e₂, …, e_{n−1} − e_n and one glue vector. That vector is the projection of e₁ + … + e_m,
// or for A_n the next root, e_n − e_N. Users store coefficients, so the basis can never change.

// MaxCoefficient is the largest integer that a float64 tells from its neighbours.
const MaxCoefficient = 1<<53 - 1

// MaxBasisDim keeps a whole basis within 128 MiB.
const MaxBasisDim = 4095

func representable(v int64) bool { return uint64(v+MaxCoefficient) <= 2*MaxCoefficient }

// ToCoefficients writes to w the coefficients of a point, given its integral form u and its
// residue. It reports whether they are all below 2^53 in size.
func (l Lattice) ToCoefficients(w, u []float64, residue int32) bool {
	n := len(w)
	q := int64(uint32(l.Size()) / uint32(l.M))
	last := u[n]
	if math.Abs(last)*float64(q) > 2*MaxCoefficient {
		return false
	}
	glue := int64(residue/int32(l.M)) - int64(last)*q
	w[n-1] = float64(glue)
	// A root's coefficient is a prefix sum of u, once the glue vector's share is taken out.
	// The sums are exact for as long as they are representable.
	var sum float64
	step := float64(glue)
	for i, v := range u[:n-1] {
		if i == l.M {
			step = 0
		}
		if sum += v - last - step; math.Abs(sum) > MaxCoefficient {
			return false
		}
		w[i] = sum
	}
	return representable(glue)
}

// FromCoefficients undoes ToCoefficients, and reports whether u is representable.
func (l Lattice) FromCoefficients(u, w []float64) (residue int32, ok bool) {
	n := len(w)
	glue := int64(w[len(w)-1])
	// Σu is m·glue, which may overflow, so m is taken out of it and of N.
	whole, residue := sweep.Reduce(glue, int(uint32(l.Size())/uint32(l.M)))
	residue *= int32(l.M)

	var previous int64
	ok = true
	base := glue - whole
	u = u[:n+1]
	for i, value := range w {
		next := int64(value)
		if i == l.M {
			base = -whole
		}
		if i == n-1 && l.M != n+1 {
			next = 0
		}
		entry := base + next - previous
		previous = next
		u[i] = float64(entry)
		ok = ok && representable(entry)
	}
	u[n] = float64(-whole)
	return residue, ok
}

// Points writes to xs the point of each n coefficients.
func (e *Engine) Points(xs, coefficients []float64) fault.Fault {
	for i, w := range coefficients {
		if !(math.Abs(w) <= MaxCoefficient) || w != math.Trunc(w) {
			return fault.Value.At(i)
		}
	}
	n := e.Dim
	total := len(coefficients) / n
	for first := 0; first < total; first += e.Tile {
		residues := e.plain.residues[:min(e.Tile, total-first)]
		for v := range residues {
			var ok bool
			if residues[v], ok = e.FromCoefficients(e.embedded[v*(n+1):][:n+1], coefficients[(first+v)*n:][:n]); !ok {
				return fault.Overflow.At(first + v)
			}
		}
		e.WritePoints(xs[first*e.Width:][:len(residues)*e.Width], e.embedded, residues)
	}
	return fault.Fault{}
}
