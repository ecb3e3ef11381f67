package exports

import (
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/estimate"
)

// roundToSum works in place. A total of NaN asks for the values' own.
//
//go:wasmexport roundToSum
func roundToSum(scratch unsafe.Pointer, room int32, values *float64, length int32, total float64) float64 {
	a := arena.Over(scratch, int(room))
	return withNeeds(estimate.RoundToSum(floats(values, length), total, &a), &a)
}

//go:wasmexport circularMean
func circularMean(scratch unsafe.Pointer, room int32, mean, values *float64, length int32, period float64) float64 {
	a := arena.Over(scratch, int(room))
	return withNeeds(estimate.CircularMean(mean, floats(values, length), period, &a), &a)
}

// estimatePeriod writes the indices over times.
//
//go:wasmexport estimatePeriod
func estimatePeriod(scratch unsafe.Pointer, room int32, found unsafe.Pointer, times, outliers *float64, length int32, least, most float64) float64 {
	a, events := arena.Over(scratch, int(room)), floats(times, length)
	return withNeeds(estimate.Period((*estimate.Rhythm)(found), events, floats(outliers, length), events, least, most, &a), &a)
}
