package voronoi

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

// Coarse is a Voronoi code's coarse lattice, which is its lattice times its modulus, moved by its offset.
// A point less its nearest coarse point is in the code's cell.
type Coarse struct {
	// Tile is the most points that [Coarse.Nearest] takes.
	Tile int

	engine                   engine.Engine
	offsets, shifted, points []float64
}

// Init prepares c for up to count points at a time. Unless a is then exhausted, call [Coarse.SetOffset].
func (c *Coarse) Init(l engine.Lattice, coordinates engine.Coordinates, modulus, count int, a *arena.Arena) {
	c.engine.Init(l, engine.Auto, coordinates, float64(modulus), a)
	c.Tile = min(c.engine.Tile, count)
	c.offsets = arena.Take[float64](a, c.Tile*c.engine.Width)
	c.shifted = arena.Take[float64](a, len(c.offsets))
	c.points = arena.Take[float64](a, len(c.offsets))
}

// SetOffset sets the offset, which has the width of a point.
func (c *Coarse) SetOffset(offset []float64) {
	copy(c.offsets, offset)
	repeat(c.offsets, len(offset))
}

// Nearest returns the coarse point, without the offset, nearest to each of points. The next call overwrites it.
func (c *Coarse) Nearest(points []float64) []float64 {
	shifted := c.shifted[:len(points)]
	subtract(shifted, points, c.offsets)
	c.engine.Nearest(c.points[:len(points)], shifted)
	return c.points[:len(points)]
}

// repeat fills values with copies of its first length numbers.
func repeat(values []float64, length int) {
	for length < len(values) {
		length += copy(values[length:], values[:length])
	}
}

// subtract writes a − b to dst, which may be a.
func subtract(dst, a, b []float64) {
	a = a[:len(dst)]
	b = b[:len(dst)]
	i := 0
	for ; i+8 <= len(dst); i += 8 {
		x := floats.EightAt(a, i)
		y := floats.EightAt(b, i)
		to := floats.EightAt(dst, i)
		to[0], to[1], to[2], to[3] = x[0].Sub(y[0]), x[1].Sub(y[1]), x[2].Sub(y[2]), x[3].Sub(y[3])
	}
	for ; i < len(dst); i++ {
		dst[i] = a[i] - b[i]
	}
}
