//go:build !(go1.27 && goexperiment.simd && (wasm || amd64 || arm64))

package kernel

// Decode is never called, because without SIMD Init reports that there is no kernel.
func (*Kernel) Decode(_, _, _ *float64, _ int) Verdict { return OutOfRange }

// DecodeSingle is never called either.
func (*Kernel) DecodeSingle(_, _ *float64) bool { return false }
