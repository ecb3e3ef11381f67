package paper

import "github.com/coxeter-lattice/coxeter/lattice/internal/sweep"

// anLinear is Algorithm 4, which is Algorithm 3 with a selection in place of the sort.
// sum is Σu, which Algorithm 5 varies to reach each coset.
func (p *Decoder) anLinear(sum int64) int {
	γ := p.size - sweep.Mod(sum, p.size)
	p.listEntries()
	sweep.QuickPartition(p.entries, γ)
	return γ
}
