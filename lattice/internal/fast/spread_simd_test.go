//go:build go1.27 && goexperiment.simd && (wasm || amd64 || arm64)

package fast

import (
	"math/bits"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"
)

// A network that sorts every list of zeros and ones sorts every list.
func TestSortSixteen(t *testing.T) {
	if !supported() {
		t.Skip("this processor lacks the SIMD instructions")
	}
	rows := new([4]row)
	gaps := (*[16]uint32)(unsafe.Pointer(rows))
	for ones := range 1 << 16 {
		for i := range gaps {
			gaps[i] = uint32(ones >> i & 1)
		}
		sortSixteen(rows)
		var sums [16]int64
		sumQuarters(sums[:], rows[:])
		zeros := 16 - bits.OnesCount(uint(ones))
		if zeros > 0 && sums[zeros-1] != 0 || sums[15] != int64(16-zeros) {
			require.Failf(t, "not sorted", "%016b gives %v", ones, sums)
		}
	}
}
