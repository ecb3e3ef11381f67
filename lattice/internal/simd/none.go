//go:build !(go1.27 && goexperiment.simd && (wasm || amd64 || arm64))

package simd

// Supported reports whether this build, on this processor, can run SIMD code.
func Supported() bool { return false }
