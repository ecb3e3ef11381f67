package testkit

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

// SameBits tells 0 from −0, and finds a NaN equal to itself.
func SameBits(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(p, q float64) bool { return math.Float64bits(p) == math.Float64bits(q) })
}

// RequireSameBits stops the test unless [SameBits].
func RequireSameBits(t testing.TB, want, got []float64, context ...any) {
	t.Helper()
	if !SameBits(want, got) {
		require.Fail(t, fmt.Sprintf("want %.60v\n got %.60v", want[:min(len(want), 40)], got[:min(len(got), 40)]), context...)
	}
}

// Run gives work the scratch memory that it asks for, and stops the test at a fault.
func Run(t testing.TB, work func(*arena.Arena) fault.Fault) {
	t.Helper()
	a := new(arena.Arena)
	f := work(a)
	for f.Cause == fault.Memory {
		a = Arena(a.Used())
		f = work(a)
	}
	require.Zero(t, f)
}

// Junk is a word that is neither zero nor a valid address. As a float64 it is NaN.
const Junk = 0x7ff5a5a5a5a5a5a5

// Arena returns size bytes that are not zero, as the module's are not.
func Arena(size int) *arena.Arena {
	a := arena.Over(unsafe.Pointer(&slices.Repeat([]uint64{Junk}, size/8+1)[0]), size)
	return &a
}

// Unscale returns the bits that the package promises for the point scaled/N:
// the nearest integers, less their mean.
func Unscale(scaled []int64) []float64 {
	size := int64(len(scaled))
	residue := ((-scaled[0])%size + size) % size
	if 2*residue > size {
		residue -= size
	}
	x := make([]float64, size)
	for i, s := range scaled {
		x[i] = float64((s+residue)/size) - float64(residue)/float64(size)
	}
	return x
}
