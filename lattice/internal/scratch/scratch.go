// Package scratch gives the internal packages their scratch memory from Go's heap. The Go API and
// the tests use it. In the WebAssembly module, js/src/wasm/memory.ts does the same job.
package scratch

import (
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

// Run calls work with an empty arena, to learn how much memory it needs. It then calls work again
// with larger arenas, until one is large enough.
func Run(work func(*arena.Arena) fault.Fault) fault.Fault {
	var a arena.Arena
	f := work(&a)
	for f.Cause == fault.Memory {
		// One spare word keeps a pointer to the very end inside the allocation.
		a = arena.Over(unsafe.Pointer(&make([]uint64, a.Used()/8+1)[0]), a.Used())
		f = work(&a)
	}
	return f
}
