package lattice

import (
	"fmt"
	"sync/atomic"
)

// NearestPoint returns the point of A_{n/m} nearest to y, which has n+1
// coordinates, each finite and at most 1e12 in size. It allocates only its result.
func NearestPoint(y []float64, n, m int, algo Algorithm) ([]float64, error) {
	d, err := recentDecoder(n, m, algo)
	if err != nil {
		return nil, err
	}
	if len(y) == n {
		hint := fmt.Sprintf("; for vectors of %d, use a Decoder with Coordinates set to %s", n, shortCoordinates(n))
		return nil, d.lengthError("y must have", n, hint)
	}
	x := make([]float64, len(y))
	if err := d.Nearest(x, y); err != nil {
		return nil, err
	}
	return x, nil
}

type recentEntry struct {
	decoder *Decoder
	algo    Algorithm
}

// recent has the decoders of the latest calls. Each is small, since the garbage collector empties its pool.
var recent [256]atomic.Pointer[recentEntry]

func recentDecoder(n, m int, algo Algorithm) (*Decoder, error) {
	const goldenRatio = 0x9e3779b9
	slot := &recent[((uint32(n)*goldenRatio+uint32(m))*goldenRatio+uint32(len(algo)))*goldenRatio>>24]
	if entry := slot.Load(); entry != nil && entry.decoder.geometry.Dim == n && entry.decoder.geometry.M == m && entry.algo == algo {
		return entry.decoder, nil
	}
	d, err := NewDecoder(Lattice{n, m}, Options{Algorithm: algo})
	if err == nil {
		slot.Store(&recentEntry{d, algo})
	}
	return d, err
}
