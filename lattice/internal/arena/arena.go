// Package arena is a bump allocator over memory that the caller owns. It is how the
// internal packages get scratch memory, since the WebAssembly module has no Go allocator.
//
// A function takes every slice that it needs, and then checks [Arena.Exhausted]. If the arena
// was too small the function returns fault.Memory, and its caller tries again with
// [Arena.Used] bytes.
package arena

import "unsafe"

// alignment suits the widest element, a 128-bit SIMD vector.
const alignment = 16

// Arena hands out consecutive parts of one buffer. The zero value has no buffer, and
// only counts the bytes that are asked for.
type Arena struct {
	base       unsafe.Pointer
	size, used int
}

// Over returns an arena over the size bytes at base.
func Over(base unsafe.Pointer, size int) Arena {
	return Arena{base: base, size: size}
}

// Take returns n elements with arbitrary contents, or nil if the arena is exhausted.
// The garbage collector does not scan them, so T must hold no pointers to other memory.
func Take[T any](a *Arena, n int) []T {
	untyped := a.take(n, int(unsafe.Sizeof(*new(T))))
	return *(*[]T)(unsafe.Pointer(&untyped))
}

// take returns a slice header with the address and the count of n elements. It is not
// inlined, because its copies would add a kilobyte to the module.
//
//go:noinline
func (a *Arena) take(n, size int) []byte {
	start := a.used
	a.used += (n*size + alignment - 1) &^ (alignment - 1)
	if a.used > a.size {
		return nil
	}
	// unsafe.Slice would call the runtime to check for overflow.
	header := struct {
		start            unsafe.Pointer
		length, capacity int
	}{unsafe.Add(a.base, start), n, n}
	return *(*[]byte)(unsafe.Pointer(&header))
}

// Exhausted reports whether more was asked of the arena than it holds.
func (a *Arena) Exhausted() bool { return a.used > a.size }

// Used returns the number of bytes asked of the arena so far.
func (a *Arena) Used() int { return a.used }
