package engine

// This file converts between the caller's vectors and the decoders' own, which are embedded
// and at unit scale. docs/design.md has the formulas.

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

// Coordinates is a way to write vectors. Package lattice describes each.
type Coordinates int

// The kinds of coordinates.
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

// Geometry is a lattice as the caller sees it: at a scale, and in one kind of coordinates.
type Geometry struct {
	Lattice
	Width    int // the length of the caller's vectors
	Scale    float64
	sqrtSize float64

	helmert bool
	weights []float64 // of Helmert coordinates; nil for the others
}

// SetGeometry makes g describe scale·l. Call [Geometry.InitWeights] before converting vectors.
func (g *Geometry) SetGeometry(l Lattice, coordinates Coordinates, scale float64) {
	g.Lattice = l
	g.Width = l.Dim
	if coordinates == Embedded {
		g.Width++
	}
	g.Scale = scale
	g.sqrtSize = math.Sqrt(float64(l.Size()))
	g.helmert = coordinates == Helmert
}

// IsIdentity reports whether the caller's vectors need no conversion.
func (g *Geometry) IsIdentity() bool { return g.Width == g.Size() && g.Scale == 1 }

// Check fails at the first coordinate that is not finite or is too large.
func (g *Geometry) Check(ys []float64) fault.Fault { return floats.Check(ys, g.Scale, MaxCoordinate) }

// Embed converts the caller's vectors ys into dst. It must not be called if [Geometry.IsIdentity].
func (g *Geometry) Embed(dst, ys []float64) {
	if g.Scale != 1 {
		// The scaled vectors go at the end of dst. Each can then grow from n to N numbers
		// without overwriting a vector that is still to be read.
		scaled := dst[len(dst)-len(ys):]
		scales := floats.Splat(g.Scale)
		i := 0
		for ; i+2 <= len(ys); i += 2 {
			*floats.F64x2At(scaled, i) = floats.F64x2At(ys, i).Div(scales)
		}
		if i < len(ys) {
			scaled[i] = ys[i] / g.Scale
		}
		ys = scaled
	}
	if g.Width == g.Size() {
		return
	}
	if g.helmert {
		embedHelmert(dst, ys, g.weights)
		return
	}
	// An intrinsic vector has its last number negated, and gains the coordinate c·Σyᵢ.
	n := g.Width
	c := 1 / (g.sqrtSize - 1)
	for ; len(ys) > 0; dst, ys = dst[n+1:], ys[n:] {
		last := -ys[n-1]
		sum := last + last // the loops below add −last
		i := 0
		for ; i+4 <= n; i += 4 {
			to := (*[4]float64)(dst[i : i+4])
			from := (*[4]float64)(ys[i : i+4])
			y0 := from[0]
			y1 := from[1]
			y2 := from[2]
			y3 := from[3]
			to[0], to[1], to[2], to[3] = y0, y1, y2, y3
			sum += (y0 + y1) + (y2 + y3)
		}
		for ; i < n; i++ {
			sum += ys[i]
			dst[i] = ys[i]
		}
		dst[n-1] = last
		dst[n] = c * sum
	}
}

// WritePoints converts points from the integral form, us and residues, into the caller's xs.
func (g *Geometry) WritePoints(xs, us []float64, residues []int32) {
	if g.helmert {
		writeHelmert(xs, us, g.weights, g.Scale)
		return
	}
	size := g.Size()
	width := g.Width
	scale := g.Scale
	// Each coordinate is uᵢ less an offset. For an embedded point the offset is residue/N. For an
	// intrinsic one it is (residue − √N·u_N)/(N − √N), a form that is exact when √N is 2 or 3.
	sqrtSizeOrZero := g.sqrtSize * float64(size-width)
	divisor := float64(size) - sqrtSizeOrZero
	scales := floats.Splat(scale)
	for v := 0; len(xs) > 0; v, xs, us = v+1, xs[width:], us[size:] {
		offset := (float64(residues[v]) - float64(us[size-1]*sqrtSizeOrZero)) / divisor
		offsets := floats.Splat(offset)
		i := 0
		for ; i+2 <= width; i += 2 {
			*floats.F64x2At(xs, i) = floats.F64x2At(us, i).Sub(offsets).Mul(scales)
		}
		if i < width {
			xs[i] = (us[i] - offset) * scale
		}
		if width < size {
			xs[width-1] = (offset - us[width-1]) * scale
		}
	}
}
