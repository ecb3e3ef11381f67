//go:build !(go1.27 && goexperiment.simd && (wasm || amd64 || arm64))

package index

import "unsafe"

// In this build simd.Supported is false, so nothing calls these.

func (*codebook) sumWordsSIMD(unsafe.Pointer, int, []block16) int64 { return 0 }
func (*centreQuery) screenSIMD(*[pageSlots]float64, unsafe.Pointer, *pageTails, bool) float64 {
	return 0
}
