// Package voronoi is the Voronoi codes of Conway and Sloane, "A fast encoding method for lattice codes and
// quantizers" (1983). Users send and store their symbols, so the basis and the offset in docs/format.md can never change.
//
// Each n symbols name a lattice point x, up to a point of the coarse lattice. Their codeword is the one choice of
// x − offset that is in the coarse lattice's Voronoi cell. That choice is made in embedded coordinates at unit scale,
// so that it is the same whatever the caller's are.
package voronoi

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

// The limits on the modulus.
const (
	MinModulus = 2
	MaxModulus = 256
)

// notADigit makes any sum of digits that includes it negative.
const notADigit = -1e10

// Settings describe a code. With Gray, the modulus must be a power of two.
type Settings struct {
	engine.Lattice
	Algorithm   engine.Algorithm
	Coordinates engine.Coordinates
	Scale       float64
	Modulus     int
	Gray        bool
}

// Code encodes or decodes. A digit is a coordinate in the code's basis, modulo the modulus. A symbol is a digit, or its Gray code.
type Code struct {
	fine    engine.Engine
	coarse  Coarse
	modulus int
	// symbolOf and digitOf are each other's inverse. A byte that is no symbol has a digit of notADigit.
	symbolOf [MaxModulus]uint8
	digitOf  [MaxModulus]float64

	// These hold a tile. The offsets are in the caller's coordinates.
	negatedOffsets, vectors, integers []float64
	residues                          []int32
}

// Init prepares c for batches of up to count codewords. It is quicker for few.
func (c *Code) Init(s *Settings, count int, a *arena.Arena) fault.Fault {
	size := s.Size()
	c.fine.Init(s.Lattice, s.Algorithm, s.Coordinates, s.Scale, a)
	c.coarse.Init(s.Lattice, engine.Embedded, s.Modulus, count, a)
	tile := c.coarse.Tile
	width := c.fine.Width
	c.negatedOffsets = arena.Take[float64](a, tile*width)
	c.vectors = arena.Take[float64](a, tile*width)
	c.integers = arena.Take[float64](a, tile*size)
	c.residues = arena.Take[int32](a, tile)
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	c.modulus = s.Modulus
	for digit := range MaxModulus {
		symbol := digit
		if s.Gray {
			symbol ^= digit >> 1
		}
		c.symbolOf[digit] = uint8(symbol)
		c.digitOf[uint8(symbol)] = float64(digit)
		if digit >= s.Modulus {
			c.digitOf[uint8(symbol)] = notADigit
		}
	}

	offset := c.integers[:size]
	writeOffset(offset)
	c.coarse.SetOffset(offset)
	// WritePoints is linear, so it also changes the coordinates of a vector that is no point.
	floats.Scale(offset, offset, -1)
	c.residues[0] = 0
	c.fine.WritePoints(c.negatedOffsets[:width], offset, c.residues)
	repeat(c.negatedOffsets, width)
	return fault.Fault{}
}

// writeOffset writes the offset in embedded coordinates.
//
// The steps of 1/N put it near the centroid of the codewords, which saves power. They also tell every coordinate's
// fraction apart, so a codeword could be on a wall only if two candidates of the sweep tied. Any two candidates differ in
// their first coordinate, once their means are subtracted. So raising that coordinate by 1/2N breaks every tie.
func writeOffset(offset []float64) {
	size := len(offset)
	for i := range offset {
		numerator := size*(size-1-2*i) - 1
		if i == 0 {
			numerator += size
		}
		offset[i] = float64(numerator) / float64(2*size*size)
	}
}

// Encode writes the codeword of each n symbols. It fails at the first symbol that is not below the modulus.
func (c *Code) Encode(codewords []float64, symbols []uint8) fault.Fault {
	n := c.fine.Dim
	width := c.fine.Width
	total := len(symbols) / n
	for first := 0; first < total; first += c.coarse.Tile {
		count := min(c.coarse.Tile, total-first)
		integers := c.integers[:count*(n+1)]
		if f := c.toIntegers(integers, symbols[first*n:], count); f.Failed() {
			return f.Offset(first * n)
		}
		coarsePoints := c.coarse.Nearest(integers)
		// The offset and a coarse point both sum to 0, so the residues stay right.
		subtract(integers, c.coarse.shifted, coarsePoints)
		c.fine.WritePoints(codewords[first*width:][:count*width], integers, c.residues)
	}
	return fault.Fault{}
}

// toIntegers writes, for each n symbols, N integers that less their mean are a point with those symbols. The residues are their sums.
func (c *Code) toIntegers(integers []float64, symbols []uint8, count int) fault.Fault {
	n := c.fine.Dim
	m := c.fine.M
	for v := range count {
		u := integers[v*(n+1):][:n+1]
		sum := 0.0
		given := symbols[v*n:][:n]
		for i, symbol := range given {
			u[i] = c.digitOf[symbol]
			sum += u[i]
		}
		if sum < 0 {
			i := 0
			for int(given[i]) < c.modulus {
				i++
			}
			return fault.Value.At(v*n + i)
		}
		u[n] = 0
		if m == n+1 {
			u[n] = -sum
			sum = 0
		} else if m > 1 {
			// The last digit is the sum of all the integers, over m.
			total := float64(float64(m) * u[n-1])
			u[n-1] += total - sum
			sum = total
		}
		c.residues[v] = int32(sum)
	}
	return fault.Fault{}
}

// Decode writes the n symbols of the lattice point nearest to each vector plus the offset. It fails as [engine.Engine.Decode] does.
func (c *Code) Decode(symbols []uint8, ys []float64) fault.Fault {
	n := c.fine.Dim
	width := c.fine.Width
	total := len(ys) / width
	for first := 0; first < total; first += c.coarse.Tile {
		count := min(c.coarse.Tile, total-first)
		vectors := c.vectors[:count*width]
		subtract(vectors, ys[first*width:], c.negatedOffsets)
		coefficients := c.integers[:count*n]
		f := c.fine.Decode(c.coarse.points[:len(vectors)], coefficients, nil, vectors)
		if f.Cause == fault.Value {
			return f.Offset(first * width)
		}
		if f.Failed() {
			return f.Offset(first)
		}
		c.toSymbols(symbols[first*n:], coefficients)
	}
	return fault.Fault{}
}

// toSymbols changes from the basis of the coefficients to that of the code.
func (c *Code) toSymbols(symbols []uint8, coefficients []float64) {
	n := c.fine.Dim
	m := c.fine.M
	modulus := int64(c.modulus)
	// The last basis vector adds its coefficient to the first m differences. That of A_n is a root like the others.
	glued := m
	if m == n+1 {
		glued = 0
	}
	for first := 0; first < len(coefficients); first += n {
		w := coefficients[first:][:n]
		out := symbols[first:][:n]
		last := int64(w[n-1])
		var previous int64
		for i, coefficient := range w[:n-1] {
			current := int64(coefficient)
			coordinate := current - previous
			if i < glued {
				coordinate += last
			}
			out[i] = c.symbolOf[reduce(coordinate, modulus)]
			previous = current
		}
		if m == n+1 {
			last -= previous
		} else if m == 1 && n > 1 {
			last = -previous
		}
		out[n-1] = c.symbolOf[reduce(last, modulus)]
	}
}

// reduce returns a coordinate modulo the modulus. The usual power of two needs no division.
func reduce(coordinate, modulus int64) uint8 {
	if modulus&(modulus-1) == 0 {
		return uint8(coordinate & (modulus - 1))
	}
	remainder := coordinate % modulus
	// This adds the modulus to a negative remainder. Signs are random here, so a branch would often be mispredicted.
	return uint8(remainder + remainder>>63&modulus)
}
