package fast

import (
	"math"
	"math/bits"

	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// divider divides numbers in [0, 2^31) by a constant, using a multiplication and a shift.
type divider struct {
	factor int64
	shift  uint
}

func newDivider(divisor int) divider {
	shift := uint(31 + bits.Len(uint(divisor-1)))
	return divider{factor: (1<<shift + int64(divisor) - 1) / int64(divisor), shift: shift}
}

// Here and elsewhere, masking a shift count with 63 spares Go's test for larger counts.
func (d divider) quotient(x int64) int64 { return x * d.factor >> (d.shift & 63) }

// bit turns a condition into 0 or 1 without a branch.
func bit(condition bool) int64 {
	var b int64
	if condition {
		b = 1
	}
	return b
}

// A coordinate y is in range, |y| < 2^18, if sweep.Fixed(y) agrees with sweep.Fixed(0) in all but
// its low rangeBits. The loops OR together each coordinate's differences from sweep.Fixed(0), so
// that one test at the end covers every coordinate, and catches NaN and infinity too.
const (
	rangeBits  = 51
	rangeLimit = 1 << (rangeBits - sweep.Bits - 1)
)

func fixedZero() int64 { return int64(math.Float64bits(sweep.GridBias)) }

func inRange(differences int64) bool { return differences>>rangeBits == 0 }
