package lattice

import (
	"fmt"
	"math"
	"slices"

	"github.com/coxeter-lattice/coxeter/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// RoundToSum returns the integers nearest to values that add up to total. Of
// values with equal fractional parts, the earlier is rounded up first.
//
// There may be up to 4,194,304 values, each finite and at most 1e12 in size, and
// total must be below 2^53 in size.
func RoundToSum(values []float64, total int64) ([]int64, error) {
	if !representable(total) {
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
	if err := checkCount("values", len(values), 0, maxSize); err != nil {
		return nil, err
	}
	rounded := slices.Clone(values)
	if f := withScratch(func(a *arena.Arena) fault { return roundToSum(rounded, total, a) }); f != noFault {
		return nil, valueError("values", values, f.index(), "1e12 in size")
	}
	integers := make([]int64, len(values))
	for i, v := range rounded {
		integers[i] = int64(v)
	}
	return integers, nil
}

// roundToSum decodes values, in place, in the coset of A_n whose sum is total.
// That is Algorithm 4. A total of NaN asks for the values' own.
func roundToSum(values []float64, total float64, a *arena.Arena) fault {
	size := len(values)
	if f := checkValues(values, 1, maxCoordinate); f != noFault || size == 0 {
		return f
	}
	var p paper
	if p.init(size, size, methodAnLinear, a); a.Short() {
		return faultMemory
	}
	var sum int64
	if math.IsNaN(total) {
		sum = ownTotal(values)
	} else {
		sum = int64(total)
	}
	excess := sweep.Split(values, p.gaps, values) - sum
	k := p.anLinear(excess)
	p.roundUp(values, k)
	each := (excess + int64(k)) / int64(size)
	for i, u := range values {
		values[i] = float64(int64(u) - each)
	}
	return noFault
}

// ownTotal returns the sum of values, rounded. A sum that is a half on the
// decoder's grid rounds up, so that 0.15 + 0.35 does as it would in decimal.
func ownTotal(values []float64) int64 {
	var wholes int64
	var fractions float64
	for _, v := range values {
		whole := math.RoundToEven(v)
		wholes += int64(whole)
		fractions += v - whole
	}
	return wholes + int64(math.Floor(fractions+(0.5+0.5/sweep.One)))
}
