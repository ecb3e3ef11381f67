package paper

import "github.com/coxeter-lattice/coxeter/lattice/internal/sweep"

// linear is Algorithm 2. It distributes the gaps into q = N/m buckets. Within a bucket the
// distance is strictly concave over the candidates that m allows, so only the first and the
// last of those can win. Selection finds both without sorting. The paper calls them g and p.
func (p *Decoder) linear() int {
	α, β := p.initialSums()
	γ := sweep.Mod(p.sum, p.m)
	p.fillBuckets()

	var best incumbent
	k := 0
	for _, end := range p.bucketEnds {
		b := p.entries[k:end]
		// If a bucket has no candidate, then g > len(b) and last ≤ 0.
		g := p.m - γ
		next := int(uint32(len(b)+γ) % uint32(p.m))
		last := len(b) - next
		if g <= len(b) {
			sweep.QuickPartition(b, g)
			sweep.QuickPartition(b[g:], last-g)
		}
		for i, e := range b {
			α -= sweep.One
			β += 2 * int64(e.Gap())
			if k++; i+1 == g || i+1 == last {
				best.offer(k, α, β, p.size)
			}
		}
		γ = next
	}
	return best.k
}

// bucket returns which of q half-open buckets holds gap.
func bucket(gap uint32, q int) int { return int(uint64(gap) * uint64(q) >> sweep.Bits) }

// fillBuckets lays the sets B_j end to end in entries, and records where each set ends.
func (p *Decoder) fillBuckets() {
	bucketEnds := p.bucketEnds
	clear(bucketEnds)
	for _, gap := range p.gaps {
		bucketEnds[bucket(gap, len(bucketEnds))]++
	}
	var begin uint32
	for j, count := range bucketEnds {
		bucketEnds[j], begin = begin, begin+count
	}
	for i, gap := range p.gaps {
		end := &bucketEnds[bucket(gap, len(bucketEnds))]
		p.entries[*end] = sweep.NewEntry(gap, i)
		*end++
	}
}

// anStarLinear is Algorithm 2 reduced to m = 1. The nearest point rounds up
// whole buckets, so each bucket's count and sum are all that it needs.
func (p *Decoder) anStarLinear() int {
	α, β := p.initialSums()
	counts := p.bucketEnds
	bucketSums := p.bucketSums
	clear(counts)
	clear(bucketSums)
	for _, gap := range p.gaps {
		j := bucket(gap, p.size)
		counts[j]++
		bucketSums[j] += int64(gap)
	}

	var best incumbent
	k := 0
	lastBucket := 0
	for j, count := range counts {
		k += int(count)
		α -= int64(count) * sweep.One
		β += 2 * bucketSums[j]
		if best.offer(k, α, β, p.size); best.k == k {
			lastBucket = j
		}
	}

	chosen := 0
	for i, gap := range p.gaps {
		p.entries[chosen] = sweep.NewEntry(gap, i)
		if bucket(gap, p.size) <= lastBucket {
			chosen++
		}
	}
	return chosen
}
