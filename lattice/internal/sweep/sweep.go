// Package sweep is the exact fixed-point arithmetic that every decoder shares. It is the
// reason that all algorithms agree bit for bit.
//
// The paper's candidates are the roundings of y + λ·1 as λ sweeps an interval of length 1.
// Here the sweep starts just before the first coordinate rounds up. A coordinate's gap is how
// much further λ must go until that coordinate rounds up too; the paper calls it 1/2 − z.
// Candidate k, for k = 1…N, has the k smallest gaps rounded up. Among equal gaps the lower
// index goes first.
//
// For example, y = (5.4, 5.3, 4.6) starts from u = (5, 5, 5) and has the gaps (0, 0.1, 0.8).
// Its candidates are (6, 5, 5), (6, 6, 5) and (6, 6, 6).
//
// This starting point settles ties at no cost. The first coordinate of candidate k, once
// projected, is a constant minus k/N. So among equally distant candidates, the one with the
// least k is the lexicographically greatest.
package sweep

import "math"

const (
	// Bits is the number of binary places that are kept of a fractional part.
	Bits = 32
	// One is 1 in fixed point.
	One = 1 << Bits
	// GridBias is a float64 whose last place is worth 1/One. Adding it to a small number rounds
	// the number to a multiple of 1/One, and leaves that multiple in the low bits of the sum.
	GridBias = 1.25 * (1 << (52 - Bits))
)

// Fixed returns y in fixed point, plus a constant that cancels in differences. It needs |y| < 2^18.
func Fixed(y float64) int64 { return int64(math.Float64bits(y + GridBias)) }

// Split writes the integers u that the sweep starts from, and the gap of each
// coordinate. It returns Σu. u may be y.
func Split(u []float64, gaps []uint32, y []float64) (sum int64) {
	u = u[:len(y)]
	gaps = gaps[:len(y)]
	first := Fixed(y[0] - math.RoundToEven(y[0]))
	for i, v := range y {
		whole := math.RoundToEven(v)
		// The fraction of this difference is the gap. Its integer part corrects the rounding.
		difference := first - Fixed(v-whole)
		start := int64(whole) - difference>>Bits
		u[i] = float64(start)
		gaps[i] = uint32(difference)
		sum += start
	}
	return sum
}

// Candidate is the paper's α = Σz and β = Σz² for one candidate, in fixed point. Its squared
// distance is d = β − α²/N. Beta leaves out a term that all candidates share.
type Candidate struct{ Alpha, Beta int64 }

// NewCandidate returns candidate k of a vector of size coordinates, given the sum of all
// the gaps and the sum of the k smallest.
func NewCandidate(k, size int, gapSum, prefixSum int64) Candidate {
	return Candidate{Alpha: int64(size-2*k)*(One/2) - gapSum, Beta: 2 * prefixSum}
}

// Compare returns a number with the exact sign of d(c) − d(other).
func (c Candidate) Compare(other Candidate, size int) int64 {
	// N·(d(c) − d(other)) = N·(β − β′) − (α − α′)(α + α′), where α − α′ is an integer.
	betaDifference := c.Beta - other.Beta
	alphaDifference := (c.Alpha - other.Alpha) >> Bits
	alphaSum := c.Alpha + other.Alpha
	// The products can reach 2^78. The floating-point estimate errs by less than 2^27, so it has
	// the right sign when it is large. When it is small, the overflows in int64 cancel.
	estimate := float64(size)*float64(betaDifference) - float64(alphaDifference)*float64(alphaSum)
	if math.Abs(estimate) > 1<<60 {
		return int64(math.Float64bits(estimate))
	}
	return int64(size)*betaDifference - alphaDifference*alphaSum
}

// Excess returns d(c) − d(nearer) as a rounded float64. It is exactly 0 for a tie.
func (c Candidate) Excess(nearer Candidate, size int) float64 {
	if c.Compare(nearer, size) == 0 {
		return 0
	}
	alphaSquares := float64(float64((c.Alpha-nearer.Alpha)>>Bits) * float64(c.Alpha+nearer.Alpha))
	return math.Abs(float64(c.Beta-nearer.Beta)-alphaSquares/float64(size)) / One
}

// Reduce writes sum as whole·size + residue, with −size/2 < residue ≤ size/2.
//
// Adding a constant to every uᵢ leaves the projected point the same. Subtracting whole picks
// the u with the smallest sum, which keeps uᵢ − residue/N within an ulp of its true value.
func Reduce(sum int64, size int) (whole int64, residue int32) {
	divisor := int64(size)
	whole = sum / divisor
	remainder := sum - whole*divisor
	// Each shift gives −1 if the remainder is out of range on that side. Branches would be mispredicted.
	step := (2*remainder+divisor-1)>>63 - (divisor-2*remainder)>>63
	return whole + step, int32(remainder - step*divisor)
}

// Mod returns the non-negative remainder of sum divided by m.
func Mod(sum int64, m int) int {
	remainder := int(sum % int64(m))
	if remainder < 0 {
		remainder += m
	}
	return remainder
}

// Form says how a decoder writes a point.
type Form bool

const (
	// Projected is the point itself: x = u − mean(u).
	Projected Form = true
	// Integral is the integer vector u whose sum is the residue of [Reduce].
	Integral Form = false
)

// Divisor returns the d for which uᵢ − residue/d is a coordinate in this form.
func (f Form) Divisor(size int) float64 {
	if f == Projected {
		return float64(size)
	}
	return math.Inf(1)
}

// ToForm rewrites the integers u, which add up to sum, in the given form. It returns their residue.
func ToForm(u []float64, sum int64, form Form) int32 {
	whole, residue := Reduce(sum, len(u))
	shift := float64(whole)
	mean := float64(residue) / form.Divisor(len(u))
	for i, v := range u {
		u[i] = v - shift - mean
	}
	return residue
}
