// Package paper is Algorithms 1 to 5 of McKilliam, Smith and Clarkson, in a file each. The
// engine runs them when one is asked for by name, and the tests compare package fast with them.
//
// This file has the steps that they share: rounding y at the start, and at the end rounding up
// k coordinates and projecting. Each algorithm is a method that returns its k, and leaves
// those k coordinates first in Decoder.entries.
//
// Where the paper sorts the fractions z in descending order, this code sorts the gaps 1/2 − z in
// ascending order, in fixed point. Package sweep explains gaps.
package paper

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// Algorithm is one of the paper's algorithms. The numbers start at 1, because 0 is engine.Auto.
type Algorithm int

// The algorithms.
const (
	LogLinear Algorithm = iota + 1
	Linear
	AnLogLinear
	AnLinear
	AnStarLogLinear
	AnStarLinear
	Glue
)

// MaxGlueCoordinates limits N²/m, the coordinates that Algorithm 5 visits for one vector.
const MaxGlueCoordinates = 1 << 32

// Fits reports whether the algorithm can decode A_{size-1/m}.
func (algorithm Algorithm) Fits(size, m int) bool {
	switch algorithm {
	case LogLinear, Linear:
		return true
	case AnLogLinear, AnLinear:
		return m == size
	case AnStarLogLinear, AnStarLinear:
		return m == 1
	case Glue:
		return int64(size)*int64(size/m) <= MaxGlueCoordinates
	}
	return false
}

// Decoder runs one algorithm on one lattice.
type Decoder struct {
	size, m   int // N and m
	algorithm Algorithm

	gaps []uint32
	sum  int64 // Σu, before any coordinate is rounded up

	entries    []sweep.Entry // the paper's s
	spare      []sweep.Entry // for sorting
	bucketEnds []uint32
	bucketSums []int64
}

// Init prepares p for A_{size-1/m}.
func (p *Decoder) Init(size, m int, algorithm Algorithm, a *arena.Arena) {
	p.size = size
	p.m = m
	p.algorithm = algorithm
	p.gaps = arena.Take[uint32](a, size)
	p.entries = arena.Take[sweep.Entry](a, size)
	switch algorithm {
	case LogLinear, AnLogLinear, AnStarLogLinear:
		p.spare = arena.Take[sweep.Entry](a, size)
	case Linear:
		p.bucketEnds = arena.Take[uint32](a, size/m)
	case AnStarLinear:
		p.bucketEnds = arena.Take[uint32](a, size)
		p.bucketSums = arena.Take[int64](a, size)
	default:
	}
}

// Decode writes the point nearest to y into u, which may be y, and returns its residue.
func (p *Decoder) Decode(u, y []float64, form sweep.Form) int32 {
	p.sum = sweep.Split(u, p.gaps, y)
	var k int
	switch p.algorithm {
	case LogLinear:
		k = p.logLinear()
	case AnLogLinear:
		k = p.anLogLinear()
	case AnLinear:
		k = p.anLinear(p.sum)
	case AnStarLogLinear:
		k = p.anStarLogLinear()
	case AnStarLinear:
		k = p.anStarLinear()
	case Glue:
		k = p.glue()
	default:
		k = p.linear()
	}
	p.roundUp(u, k)
	return sweep.ToForm(u, p.sum+int64(k), form)
}

// DecodeCoset replaces y by the nearest integers that add up to total, with
// Algorithm 4.
func (p *Decoder) DecodeCoset(y []float64, total int64) {
	surplus := sweep.Split(y, p.gaps, y) - total
	k := p.anLinear(surplus)
	p.roundUp(y, k)
	// The surplus is now a multiple of N, so every coordinate gives up an equal share.
	each := (surplus + int64(k)) / int64(p.size)
	for i, u := range y {
		y[i] = float64(int64(u) - each)
	}
}

func (p *Decoder) roundUp(u []float64, k int) {
	for _, e := range p.entries[:k] {
		u[e.Index()]++
	}
}

// listEntries fills entries with the coordinates, in order of index.
func (p *Decoder) listEntries() {
	for i, gap := range p.gaps {
		p.entries[i] = sweep.NewEntry(gap, i)
	}
}

// sortIndices fills entries with the coordinates in order of their gaps.
func (p *Decoder) sortIndices() {
	p.listEntries()
	p.entries, p.spare = sweep.Sort(p.entries, p.spare)
}

// initialSums returns α = Σz and β = Σz² before any coordinate is rounded up. Only
// differences in β matter, so β starts from zero.
func (p *Decoder) initialSums() (α, β int64) {
	for _, gap := range p.gaps {
		α += sweep.One/2 - int64(gap)
	}
	return α, 0
}

// incumbent is the paper's D and k: the nearest candidate so far.
type incumbent struct {
	sweep.Candidate
	k int
}

// offer replaces best by candidate k if that candidate is nearer, or is as near and has a lower k.
func (best *incumbent) offer(k int, α, β int64, size int) {
	c := sweep.Candidate{Alpha: α, Beta: β}
	if order := c.Compare(best.Candidate, size); best.k == 0 || order < 0 || order == 0 && k < best.k {
		best.Candidate = c
		best.k = k
	}
}
