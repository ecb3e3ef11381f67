package lattice

import "github.com/coxeter-lattice/coxeter/lattice/internal/sweep"

// In A_n* every candidate is allowed, so γ is not needed.

// anStarLogLinear is Algorithm 1 reduced to m = 1.
func (p *paper) anStarLogLinear() int {
	α, β := p.start()
	p.sortIndices()

	var best nearest
	for i, e := range p.s {
		α -= sweep.One
		β += 2 * int64(e.gap())
		best.offer(i+1, α, β, p.size)
	}
	return best.k
}

// anStarLinear is Algorithm 2 reduced to m = 1. The nearest point rounds up
// whole buckets, so each bucket's count and sum are all that it needs.
func (p *paper) anStarLinear() int {
	α, β := p.start()
	counts, sums := p.ends, p.sums
	clear(counts)
	clear(sums)
	for _, gap := range p.gaps {
		j := bucket(gap, p.size)
		counts[j]++
		sums[j] += int64(gap)
	}

	var best nearest
	k, lastBucket := 0, 0
	for j, count := range counts {
		k += int(count)
		α -= int64(count) * sweep.One
		β += 2 * sums[j]
		if best.offer(k, α, β, p.size); best.k == k {
			lastBucket = j
		}
	}

	chosen := 0
	for i, gap := range p.gaps {
		p.s[chosen] = newEntry(gap, i)
		if bucket(gap, p.size) <= lastBucket {
			chosen++
		}
	}
	return chosen
}
