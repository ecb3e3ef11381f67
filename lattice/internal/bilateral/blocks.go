package bilateral

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

const (
	// Targets are split only if they, their clusters and the spread of their colours are enough to repay it. Many
	// targets repay a finer split, and a closer bound on their weights.
	manyTargets     = 100
	minSplitTargets = 48
	minCullClusters = 64
	minSplitSpread  = 1.5 * perSigma
)

// target is a pixel of the result. It starts as a cluster's record does.
type target struct {
	color color
	x, y  float32
	at    int32 // in the band's sums
	_     int32
}

// blocks finds the clusters that matter to each target. A block of targets, about as large as a cell, shares the clusters
// in reach. It is then split by colour, as in a k-d tree, and each part drops the clusters that are far from all its colours.
type blocks struct {
	width   int
	cutoff  float32
	targets []target
	// areSamples is whether each target of the block is surely a sample.
	areSamples bool
	// places has the block's x and y.
	places box
	// list has the place of each cluster's record.
	list   []int32
	summer summer
}

// blockSide is a whole number of cells, where the image is as large as its guide.
func blockSide(sigma float64) int {
	const least = 4
	side := max(1, int(cellSideFor(sigma)))
	return (least + side - 1) / side * side
}

func (s *blocks) init(b *band, c *clusters, sigma float64, a *arena.Arena) {
	s.width = min(b.width, blockSide(sigma))
	s.targets = arena.Take[target](a, s.width*b.rows)
	most := c.ringRows * min(c.capacity, c.x.mostCells(s.width)*c.x.cellSamples*c.y.cellSamples)
	s.list = arena.Take[int32](a, most)
	s.summer.init(b, c, most, a)
}

// sum writes the sums of a whole band.
func (s *blocks) sum(b *band, c *clusters) {
	s.places = box{}
	s.places.low[1], s.places.high[1] = float32(float64(b.top)*c.y.perPixel), float32(float64(b.bottom-1)*c.y.perPixel)
	for left := 0; left < b.width; left += s.width {
		right := min(left+s.width, b.width)
		if targets := s.listTargets(b, c, left, right); len(targets) > 0 {
			s.places.low[0], s.places.high[0] = float32(float64(left)*c.x.perPixel), float32(float64(right-1)*c.x.perPixel)
			s.split(targets, s.listClusters(b, c, left, right), -math.MaxFloat32)
		}
	}
}

// listTargets leaves out the holes that have no colour, and gives them no weight.
func (s *blocks) listTargets(b *band, c *clusters, left, right int) []target {
	count := 0
	for y := b.top; y < b.bottom; y++ {
		place := float32(float64(y) * c.y.perPixel)
		colors := b.colorsAt(y)
		sums := b.sumsAt(y)
		for x := left; x < right; x++ {
			c0, c1, c2, c3 := b.colors.colorAt(colors + x)
			if isHole(c0) {
				b.sums.numbers[sums+x] = 0
				continue
			}
			t := &s.targets[count]
			t.color[0], t.color[1], t.color[2], t.color[3] = c0, c1, c2, c3
			t.x, t.y, t.at = float32(float64(x)*c.x.perPixel), place, int32(sums+x)
			count++
		}
	}
	return s.targets[:count]
}

// listClusters returns those of the cells whose centres are within reach of a block.
func (s *blocks) listClusters(b *band, c *clusters, left, right int) []int32 {
	s.areSamples = c.x.spacing == 1 && c.y.spacing == 1
	count := 0
	top, bottom := c.y.cellsWithin(c.y.reach, b.top, b.bottom)
	for row := top; row < bottom; row++ {
		centre := c.y.centreOf(row)
		share := (centre - floats.Clamp(centre, float64(b.top), float64(b.bottom-1))) / c.y.reach
		from, to := c.x.cellsWithin(float64(c.x.reach*math.Sqrt(math.Abs(1-float64(share*share)))), left, right)
		starts, holes := c.rowOf(row)
		s.areSamples = s.areSamples && holes[from] == holes[to]
		for k := starts[from]; k < starts[to]; k++ {
			s.list[count] = k * int32(c.stride)
			count++
		}
	}
	return s.list[:count]
}

// split sums some targets, to which no exponent below the threshold matters. It reorders them, and the list.
func (s *blocks) split(targets []target, list []int32, threshold float32) {
	if len(list) < minCullClusters {
		s.summer.sum(targets, list)
		return
	}
	var colors box
	colors.encloseColors(targets)
	if own := s.thresholdFor(len(targets), &colors, list); own > threshold {
		threshold = own
	}
	list = s.cull(&colors, list, threshold)
	widest := 0
	for i := range colors.low {
		if colors.high[i]-colors.low[i] > colors.high[widest]-colors.low[widest] {
			widest = i
		}
	}
	low, high := colors.low[widest], colors.high[widest]
	isNarrow := high-low < minSplitSpread/2 || high-low < minSplitSpread && len(targets) < 2*manyTargets
	if len(targets) < minSplitTargets || len(list) < minCullClusters || isNarrow {
		s.summer.sum(targets, list)
		return
	}
	middle := (low + high) / 2
	count := 0
	for i := range targets {
		// With this test, neither part is empty even if the middle is rounded to an end.
		value := targets[i].color[widest]
		targets[i], targets[count] = targets[count], targets[i]
		count += bit(value < middle) | bit(value == low)
	}
	s.split(targets[:count], list, threshold)
	s.split(targets[count:], list, threshold)
}

// bit turns a condition into 0 or 1. A branch on a colour would be mispredicted.
func bit(condition bool) (b int) {
	if condition {
		b = 1
	}
	return b
}
