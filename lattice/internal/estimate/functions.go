package estimate

// This file has elementary functions. Unlike those of package math, they give the same bits on every platform.

import "math"

// logarithm returns the natural logarithm of a positive, normal number, to within 1e-9.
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

// logOfZero is a logarithm whose number is too small to matter, and counts as 0.
const logOfZero = -700

// exponential returns eˣ, for x from logOfZero to 0.
func exponential(x float64) float64 {
	if x <= logOfZero {
		return 0
	}
	twos := math.RoundToEven(x / math.Ln2)
	x -= float64(twos * math.Ln2)
	series := 1.0
	for n := 10.0; n > 0; n-- {
		series = 1 + float64(series*x/n)
	}
	return series * math.Float64frombits(uint64(int64(twos)+1023)<<52)
}

// unitVector returns the cosine and the sine of an angle of at most half a turn, to within 1e-9.
func unitVector(turns float64) (cos, sin float64) {
	// Taylor's series converges quickly for half the angle.
	half := math.Pi * turns
	square := half * half
	cos = 1
	sin = 1
	for n := 14.0; n > 0; n -= 2 {
		cos = 1 - float64(cos*(square/(n*(n-1))))
		sin = 1 - float64(sin*(square/(n*(n+1))))
	}
	sin *= half
	return float64(cos*cos) - float64(sin*sin), float64(2 * sin * cos)
}

// halfTurnsTo returns the size of a unit vector's angle, from 0 to 1, to within 1e-6 of itself.
func halfTurnsTo(cos, sin float64) float64 {
	// The arctangent's series converges quickly for a quarter of the angle, once the vector is mirrored to the right.
	tan := math.Abs(sin) / (1 + math.Abs(cos))
	tan /= 1 + math.Sqrt(1+float64(tan*tan))
	series := 0.0
	for odd := 15.0; odd > 0; odd -= 2 {
		series = 1/odd - float64(series*tan*tan)
	}
	folded := float64(series * tan * (4 / math.Pi))
	if cos < 0 {
		return 1 - folded
	}
	return folded
}
