// Package raw reads and writes memory through pointers, for inner loops in which bounds checks would be most of
// the work. Their callers slice first, so that the bounds are checked once.
package raw

import "unsafe"

// Start returns the address of s[0].
func Start[T any](s []T) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(s)) }

// At returns the T that lies offset bytes after p.
func At[T any](p unsafe.Pointer, offset int) *T { return (*T)(unsafe.Add(p, offset)) }

// Slice is unsafe.Slice, without its call to the runtime to check for overflow.
func Slice[T any](start unsafe.Pointer, length int) []T {
	header := struct {
		start            unsafe.Pointer
		length, capacity int
	}{start, length, length}
	return *(*[]T)(unsafe.Pointer(&header))
}
