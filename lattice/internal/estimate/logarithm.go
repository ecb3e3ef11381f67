package estimate

import "math"

// logarithm returns the natural logarithm of a positive, normal number, to within 1e-9.
// Unlike math.Log, it gives the same bits on every platform.
func logarithm(v float64) float64 {
	bits := math.Float64bits(v)
	mantissa := math.Float64frombits(bits&(1<<52-1) | 1023<<52)
	z := (mantissa - 1) / (mantissa + 1)
	series := 0.0
	for odd := 17.0; odd > 0; odd -= 2 {
		series = float64(series*z*z) + 2/odd
	}
	return float64(float64(int64(bits>>52)-1023)*math.Ln2) + float64(series*z)
}

// logFactorial returns log(n!) by Stirling's series, to within 0.003.
func logFactorial(n float64) float64 {
	const halfLogTwoPi = 0.9189385332046727
	z := n + 1
	return float64((z-0.5)*logarithm(z)) - z + halfLogTwoPi + 1/(12*z)
}

// logChoose returns the logarithm of the number of ways to choose k things from n.
func logChoose(n, k float64) float64 { return logFactorial(n) - logFactorial(k) - logFactorial(n-k) }
