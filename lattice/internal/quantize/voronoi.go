package quantize

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fast"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// voronoiCode is Conway and Sloane's Voronoi code. The coarse lattice is the lattice times the modulus,
// 2^bits. The codewords are the lattice points in the coarse lattice's Voronoi cell at the origin.
// There is exactly one for each choice of n coefficients modulo 2^bits.
//
// Points stay in the integral form, so dividing by the modulus is exact. The rule for ties then
// decides which points on the walls are codewords.
type voronoiCode struct {
	engine.Geometry
	fast fast.Decoder
	tile int // blocks coded at a time
	size int // N

	integers       []float64 // a tile of points, in the integral form
	residues       []int32
	modulus        float64
	targets        []float64 // a tile of blocks, embedded
	coarsePoints   []float64 // the nearest coarse point to each point, over the modulus; 0 for a codeword
	coarseResidues []int32
	coefficients   []float64
}

func (c *voronoiCode) init(l engine.Lattice, bits int, a *arena.Arena) {
	c.SetGeometry(l, engine.Intrinsic, 1)
	c.size = l.Size()
	c.tile = fast.Tile(l.Size())
	c.fast.Init(c.size, l.M, c.tile, a)
	c.integers = arena.Take[float64](a, c.tile*c.size)
	c.residues = arena.Take[int32](a, c.tile)
	c.modulus = float64(int(1) << bits)
	c.targets = arena.Take[float64](a, c.tile*c.size)
	c.coarsePoints = arena.Take[float64](a, c.tile*c.size)
	c.coarseResidues = arena.Take[int32](a, c.tile)
	c.coefficients = arena.Take[float64](a, l.Dim)
}

// findCoarsePoints finds the coarse points of the points from first up to end.
func (c *voronoiCode) findCoarsePoints(first, end int) {
	coarsePoints := c.coarsePoints[first*c.size : end*c.size]
	inverse := 1 / c.modulus
	for i, u := range c.integers[first*c.size:][:len(coarsePoints)] {
		coarsePoints[i] = u * inverse
	}
	c.fast.Decode(coarsePoints, c.coarseResidues[first:end], coarsePoints, sweep.Integral)
}

// decodeTargets finds the points, and the coarse points, of the targets from first up to end.
func (c *voronoiCode) decodeTargets(first, end int) {
	c.fast.Decode(c.integers[first*c.size:], c.residues[first:end], c.targets[first*c.size:], sweep.Integral)
	c.findCoarsePoints(first, end)
}

// encode replaces up to a tile of blocks by their codewords, and appends those to out.
func (c *voronoiCode) encode(blocks []float64, out *digitStream) {
	count := len(blocks) / c.Width
	c.Embed(c.targets[:count*c.size], blocks)
	c.decodeTargets(0, count)
	for v := range count {
		c.fixOverload(v)
		c.ToCoefficients(c.coefficients, c.integers[v*c.size:][:c.size], c.residues[v])
		for _, w := range c.coefficients {
			out.put(int64(w))
		}
	}
	c.WritePoints(blocks, c.integers, c.residues)
}

// fixOverload moves target v until its point is a codeword. The point's coarse point is normal to a
// wall that the point is beyond, so the target steps straight back through that wall, with a little
// clearance. The target also shrinks, faster at each attempt, so at worst it ends at the origin.
func (c *voronoiCode) fixOverload(v int) {
	const maxAttempts = 64
	const clearance = 1.0 / 16
	target := c.targets[v*c.size:][:c.size]
	coarsePoint := c.coarsePoints[v*c.size:][:c.size]
	for attempt := 1.0; floats.Dot(coarsePoint, coarsePoint) != 0; attempt++ {
		floats.SubtractMean(coarsePoint)
		norm := floats.Dot(coarsePoint, coarsePoint)
		back := floats.Clamp(floats.Dot(target, coarsePoint)/norm-float64(c.modulus/2), 0, math.MaxFloat64) + clearance/math.Sqrt(norm)
		shrink := 1 - float64(floats.TimesPower(1, attempt/maxAttempts, 4))
		for i, w := range coarsePoint {
			target[i] = (target[i] - float64(back*w)) * shrink
		}
		c.decodeTargets(v, v+1)
	}
}

// decode fills up to a tile of blocks with the codewords that come next in from.
func (c *voronoiCode) decode(blocks []float64, from *digitStream) {
	count := len(blocks) / c.Width
	for v := range count {
		for i := range c.coefficients {
			c.coefficients[i] = float64(from.next())
		}
		c.residues[v], _ = c.FromCoefficients(c.integers[v*c.size:][:c.size], c.coefficients)
	}
	c.findCoarsePoints(0, count)
	for v := range count {
		u := c.integers[v*c.size:][:c.size]
		for i, coarsePoint := range c.coarsePoints[v*c.size:][:len(u)] {
			u[i] -= float64(c.modulus * coarsePoint)
		}
		c.residues[v] = sweep.ToForm(u, int64(c.residues[v])-int64(c.modulus)*int64(c.coarseResidues[v]), sweep.Integral)
	}
	c.WritePoints(blocks, c.integers, c.residues)
}
