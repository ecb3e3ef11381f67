package engine

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fast"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/paper"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// Plain decodes embedded vectors at unit scale, with no kernel. It is the core of an [Engine], and all that nearestPoint needs.
type Plain struct {
	size      int
	algorithm Algorithm
	isShort   bool    // whether fast.DecodeSingle takes a lone vector
	residues  []int32 // of the points of a tile
	fast      fast.Decoder
	paper     paper.Decoder
}

// Init prepares p for up to tile vectors at a time. The algorithm must fit l.
func (p *Plain) Init(l Lattice, algorithm Algorithm, tile int, a *arena.Arena) {
	p.size = l.Size()
	p.algorithm = algorithm
	p.isShort = algorithm == Auto && fast.IsShort(p.size)
	p.residues = arena.Take[int32](a, tile)
	if algorithm == Auto {
		p.fast.Init(p.size, l.M, tile, a)
	} else {
		p.paper.Init(p.size, l.M, paper.Algorithm(algorithm), a)
	}
}

// NearestIfShort writes to x, which may be y, the point nearest to the one vector at y, if that is short and in range. It
// is small enough to be inlined.
func (p *Plain) NearestIfShort(x, y *float64) bool {
	return p.isShort && p.fast.DecodeSingle(x, y, float64(p.size))
}

// Nearest is NearestIfShort for any vector.
func (p *Plain) Nearest(x, y []float64) fault.Fault { return p.decode(x, y, y, 1, 1, sweep.Projected) }

// decode decodes at most a tile of vectors ys into xs and p.residues. The limits apply to originals, which are
// the same vectors as the caller gave them, at the caller's scale.
func (p *Plain) decode(xs, ys, originals []float64, scale float64, count int, form sweep.Form) fault.Fault {
	residues := p.residues[:count]
	// fast.Decode accepts only coordinates that are far inside the limit, so its success needs no check.
	if p.algorithm == Auto && p.fast.Decode(xs, residues, ys, form) {
		return fault.Fault{}
	}
	if f := floats.Check(originals, scale, MaxCoordinate); f.Failed() {
		return f
	}
	if p.algorithm == Auto {
		p.fast.DecodeWide(xs, residues, ys, form)
		return fault.Fault{}
	}
	for v := range residues {
		residues[v] = p.paper.Decode(xs[v*p.size:][:p.size], ys[v*p.size:][:p.size], form)
	}
	return fault.Fault{}
}
