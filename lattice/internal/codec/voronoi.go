package codec

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fast"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// voronoiCode is the lattice points in the Voronoi cell of the same lattice
// times 2^bits. There is one for each choice of n coefficients mod 2^bits.
//
// Points stay in the integral form, so dividing by the modulus is exact, and the
// decoder's tie rule gives each point on the cell's boundary to one side.
type voronoiCode struct {
	engine.Frame
	fast fast.Decoder
	tile int // blocks coded at a time
	size int // N

	work         []float64 // a tile of points
	residues     []int32
	modulus      float64
	targets      []float64 // a tile of blocks, embedded
	wraps        []float64 // for each point, the multiple of the modulus that takes it into the cell
	wrapResidues []int32
	coefficients []float64
}

func (c *voronoiCode) init(l engine.Lattice, bits int, a *arena.Arena) {
	c.SetFrame(l, engine.Intrinsic, 1)
	c.size, c.tile = l.Size(), fast.Tile(l.Size())
	c.fast.Init(c.size, l.M, c.tile, a)
	c.work, c.residues = arena.Take[float64](a, c.tile*c.size), arena.Take[int32](a, c.tile)
	c.modulus = float64(int(1) << bits)
	c.targets, c.wraps = arena.Take[float64](a, c.tile*c.size), arena.Take[float64](a, c.tile*c.size)
	c.wrapResidues, c.coefficients = arena.Take[int32](a, c.tile), arena.Take[float64](a, l.N)
}

// findWraps sets the wraps of points first to end.
func (c *voronoiCode) findWraps(first, end int) {
	wraps, inverse := c.wraps[first*c.size:end*c.size], 1/c.modulus
	for i, u := range c.work[first*c.size:][:len(wraps)] {
		wraps[i] = u * inverse
	}
	c.fast.Decode(wraps, c.wrapResidues[first:end], wraps, sweep.Integral)
}

// place sets points first to end to those nearest to their targets.
func (c *voronoiCode) place(first, end int) {
	c.fast.Decode(c.work[first*c.size:], c.residues[first:end], c.targets[first*c.size:], sweep.Integral)
	c.findWraps(first, end)
}

// encode replaces up to a tile of blocks by their codewords, and appends those to out.
func (c *voronoiCode) encode(blocks []float64, out *digits) {
	count := len(blocks) / c.Width
	c.Embed(c.targets[:count*c.size], blocks)
	c.place(0, count)
	for v := range count {
		c.pullIn(v)
		c.ToCoefficients(c.coefficients, c.work[v*c.size:][:c.size], c.residues[v])
		for _, w := range c.coefficients {
			out.put(int64(w))
		}
	}
	c.Present(blocks, c.work, c.residues)
}

// pullIn moves target v until its point is in the code. A point's wrap is normal
// to a wall of the cell that the point is beyond, so the target steps straight
// back through that wall, with a little clearance. It also shrinks, faster and faster,
// so at worst it ends at the origin.
func (c *voronoiCode) pullIn(v int) {
	const maxPulls, clearance = 64, 1.0 / 16
	target, wrap := c.targets[v*c.size:][:c.size], c.wraps[v*c.size:][:c.size]
	for pull := 1.0; floats.Dot(wrap, wrap) != 0; pull++ {
		floats.Centre(wrap)
		norm := floats.Dot(wrap, wrap)
		back := floats.Clamp(floats.Dot(target, wrap)/norm-float64(c.modulus/2), 0, math.MaxFloat64) + clearance/math.Sqrt(norm)
		shrink := 1 - float64(floats.TimesPower(1, pull/maxPulls, 4))
		for i, w := range wrap {
			target[i] = (target[i] - float64(back*w)) * shrink
		}
		c.place(v, v+1)
	}
}

// decode fills up to a tile of blocks with the codewords that come next in from.
func (c *voronoiCode) decode(blocks []float64, from *digits) {
	count := len(blocks) / c.Width
	for v := range count {
		for i := range c.coefficients {
			c.coefficients[i] = float64(from.next())
		}
		c.residues[v], _ = c.FromCoefficients(c.work[v*c.size:][:c.size], c.coefficients)
	}
	c.findWraps(0, count)
	for v := range count {
		u := c.work[v*c.size:][:c.size]
		for i, wrap := range c.wraps[v*c.size:][:len(u)] {
			u[i] -= float64(c.modulus * wrap)
		}
		c.residues[v] = sweep.Finish(u, int64(c.residues[v])-int64(c.modulus)*int64(c.wrapResidues[v]), sweep.Integral)
	}
	c.Present(blocks, c.work, c.residues)
}
