package paper

import "github.com/coxeter-lattice/coxeter/lattice/internal/sweep"

// glue is Algorithm 5. A_{n/m} is the union of q translates [im] + A_n, so it
// decodes in each with Algorithm 4 and keeps the nearest.
//
// The glue vector [i] is the projection of (0, …, 0, −1, …, −1), with i entries
// of −1. Subtracting those entries from y leaves the fractions as they are and adds i to the
// sum of the rounding, which keeps the arithmetic exact.
func (p *Decoder) glue() int {
	α0, β0 := p.initialSums()

	var best incumbent
	for im := 0; im < p.size; im += p.m {
		k := p.anLinear(p.sum + int64(im))
		α := α0
		β := β0
		for _, e := range p.entries[:k] {
			α -= sweep.One
			β += 2 * int64(e.Gap())
		}
		best.offer(k, α, β, p.size)
	}
	sweep.QuickPartition(p.entries, best.k)
	return best.k
}
