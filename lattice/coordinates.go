package lattice

import (
	"math"
)

// Coordinates says how vectors are written.
type Coordinates int

const (
	// Embedded vectors have n+1 coordinates, as in the paper. Points sum to zero.
	Embedded Coordinates = iota
	// Intrinsic vectors have n coordinates. With N = n+1 and c = 1/(√N − 1), the
	// embedded point x becomes vᵢ = xᵢ + c·x_N for i = 1…n, with v_n then
	// negated. That keeps distances, and turns A_{8/3} into exactly the usual E8
	// and A_3 into D3.
	Intrinsic
)

// The limits on a scale keep every scaled point, and its squared distance, finite and normal.
const minScale, maxScale = 1e-100, 1e100

func validScale(scale float64) bool { return scale >= minScale && scale <= maxScale }

// frame converts between the caller's vectors and embedded ones at unit scale.
type frame struct {
	size, width int // N, and the length of the caller's vectors
	scale       float64
	root        float64 // √N
}

func newFrame(size int, intrinsic bool, scale float64) frame {
	f := frame{size: size, width: size, scale: scale, root: math.Sqrt(float64(size))}
	if intrinsic {
		f.width--
	}
	return f
}

// plain reports whether there is nothing to convert.
func (f *frame) plain() bool { return f.width == f.size && f.scale == 1 }

// embed converts the caller's vectors ys into dst.
func (f *frame) embed(dst, ys []float64) {
	if f.scale != 1 {
		// Intrinsic vectors spread out from here, so they start at the far end.
		scaled := dst[len(dst)-len(ys):]
		for i, v := range ys {
			scaled[i] = v / f.scale
		}
		ys = scaled
	}
	if f.width == f.size {
		return
	}
	n, c := f.width, 1/(f.root-1)
	for ; len(ys) > 0; dst, ys = dst[n+1:], ys[n:] {
		last := -ys[n-1]
		sum := last
		for i, v := range ys[:n-1] {
			dst[i] = v
			sum += v
		}
		dst[n-1], dst[n] = last, c*sum
	}
}

// present converts points in the integral form, us and residues, into the caller's xs.
func (f *frame) present(xs, us []float64, residues []int32) {
	size, width, scale := f.size, f.width, f.scale
	for v := 0; len(xs) > 0; v, xs, us = v+1, xs[width:], us[size:] {
		residue := float64(residues[v])
		mean := residue / float64(size)
		if width < size {
			// The same as residue/N − c·x_N, but exact when √N is 2 or 3.
			mean = (residue - float64(us[width]*f.root)) / (float64(size) - f.root)
		}
		for i, u := range us[:width] {
			xs[i] = (u - mean) * scale
		}
		if width < size {
			xs[width-1] = (mean - us[width-1]) * scale
		}
	}
}
