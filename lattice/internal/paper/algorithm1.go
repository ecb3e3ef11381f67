package paper

import "github.com/coxeter-lattice/coxeter/lattice/internal/sweep"

// logLinear is Algorithm 1: sort the fractions, round them up one by one, and
// keep the nearest of the candidates whose sum is a multiple of m.
func (p *Decoder) logLinear() int {
	α, β := p.initialSums()
	γ := sweep.Mod(p.sum, p.m)
	p.sortIndices()

	var best incumbent
	for i, e := range p.entries {
		α -= sweep.One
		β += 2 * int64(e.Gap()) // 1 − 2z
		if γ++; γ == p.m {
			γ = 0
			best.offer(i+1, α, β, p.size)
		}
	}
	return best.k
}

// anStarLogLinear is Algorithm 1 reduced to m = 1. In A_n* every candidate is
// allowed, so γ is not needed.
func (p *Decoder) anStarLogLinear() int {
	α, β := p.initialSums()
	p.sortIndices()

	var best incumbent
	for i, e := range p.entries {
		α -= sweep.One
		β += 2 * int64(e.Gap())
		best.offer(i+1, α, β, p.size)
	}
	return best.k
}
