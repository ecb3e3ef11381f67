package scratch

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

func TestBorrowedMemoryIsReusedAndStartsAsZeros(t *testing.T) {
	retries := 0
	for i := range 100 {
		count := []int{10, 1000, 1, 999}[i%4]
		Borrow(func(a *arena.Arena) fault.Fault {
			words := arena.Take[int64](a, count)
			if a.Exhausted() {
				retries++
				return fault.Fault{Cause: fault.Memory}
			}
			assert.Equal(t, make([]int64, count), words)
			for j := range words {
				words[j] = -1
			}
			return fault.Fault{}
		})
	}
	// A pool may drop a buffer at any time, and under the race detector it often does.
	assert.Less(t, retries, 75)
}
