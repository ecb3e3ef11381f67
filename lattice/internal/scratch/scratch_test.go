package scratch

import (
	"sync"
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

func TestNewAndReusedMemoryHoldsTheFiller(t *testing.T) {
	Filler = 7
	defer func() { Filler = 0 }()
	buffers = sync.Pool{New: buffers.New}
	for _, run := range []func(Work) fault.Fault{Run, Borrow, Borrow} {
		run(func(a *arena.Arena) fault.Fault {
			words := arena.Take[uint64](a, 2)
			if a.Exhausted() {
				return fault.Fault{Cause: fault.Memory}
			}
			assert.Equal(t, []uint64{7, 7}, words)
			clear(words)
			return fault.Fault{}
		})
	}
	buffers = sync.Pool{New: buffers.New}
}
