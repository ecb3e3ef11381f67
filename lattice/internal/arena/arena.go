// Package arena carves slices out of one block of memory that the caller owns.
// It is how the library gets scratch space where there is no allocator.
//
// A function takes every slice it needs and then asks whether the arena is
// [Arena.Short]. If so it gives up, and its caller tries again with
// [Arena.Used] bytes.
package arena

import "unsafe"

// alignment suits the widest element, a 128-bit SIMD vector.
const alignment = 16

// Arena is a bump allocator. The zero value is empty, and only measures.
type Arena struct {
	base       unsafe.Pointer
	size, used int
}

// Over returns an arena over the size bytes at base.
func Over(base unsafe.Pointer, size int) Arena {
	return Arena{base: base, size: size}
}

// Take returns n elements with arbitrary contents, or nil if the arena is
// short. The garbage collector does not scan them, so T must hold no pointers.
func Take[T any](a *Arena, n int) []T {
	untyped := a.take(n, int(unsafe.Sizeof(*new(T))))
	return *(*[]T)(unsafe.Pointer(&untyped))
}

// take returns a slice with the address and the length of n elements. It stays a
// call, because copies of it would add a kilobyte to the module.
//
//go:noinline
func (a *Arena) take(n, size int) []byte {
	start := a.used
	a.used += (n*size + alignment - 1) &^ (alignment - 1)
	if a.used > a.size {
		return nil
	}
	return unsafe.Slice((*byte)(unsafe.Add(a.base, start)), n)
}

// Short reports whether more was asked of the arena than it holds.
func (a *Arena) Short() bool { return a.used > a.size }

// Used returns the number of bytes asked of the arena so far.
func (a *Arena) Used() int { return a.used }
