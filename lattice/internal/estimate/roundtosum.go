// Package estimate solves three problems that reduce to finding a nearest lattice point: rounding
// to a sum, the circular mean, and the period of sparse events.
package estimate

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/paper"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// RoundToSum replaces values by the nearest integers that add up to total. That is Algorithm 4,
// in a coset of A_n. If total is NaN, it uses the values' own sum, rounded.
func RoundToSum(values []float64, total float64, a *arena.Arena) fault.Fault {
	size := len(values)
	if f := floats.Check(values, 1, engine.MaxCoordinate); f.Failed() || size == 0 {
		return f
	}
	var p paper.Decoder
	if p.Init(size, size, paper.AnLinear, a); a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	var sum int64
	if math.IsNaN(total) {
		sum = roundedSum(values)
	} else {
		sum = int64(total)
	}
	p.DecodeCoset(values, sum)
	return fault.Fault{}
}

// roundedSum rounds halves up. A sum within the decoder's precision of a half counts as one,
// so that 0.15 + 0.35 rounds as it would in decimal.
func roundedSum(values []float64) int64 {
	var integers int64
	var fractions float64
	for _, v := range values {
		whole := math.RoundToEven(v)
		integers += int64(whole)
		fractions += v - whole
	}
	return integers + int64(math.Floor(fractions+(0.5+0.5/sweep.One)))
}
