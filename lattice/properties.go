package lattice

// The shortest vectors of the coset [i] + A_n have squared norm i(N−i)/N, and
// there are C(N, i) of them. Among the cosets of A_{n/m} that is least for
// i = m and i = N−m. They compete with the N(N−1) roots, of squared norm 2.

func (e *engine) volume() float64 { return timesPower(float64(e.m)/e.root, e.scale, e.size-1) }

// glueExcess has the sign of the shortest glue vector's squared norm minus 2.
func (e *engine) glueExcess() int64 {
	if e.m == e.size {
		return 1
	}
	return int64(e.m)*int64(e.size-e.m) - 2*int64(e.size)
}

func (e *engine) minSquaredNorm() float64 {
	norm := 2.0
	if e.glueExcess() < 0 {
		norm = float64(e.m*(e.size-e.m)) / float64(e.size)
	}
	return norm * e.scale * e.scale
}

func (e *engine) kissingNumber() (count int64) {
	size, excess := int64(e.size), e.glueExcess()
	if excess >= 0 {
		count = size * (size - 1)
	}
	if excess <= 0 {
		// Here m ≤ 2 or N ≤ 9, so the binomial is small.
		glue := int64(1)
		for i := range int64(e.m) {
			glue = glue * (size - i) / (i + 1)
		}
		if 2*e.m != e.size {
			glue *= 2
		}
		count += glue
	}
	return count
}
