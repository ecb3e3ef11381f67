// Package simd hides what differs between the SIMD instructions of WebAssembly, amd64 and arm64, so that
// one source serves all three. It needs Go 1.27 with GOEXPERIMENT=simd; in other builds it has only [Supported].
//
// In the comments, a and b are vectors, and a₀ is the first lane of a.
package simd
