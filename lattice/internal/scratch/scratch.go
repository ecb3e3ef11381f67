// Package scratch gives the internal packages their scratch memory from Go's heap. The Go API
// uses it. In the WebAssembly module, js/src/wasm/memory.ts does the same job.
package scratch

import (
	"sync"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

// Work takes what it needs from an arena, and returns fault.Memory if that was too small.
type Work func(*arena.Arena) fault.Fault

// Filler is what every word of new scratch memory holds. Tests set it to junk, since in the module that memory is not zeros.
var Filler uint64

// Words returns new scratch memory.
func Words(count int) []uint64 {
	words := make([]uint64, count)
	if Filler != 0 {
		reset(words)
	}
	return words
}

func reset(words []uint64) {
	if Filler == 0 {
		clear(words)
		return
	}
	for i := range words {
		words[i] = Filler
	}
}

// Run calls work with an empty arena, to learn how much memory it needs. It then calls work again
// with larger arenas, until one is large enough. The caller may keep what work took.
func Run(work Work) fault.Fault { return new(buffer).run(work) }

var buffers = sync.Pool{New: func() any { return new(buffer) }}

// Borrow is Run in memory that later calls use again, so nothing may keep what work took.
func Borrow(work Work) fault.Fault {
	b := buffers.Get().(*buffer)
	f := b.run(work)
	// Storing a pointer shows the garbage collector the old value, which must not look like a bad pointer.
	reset(b.words[:min(b.arena.Used()/8, len(b.words))])
	buffers.Put(b)
	return f
}

type buffer struct {
	words []uint64
	arena arena.Arena
}

func (b *buffer) run(work Work) fault.Fault {
	for {
		// One spare word keeps a pointer to the very end inside the allocation.
		b.arena = arena.Over(unsafe.Pointer(unsafe.SliceData(b.words)), 8*max(0, len(b.words)-1))
		if f := work(&b.arena); f.Cause != fault.Memory {
			return f
		}
		b.words = Words(b.arena.Used()/8 + 1)
	}
}
