package neighbors

// This file finds two or three neighbours in two or three dimensions, as a renderer does for each pixel.
//
// Call the growth in squared distance that a step from the nearest point brings its excess. A step that crosses no facet of
// the Voronoi cell is a sum a + b with a·b ≥ 0, so its excess is above theirs. So the next two points are across facets.

import (
	"math"
	"math/bits"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

const (
	maxFew = 3
	// A step is two sets of coordinates: its low four bits say which go up, and the next four which go down.
	stepBits = 8
	// An excess is ranked in these units. Those closer than fewMargin units are left to the exact search.
	excessUnit = 0x1p-24
	fewMargin  = 256
)

// ranking has the three least keys so far. A key is an excess, with its step in the low bits.
type ranking struct{ first, second, third int64 }

func (r ranking) with(excess float64, step int) ranking {
	key := int64(math.Float64bits(excess+0x1.8p52*excessUnit))<<stepBits + int64(step)
	return ranking{min(r.first, key), min(r.second, max(r.first, key)), min(r.third, max(r.second, key))}
}

// rankFacets ranks the steps across the facets of A_{N-1/m}, from a point whose error is e.
func rankFacets(e []float64, m int) ranking {
	r := ranking{math.MaxInt64, math.MaxInt64, math.MaxInt64}
	size := len(e)
	if m == size {
		for i := range e {
			for j := range i {
				r = r.with(2-2*(e[i]-e[j]), 1<<i|16<<j).with(2+2*(e[i]-e[j]), 1<<j|16<<i)
			}
		}
		return r
	}
	// The steps round up a set of coordinates. A set without the last one, and its complement, are opposite steps.
	var sums [8]float64
	total := 0.0
	for _, value := range e {
		total += value
	}
	inverse := 1 / float64(size)
	for set := 1; set < 1<<(size-1); set++ {
		sums[set] = sums[set&(set-1)] + e[bits.TrailingZeros(uint(set))]
		if k := bits.OnesCount(uint(set)); k&(m-1) == 0 {
			squaredLength := float64(k*(size-k)) * inverse
			dot := sums[set] - float64(k)*inverse*total
			r = r.with(squaredLength-2*dot, set).with(squaredLength+2*dot, set<<4)
		}
	}
	return r
}

// findFew is Find for at most maxFew points of a lattice with a scalar kernel. It reports whether it is certain of them, and had the memory.
func findFew(result *Result, g *engine.Geometry, y []float64, count int, a *arena.Arena) bool {
	size := g.Size()
	numbers := arena.Take[float64](a, count*2*size+3*size)
	if a.Exhausted() {
		return false
	}
	u := numbers[:size]
	nearest := numbers[size:][:size]
	errors := numbers[2*size:][:size]
	embedded := y
	if !g.IsIdentity() {
		embedded = u
		g.Embed(u, y)
	}
	if !g.EmbeddedForm().At(1).Decode(&nearest[0], nil, embedded) {
		return false
	}
	var sum int64
	for i := size - 1; i >= 0; i-- {
		nearest[i] = math.RoundToEven(nearest[i] - nearest[0])
		errors[i] = embedded[i] - embedded[0] - nearest[i]
		sum += int64(nearest[i])
	}
	r := rankFacets(errors, g.M)
	if r.second-r.first < fewMargin<<stepBits || r.third-r.second < fewMargin<<stepBits {
		return false
	}

	numbers = numbers[3*size:]
	result.Points = numbers[:count*g.Width]
	result.Coefficients = numbers[count*size:][:count*g.Dim]
	result.SquaredDistances = numbers[count*(2*size-1):][:count]
	steps := [maxFew]int64{0, r.first, r.second}
	for v, step := range steps[:count] {
		whole, residue := sweep.Reduce(sum+int64(bits.OnesCount64(uint64(step&15))-bits.OnesCount64(uint64(step>>4&15))), size)
		for i := range u {
			u[i] = nearest[i] + float64(step>>i&1-step>>(i+4)&1-whole)
		}
		result.write(v, g, u, residue, y)
	}
	return true
}
