//go:build !(go1.27 && goexperiment.simd && wasm)

package rotation

// flipSignsSIMD always returns false, so that flipSigns does the work.
func flipSignsSIMD([]float64, uint64, uint32) bool { return false }
