package lattice

import "github.com/coxeter-lattice/coxeter/internal/arena"

// These methods of Module need no Configure, and take their scratch from a.

// RoundToSum is [RoundToSum] in place, or [RoundKeepingSum] if total is NaN.
func (*Module) RoundToSum(a *arena.Arena, values []float64, total float64) int64 {
	return int64(roundToSum(values, total, a))
}

// CircularMean is [CircularMean].
func (*Module) CircularMean(a *arena.Arena, mean *float64, values []float64, period float64) int64 {
	return int64(circularMean(mean, values, period, a))
}

// EstimatePeriod is [EstimatePeriod]. It writes the period and the phase to line,
// and the indices over times.
func (*Module) EstimatePeriod(a *arena.Arena, line *[2]float64, times []float64, minPeriod, maxPeriod float64) int64 {
	return int64(estimatePeriod(line, times, times, minPeriod, maxPeriod, a))
}

// Quantize is [Quantize] of the first length of values. Both slices must have room
// for the padding. On success the fault's index is the number of bytes written.
func (*Module) Quantize(a *arena.Arena, data []byte, values []float64, length, n, m, bits int) int64 {
	h := header{Lattice: Lattice{n, m}, bits: bits, length: length}
	if f := quantize(data[:h.size()], values[:h.padded()], &h, a); f != noFault {
		return int64(f)
	}
	return int64(noFault.at(h.size()))
}

// Inspect checks the header of size quantised bytes. On success the fault's index
// is the vector's length.
func (*Module) Inspect(start []byte, size int) int64 {
	var h header
	if f := h.read(start, size); f != noFault {
		return int64(f)
	}
	return int64(noFault.at(h.length))
}

// Dequantize is [Dequantize]. values must have room for the padding.
func (*Module) Dequantize(a *arena.Arena, values []float64, data []byte) int64 {
	var h header
	if f := h.read(data, len(data)); f != noFault {
		return int64(f)
	}
	return int64(dequantize(values[:h.padded()], data, &h, a))
}
