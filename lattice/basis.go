package lattice

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// The basis is the roots e₁ − e₂, …, e_{n−1} − e_n and one glue vector: the
// projection of e₁ + … + e_m, or for A_n the next root, e_n − e_N.
// Users store coefficients, so it can never change.

// maxCoefficient is the largest integer that a float64 tells from its neighbours.
const maxCoefficient = 1<<53 - 1

// glueEntry returns entry i, for i < n−1, of the integer vector with last entry
// 0 and sum m that projects to the glue vector.
func (e *engine) glueEntry(i int) int64 {
	if i < e.m {
		return 1
	}
	return 0
}

func representable(v int64) bool { return uint64(v+maxCoefficient) <= 2*maxCoefficient }

// toCoefficients writes the coefficients of the point with integral form u and
// residue, and reports whether they are all representable.
func (e *engine) toCoefficients(w, u []float64, residue int32) bool {
	n, last := len(w), int64(u[len(w)])
	if q := float64(e.size / e.m); math.Abs(u[n])*q > 2*maxCoefficient {
		return false
	}
	glue := int64(residue/int32(e.m)) - last*int64(e.size/e.m)
	w[n-1] = float64(glue)
	var sum int64
	for i := range n - 1 {
		sum += int64(u[i]) - last - glue*e.glueEntry(i)
		if !representable(sum) {
			return false
		}
		w[i] = float64(sum)
	}
	return representable(glue)
}

// fromCoefficients undoes toCoefficients, and reports whether u is representable.
func (e *engine) fromCoefficients(u, w []float64) (residue int32, ok bool) {
	n, glue := len(w), int64(w[len(w)-1])
	// The sum is m·glue, which may overflow: reduce it in two steps.
	q := int64(e.size / e.m)
	whole, residue := sweep.Reduce(glue%q*int64(e.m), e.size)
	whole += glue / q

	ok = true
	var previous int64
	for i := range n {
		entry := glue*e.glueEntry(i) - previous - whole
		if i < n-1 {
			previous = int64(w[i])
			entry += previous
		} else if e.m == e.size {
			entry += glue
		}
		u[i], ok = float64(entry), ok && representable(entry)
	}
	u[n] = float64(-whole)
	return residue, ok
}

// points writes to xs the point of each n coefficients.
func (e *engine) points(xs, coefficients []float64) fault {
	for i, w := range coefficients {
		if !(math.Abs(w) <= maxCoefficient) || w != math.Trunc(w) {
			return faultValue.at(i)
		}
	}
	n, u := e.size-1, e.work[:e.size]
	for v := range len(coefficients) / n {
		var ok bool
		if e.residues[0], ok = e.fromCoefficients(u, coefficients[v*n:][:n]); !ok {
			return faultCoefficient.at(v)
		}
		e.present(xs[v*e.width:][:e.width], u, e.residues)
	}
	return noFault
}
