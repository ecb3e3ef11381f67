package engine

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

// Coordinates is a way to write vectors. Package lattice describes each.
type Coordinates int

// The ways. The numbers are codes in the WebAssembly module's interface.
const (
	Embedded Coordinates = iota
	Intrinsic
	Helmert
)

// The limits on a scale keep every scaled point, and its squared distance, finite and normal.
const (
	MinScale = 1e-100
	MaxScale = 1e100
)

// ValidScale reports whether scale is within the limits.
func ValidScale(scale float64) bool { return scale >= MinScale && scale <= MaxScale }

// Frame converts between the caller's vectors and embedded ones at unit scale.
type Frame struct {
	Lattice
	Width int // the length of the caller's vectors
	Scale float64
	root  float64 // √N

	helmert bool
	weights []float64 // of Helmert coordinates
}

// SetFrame makes f the frame of scale·l in the given coordinates.
func (f *Frame) SetFrame(l Lattice, coordinates Coordinates, scale float64) {
	f.Lattice, f.Width, f.Scale, f.root, f.helmert = l, l.N, scale, math.Sqrt(float64(l.Size())), coordinates == Helmert
	if coordinates == Embedded {
		f.Width++
	}
}

// plain reports whether there is nothing to convert.
func (f *Frame) plain() bool { return f.Width == f.Size() && f.Scale == 1 }

// Embed converts the caller's vectors ys into dst.
func (f *Frame) Embed(dst, ys []float64) {
	if f.Scale != 1 {
		// Vectors of n spread out from here, so they start at the far end.
		scaled := dst[len(dst)-len(ys):]
		i, scales := 0, floats.Both(f.Scale)
		for ; i+2 <= len(ys); i += 2 {
			*floats.PairAt(scaled, i) = floats.PairAt(ys, i).Div(scales)
		}
		if i < len(ys) {
			scaled[i] = ys[i] / f.Scale
		}
		ys = scaled
	}
	if f.Width == f.Size() {
		return
	}
	if f.helmert {
		embedHelmert(dst, ys, f.weights)
		return
	}
	n, c := f.Width, 1/(f.root-1)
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

// Present converts points in the integral form, us and residues, into the caller's xs.
func (f *Frame) Present(xs, us []float64, residues []int32) {
	if f.helmert {
		presentHelmert(xs, us, f.weights, f.Scale)
		return
	}
	size, width, scale := f.Size(), f.Width, f.Scale
	// Intrinsic points lose residue/N − c·x_N, written so as to be exact when √N is 2 or 3.
	root := f.root * float64(size-width)
	divisor, scales := float64(size)-root, floats.Both(scale)
	for v := 0; len(xs) > 0; v, xs, us = v+1, xs[width:], us[size:] {
		mean := (float64(residues[v]) - float64(us[size-1]*root)) / divisor
		i, means := 0, floats.Both(mean)
		for ; i+2 <= width; i += 2 {
			*floats.PairAt(xs, i) = floats.PairAt(us, i).Sub(means).Mul(scales)
		}
		if i < width {
			xs[i] = (us[i] - mean) * scale
		}
		if width < size {
			xs[width-1] = (mean - us[width-1]) * scale
		}
	}
}
