// Package raw reads and writes slices through pointers, for the inner loops of package fast and
// its kernels. Bounds checks would be most of those loops' work. Their callers slice first, so
// that the bounds are checked once.
package raw

import "unsafe"

// Start returns the address of s[0].
func Start[T any](s []T) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(s)) }

// At returns the T that lies offset bytes after p.
func At[T any](p unsafe.Pointer, offset int) *T { return (*T)(unsafe.Add(p, offset)) }
