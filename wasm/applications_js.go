package main

import (
	"unsafe"

	"github.com/coxeter-lattice/coxeter/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice"
)

// These exports keep no state. They take their scratch from the room bytes at scratch.

//go:wasmexport roundToSum
func RoundToSum(scratch unsafe.Pointer, room int32, values *float64, length int32, total float64) float64 {
	a := arena.Over(scratch, int(room))
	return withNeeds((*lattice.Module)(nil).RoundToSum(&a, floats(values, length), total), &a)
}

//go:wasmexport circularMean
func CircularMean(scratch unsafe.Pointer, room int32, mean, values *float64, length int32, period float64) float64 {
	a := arena.Over(scratch, int(room))
	return withNeeds((*lattice.Module)(nil).CircularMean(&a, mean, floats(values, length), period), &a)
}

//go:wasmexport estimatePeriod
func EstimatePeriod(scratch unsafe.Pointer, room int32, line *[2]float64, times *float64, length int32, least, most float64) float64 {
	a := arena.Over(scratch, int(room))
	return withNeeds((*lattice.Module)(nil).EstimatePeriod(&a, line, floats(times, length), least, most), &a)
}

//go:wasmexport quantize
func Quantize(scratch unsafe.Pointer, room int32, data *byte, values *float64, capacity, length, n, m, bits int32) float64 {
	a := arena.Over(scratch, int(room))
	status := (*lattice.Module)(nil).Quantize(&a, bytes(data, capacity), floats(values, capacity), int(length), int(n), int(m), int(bits))
	return withNeeds(status, &a)
}

//go:wasmexport inspect
func Inspect(start *byte, length int32, size float64) float64 {
	return float64((*lattice.Module)(nil).Inspect(bytes(start, length), int(size)))
}

//go:wasmexport dequantize
func Dequantize(scratch unsafe.Pointer, room int32, values *float64, capacity int32, data *byte, size int32) float64 {
	a := arena.Over(scratch, int(room))
	return withNeeds((*lattice.Module)(nil).Dequantize(&a, floats(values, capacity), bytes(data, size)), &a)
}
