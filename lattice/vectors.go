package lattice

// Small floating-point helpers that give the same bits on every platform.

func dot(a, b []float64) (sum float64) {
	for i, v := range a {
		sum += float64(v * b[i])
	}
	return sum
}

func squaredDistance(x, y []float64) (sum float64) {
	for i, v := range x {
		sum += float64((y[i] - v) * (y[i] - v))
	}
	return sum
}

// centre subtracts from values their mean, which it returns.
func centre(values []float64) (mean float64) {
	for _, v := range values {
		mean += v
	}
	mean /= float64(len(values))
	for i := range values {
		values[i] -= mean
	}
	return mean
}

func multiply(values []float64, factor float64) {
	for i := range values {
		values[i] *= factor
	}
}

// clamp avoids min and max, which on floats call into the runtime in WebAssembly.
func clamp(v, low, high float64) float64 {
	if v < low {
		return low
	}
	if v > high {
		return high
	}
	return v
}

// timesPower returns factor·baseⁿ by squaring, because math.Pow differs between platforms.
func timesPower(factor, base float64, n int) float64 {
	for ; n > 0; n, base = n/2, base*base {
		if n%2 == 1 {
			factor *= base
		}
	}
	return factor
}
