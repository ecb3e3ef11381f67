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
		sum := last + last // the loops add it once with its old sign
		i := 0
		for ; i+4 <= n; i += 4 {
			to, from := (*[4]float64)(dst[i:i+4]), (*[4]float64)(ys[i:i+4])
			p, q, r, s := from[0], from[1], from[2], from[3]
			to[0], to[1], to[2], to[3] = p, q, r, s
			sum += (p + q) + (r + s)
		}
		for ; i < n; i++ {
			dst[i], sum = ys[i], sum+ys[i]
		}
		dst[n-1], dst[n] = last, c*sum
	}
}

// present converts points in the integral form, us and residues, into the caller's xs.
func (f *frame) present(xs, us []float64, residues []int32) {
	size, width, scale := f.size, f.width, f.scale
	// Intrinsic points lose residue/N − c·x_N, written so as to be exact when √N is 2 or 3.
	root := f.root * float64(size-width)
	divisor := float64(size) - root
	for v := 0; len(xs) > 0; v, xs, us = v+1, xs[width:], us[size:] {
		mean := (float64(residues[v]) - float64(us[size-1]*root)) / divisor
		i := 0
		for ; i+4 <= width; i += 4 {
			x, u := (*[4]float64)(xs[i:i+4]), (*[4]float64)(us[i:i+4])
			x[0], x[1], x[2], x[3] = (u[0]-mean)*scale, (u[1]-mean)*scale, (u[2]-mean)*scale, (u[3]-mean)*scale
		}
		for ; i < width; i++ {
			xs[i] = (us[i] - mean) * scale
		}
		if width < size {
			xs[width-1] = (mean - us[width-1]) * scale
		}
	}
}
