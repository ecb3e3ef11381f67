package lattice

import (
	"fmt"
	"math"
	"slices"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/estimate"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/scratch"
)

// RoundToSum returns the integers nearest to values that add up to total. Of
// values with equal fractional parts, the earlier is rounded up first.
//
// There may be up to 4,194,304 values, each finite and at most 1e12 in size, and
// total must be below 2^53 in size.
func RoundToSum(values []float64, total int64) ([]int64, error) {
	if total < -engine.MaxCoefficient || total > engine.MaxCoefficient {
		return nil, fmt.Errorf("%w: total must be below 2^53 in size, not %d", ErrArgument, total)
	}
	if len(values) == 0 && total != 0 {
		return nil, fmt.Errorf("%w: values is empty, so it cannot add up to %d", ErrLength, total)
	}
	return roundedCopy(values, float64(total))
}

// RoundKeepingSum is [RoundToSum] with the values' own sum as the total, rounded
// with halves up. Each result is then the floor or the ceiling of its value.
func RoundKeepingSum(values []float64) ([]int64, error) { return roundedCopy(values, math.NaN()) }

func roundedCopy(values []float64, total float64) ([]int64, error) {
	if err := checkCount("values", len(values), 0, engine.MaxSize); err != nil {
		return nil, err
	}
	rounded := slices.Clone(values)
	if f := scratch.Borrow(func(a *arena.Arena) fault.Fault { return estimate.RoundToSum(rounded, total, a) }); f.Failed() {
		return nil, valueError("values", values, f.Index, "1e12 in size")
	}
	return convert[int64](rounded), nil
}
