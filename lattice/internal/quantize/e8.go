package quantize

import (
	"math"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/voronoi"
)

// e8Code is a faster voronoiCode for E8. It decodes with the engine, and so with E8's kernel.
// It relies on intrinsic points of E8 being exact, and on a block's eight digits being whole bytes.
type e8Code struct {
	fine   engine.Engine
	coarse voronoi.Coarse
	bits   uint

	points, coefficients []float64
}

const e8Width = 8

// usesE8Code reports whether the lattice is E8, and the vector is long enough to repay the setup.
func (h *Header) usesE8Code() bool { return h.Dim == e8Width && h.M == 3 && h.Length > 2*e8Width }

func (c *e8Code) init(h *Header, encoding bool, a *arena.Arena) {
	c.bits = uint(h.Bits)
	c.coarse.Init(h.Lattice, engine.Intrinsic, 1<<h.Bits, h.PaddedLength()/e8Width, a)
	if encoding {
		c.fine.Init(h.Lattice, engine.Auto, engine.Intrinsic, 1, a)
		c.points = arena.Take[float64](a, c.coarse.Tile*e8Width)
		c.coefficients = arena.Take[float64](a, c.coarse.Tile*e8Width)
	}
	if a.Exhausted() {
		return
	}
	// Many points lie on the walls of the coarse lattice, where the kernel would be uncertain. So each is
	// first nudged by 1/32 of the embedded vector (29, 7, 6, …, 0). That vector's product with any root is
	// from 1 to 29 in size, and has the sign of the root's first non-zero coordinate. So the nudge
	// moves a point off a wall to the side that the rule for ties chooses, and crosses no other wall.
	var offset [e8Width]float64
	for i := range offset {
		offset[i] = (1.5 + float64(i)) / 32
	}
	offset[0] = -19.5 / 32
	offset[e8Width-1] = -8.5 / 32
	c.coarse.SetOffset(offset[:])
}

// encode is [voronoiCode.encode]. It passes the few blocks that overload the code to general.
func (c *e8Code) encode(blocks []float64, out *digitStream, general *voronoiCode) {
	points := c.points[:len(blocks)]
	bits := c.bits & 63
	c.fine.Decode(points, c.coefficients, nil, blocks)
	coarsePoints := c.coarse.Nearest(points)
	mask := uint64(1)<<bits - 1
	for at := 0; at < len(blocks); at += e8Width {
		coarsePoint := (*[e8Width]uint64)(unsafe.Pointer(&coarsePoints[at]))
		if coarsePoint[0]|coarsePoint[1]|coarsePoint[2]|coarsePoint[3]|coarsePoint[4]|coarsePoint[5]|coarsePoint[6]|coarsePoint[7] != 0 {
			general.encode(blocks[at:at+e8Width], out)
			continue
		}
		var word uint64
		for i := at + e8Width - 1; i >= at; i-- {
			// Adding 1.5·2^52 leaves the coefficient, as an integer, in the low bits of the float64.
			word = word<<bits | math.Float64bits(c.coefficients[i]+0x1.8p52)&mask
		}
		out.putBlock(word)
		from := floats.EightAt(points, at)
		to := floats.EightAt(blocks, at)
		to[0], to[1], to[2], to[3] = from[0], from[1], from[2], from[3]
	}
}

// decode is [voronoiCode.decode].
func (c *e8Code) decode(blocks []float64, from *digitStream) {
	bits := c.bits & 63
	mask := uint64(1)<<bits - 1
	for at := 0; at < len(blocks); at += e8Width {
		word := from.nextBlock()
		next := func() float64 {
			digit := int32(word & mask)
			word >>= bits
			return float64(digit)
		}
		// The basis is the roots eᵢ − eᵢ₊₁, and (1, 1, 1, −1, −1, −1, −1, 1)/2.
		w1 := next()
		w2 := next()
		w3 := next()
		w4 := next()
		w5 := next()
		w6 := next()
		w7 := next()
		half := next() / 2
		x := (*[e8Width]float64)(blocks[at:])
		x[0], x[1], x[2], x[3] = w1+half, w2-w1+half, w3-w2+half, w4-w3-half
		x[4], x[5], x[6], x[7] = w5-w4-half, w6-w5-half, w7-w6-half, w7+half
	}
	coarsePoints := c.coarse.Nearest(blocks)
	for at := 0; at < len(blocks); at += e8Width {
		x := floats.EightAt(blocks, at)
		coarsePoint := floats.EightAt(coarsePoints, at)
		x[0], x[1], x[2], x[3] = x[0].Sub(coarsePoint[0]), x[1].Sub(coarsePoint[1]), x[2].Sub(coarsePoint[2]), x[3].Sub(coarsePoint[3])
	}
}
