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

// glueEntry returns entry i of e₁ + … + e_m.
func (l Lattice) glueEntry(i int) int64 {
	if i < l.M {
		return 1
	}
	return 0
}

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
	// Σu is m·glue, which may overflow, so it is reduced in two steps.
	q := int64(l.Size() / l.M)
	whole, residue := sweep.Reduce(glue%q*int64(l.M), l.Size())
	whole += glue / q

	ok = true
	var previous int64
	for i := range n {
		entry := glue*l.glueEntry(i) - previous - whole
		if i < n-1 {
			previous = int64(w[i])
			entry += previous
		} else if l.M == l.Size() {
			entry += glue
		}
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
	u := e.embedded[:e.Size()]
	for v := range len(coefficients) / n {
		var ok bool
		if e.residues[0], ok = e.FromCoefficients(u, coefficients[v*n:][:n]); !ok {
			return fault.Overflow.At(v)
		}
		e.WritePoints(xs[v*e.Width:][:e.Width], u, e.residues)
	}
	return fault.Fault{}
}
