package lattice

import "github.com/coxeter-lattice/coxeter/lattice/internal/sweep"

// In A_n only one candidate has a sum that is a multiple of N, so no distances
// are needed.

// anLogLinear is Algorithm 3.
func (p *paper) anLogLinear() int {
	γ := p.size - sweep.Mod(p.sum, p.size)
	p.sortIndices()
	return γ
}

// anLinear is Algorithm 4, for a vector with these gaps whose rounding adds up to sum.
func (p *paper) anLinear(sum int64) int {
	γ := p.size - sweep.Mod(sum, p.size)
	p.list()
	quickPartition(p.s, γ)
	return γ
}
