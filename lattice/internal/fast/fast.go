package fast

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/paper"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// Decoder decodes a tile of vectors at a time.
type Decoder struct {
	size, m     int
	bySize, byM divider
	cuts        []cut
	reduced     []float64 // for DecodeWide: the tile, moved near the origin

	// fallback does the work if the build has SIMD but the processor lacks it.
	fallback paper.Decoder

	// The state of proof.go.
	proofDeficit, tilesToSkip int

	// Scratch for lanes.go and single.go.
	rows         []row
	prefixSums   []int64
	totals       []int64
	merges       []merge
	spreadMerges []merge
	single       single

	// Scratch and state for search.go and leaves.go.
	gaps, spare []uint32
	tallies     []uint64
	bins        []bin
	search      search
	leaves      leaves
	gatherLists gatherLists
}

// cut is all that the last pass needs to write a point: xᵢ = ⌊yᵢ + GridBias + shift⌋ − mean.
type cut struct {
	shift, mean float64
	// If only some of the coordinates whose gap is exactly gap round up, shift cannot tell them
	// apart. tied is then how many of them do. Otherwise it is 0.
	tied int64
	gap  int64
}

// tileCoordinates keeps a tile and its scratch in the first-level cache.
const tileCoordinates = 1024

// Tile returns how many vectors to decode at a time. It fills every SIMD lane.
func Tile(size int) int {
	if size > maxLaneSize {
		return 1
	}
	return max(1, tileCoordinates/size/laneCount) * laneCount
}

// Init prepares d for tiles of up to tile vectors of A_{size-1/m}.
func (d *Decoder) Init(size, m, tile int, a *arena.Arena) {
	d.size = size
	d.m = m
	d.bySize = newDivider(size)
	d.byM = newDivider(m)
	d.proofDeficit = 0
	d.tilesToSkip = 0
	d.cuts = arena.Take[cut](a, tile)
	if !supported() {
		d.fallback.Init(size, m, paper.Linear, a)
	}
	d.initLanes(tile, a)
	d.initSingle(a)
	d.initSearch(a)
	d.reduced = arena.Take[float64](a, tile*size)
}

// Decode writes to xs the points nearest to the len(residues) vectors in ys, and to residues the
// residue of each. xs may be ys. Unless every coordinate is below 2^18 in size, it leaves xs
// unchanged and returns false.
func (d *Decoder) Decode(xs []float64, residues []int32, ys []float64, form sweep.Form) bool {
	if len(residues) == 1 && IsShort(d.size) {
		ok := d.DecodeSingle(&xs[0], &ys[0], form.Divisor(d.size))
		residues[0] = d.single.residue
		return ok
	}
	cuts := d.cuts[:len(residues)]
	xs = xs[:len(cuts)*d.size]
	ys = ys[:len(cuts)*d.size]
	if !supported() {
		return d.decodeByFallback(xs, residues, ys, form)
	}
	divisor := form.Divisor(d.size)
	isProved := d.size >= minProofSize && d.findCutsByProof(cuts, residues, ys, divisor)
	if !isProved && !d.findCuts(cuts, residues, ys, divisor) {
		return false
	}
	d.write(xs, ys, cuts)
	return true
}

func (d *Decoder) write(xs, ys []float64, cuts []cut) {
	anyTied := writePoints(xs, ys, cuts, d.size, d.m == d.size)
	if anyTied {
		for v := range cuts {
			if cuts[v].tied != 0 {
				writeTiedPoint(xs[v*d.size:], ys[v*d.size:][:d.size], &cuts[v])
			}
		}
	}
}

func (d *Decoder) decodeByFallback(xs []float64, residues []int32, ys []float64, form sweep.Form) bool {
	if floats.Check(ys, 1, rangeLimit).Failed() {
		return false
	}
	for v := range residues {
		residues[v] = d.fallback.Decode(xs[v*d.size:][:d.size], ys[v*d.size:][:d.size], form)
	}
	return true
}

// findCuts reports whether ys is in range, and if so writes the cuts and the residues.
func (d *Decoder) findCuts(cuts []cut, residues []int32, ys []float64, divisor float64) bool {
	if len(cuts) == 1 && d.size <= maxSingleSize {
		ok := d.DecodeSingle(nil, &ys[0], divisor)
		cuts[0], residues[0] = d.single.cut[0], d.single.residue
		return ok
	}
	if d.size <= maxUnfilledLaneSize || d.size <= maxLaneSize && len(cuts) >= laneCount {
		return d.findCutsInLanes(cuts, residues, ys, divisor)
	}
	return d.findCutsBySearch(cuts, residues, ys, divisor)
}

// DecodeWide is Decode for coordinates up to 2^52. It subtracts from each y a lattice vector that
// leaves a small remainder, decodes the remainder, and adds the lattice vector back.
func (d *Decoder) DecodeWide(xs []float64, residues []int32, ys []float64, form sweep.Form) {
	size := d.size
	for v := range residues {
		x := xs[v*size:][:size]
		y := ys[v*size:][:size]
		reduced := d.reduced[v*size:][:size]
		var sum int64
		for i, value := range y {
			whole := math.RoundToEven(value)
			x[i] = whole
			reduced[i] = value - whole + sweep.GridBias - sweep.GridBias
			sum += int64(whole)
		}
		// Move the residue into the remainder, so that x sums to zero and lies in A_n.
		whole, residue := sweep.Reduce(sum, size)
		step := math.Copysign(1, float64(residue))
		for i := range x {
			x[i] -= float64(whole)
		}
		for i := range max(residue, -residue) {
			x[i] -= step
			reduced[i] += step
		}
	}
	d.Decode(d.reduced, residues, d.reduced, sweep.Integral)
	for v, residue := range residues {
		x := xs[v*size:][:size]
		mean := float64(residue) / form.Divisor(size)
		for i, u := range d.reduced[v*size:][:size] {
			x[i] = x[i] + u - mean
		}
	}
}

// shiftFor returns the shift of the cut that rounds up every gap up to gap, and then subtracts
// whole from every coordinate. first is the vector's first coordinate. Every term is a multiple
// of 2^-32 and is below 2^21, so the result is exact.
func shiftFor(first float64, gap, whole int64) float64 {
	return float64(gap+(1-whole)<<sweep.Bits)*(1.0/sweep.One) - (first + sweep.GridBias)
}

// writeTiedPoint writes a point whose cut falls among equal gaps. The first c.tied of those round
// up. After them the shift drops by one last place, so that the others do not.
func writeTiedPoint(x, y []float64, c *cut) {
	x = x[:len(y)]
	first := sweep.Fixed(y[0])
	gap := uint32(c.gap)
	shift := c.shift
	mean := c.mean
	i := 0
	for remaining := c.tied; remaining > 0; i++ {
		remaining -= bit(uint32(first-sweep.Fixed(y[i])) == gap)
		x[i] = math.Floor(y[i]+sweep.GridBias+shift) - mean
	}
	shift -= 1.0 / sweep.One
	for ; i < len(y); i++ {
		x[i] = math.Floor(y[i]+sweep.GridBias+shift) - mean
	}
}
