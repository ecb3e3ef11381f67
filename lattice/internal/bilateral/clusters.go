package bilateral

// This file merges samples into clusters. The picture is cut into square cells about σ wide, and the samples of a cell that
// have about the same colour become one, at their centroid. However wide σ is, only about 20 cells are then in reach of a
// target, and in a photograph each has few clusters. With a small σ, a cell is one sample.

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

const (
	// A sample's colour may be this far from that of its cluster's first: a share of the guide's spread, since errors are
	// judged against that, but within some multiples of σ. A separate guide's spread says nothing about the image's.
	radiusPerSpread = 0.16
	minRadius       = 0.5
	maxRadius       = 1.2
	maxGuidedRadius = 0.7
	// maxInCell is the most clusters of one cell. Beyond it, or beyond maxMeanInCell on average, the lattice is quicker.
	maxInCell     = 64
	maxMeanInCell = 16
)

// The numbers of a cluster's record. Its place and colour are in units of perSigma, and its values are means.
const (
	recordX = iota
	recordY
	// recordStart takes the place of zeroDistance, and so gives the cluster its weight.
	recordStart
	recordColor
	recordValues = recordColor + MaxGuideChannels
	// minValues is how many the sums read, whatever the image has.
	minValues = 3
)

// The sums of a cluster while it grows. The sums of its values come last.
const (
	sumWeight = iota
	sumX
	sumY
	sumColor
	sumValues = sumColor + MaxGuideChannels
)

// clusters are those of a tile's window, cell by cell.
type clusters struct {
	// cells counts from the corner of the whole picture, so that tiles agree.
	cells   box
	records []float32
	stride  int
	// starts has the first cluster of each cell, and then the end.
	starts []int32

	// These hold one row of cells: each one's number of clusters, and for each cluster its first colour and its sums.
	counts []int32
	firsts [][MaxGuideChannels]float32
	sums   []float64
	inCell int
}

// cluster merges the samples whose colours are within radius. It fails with [fault.TooMuchWork] if the lattice would be quicker.
func (j *Job) cluster(c *clusters, radius float32, a *arena.Arena) fault.Fault {
	w := &j.window
	c.cells = box{w.left / j.x.cellSamples, w.top / j.y.cellSamples, (w.right-1)/j.x.cellSamples + 1, (w.bottom-1)/j.y.cellSamples + 1}
	cellCount := c.cells.width() * c.cells.height()
	most := min(j.sampleCount(), maxMeanInCell*cellCount)
	c.inCell = min(maxInCell, j.x.cellSamples*j.y.cellSamples)
	c.stride = recordValues + max(minValues, j.image.varying)
	c.records = arena.Take[float32](a, most*c.stride)
	c.starts = arena.Take[int32](a, cellCount+1)
	c.counts = arena.Take[int32](a, c.cells.width())
	c.firsts = arena.Take[[MaxGuideChannels]float32](a, c.cells.width()*c.inCell)
	c.sums = arena.Take[float64](a, len(c.firsts)*(sumValues+j.image.varying))
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	c.starts[0] = 0
	for row := range c.cells.height() {
		top := max((c.cells.top+row)*j.y.cellSamples, w.top)
		bottom := min((c.cells.top+row+1)*j.y.cellSamples, w.bottom)
		clear(c.counts)
		if !j.gather(c, int(j.starts[top-w.top]), int(j.starts[bottom-w.top]), radius*radius) || !j.record(c, row) {
			return fault.Fault{Cause: fault.TooMuchWork}
		}
	}
	return fault.Fault{}
}

// gather adds the samples of one row of cells to their clusters, and reports whether every cell had room.
func (j *Job) gather(c *clusters, from, to int, squaredRadius float32) bool {
	channels := j.image.varying
	length := j.colors.length
	weights := j.values.plane(channels)
	xs := j.places.plane(xPlane)
	ys := j.places.plane(yPlane)
	colors := j.colors.numbers
	values := j.values.numbers
	perCell := 1 / j.x.cellSide()
	origin := float64(j.targets.left) + 0.5 - float64(float64(c.cells.left)*j.x.cellSide())
	for s := from; s < to; s++ {
		weight := float64(weights[s])
		if weight == 0 {
			continue
		}
		column := int(int32((float64(xs[s]) + origin) * perCell))
		c0, c1, c2, c3 := colors[s], colors[s+length], colors[s+2*length], colors[s+3*length]
		k := column * c.inCell
		end := k + int(c.counts[column])
		for ; k < end; k++ {
			first := &c.firsts[k]
			d0, d1, d2, d3 := c0-first[0], c1-first[1], c2-first[2], c3-first[3]
			if float32(d0*d0)+float32(d1*d1)+(float32(d2*d2)+float32(d3*d3)) <= squaredRadius {
				break
			}
		}
		if k == (column+1)*c.inCell {
			return false
		}
		all := c.sums[k*(sumValues+channels):][:sumValues+channels]
		if k == end {
			c.counts[column]++
			c.firsts[k] = [MaxGuideChannels]float32{c0, c1, c2, c3}
			for i := range all {
				all[i] = 0
			}
		}
		sums := (*[sumValues]float64)(all)
		sums[sumWeight] += weight
		sums[sumX] += float64(weight * float64(xs[s]))
		sums[sumY] += float64(weight * float64(ys[s]))
		sums[sumColor] += float64(weight * float64(c0))
		sums[sumColor+1] += float64(weight * float64(c1))
		sums[sumColor+2] += float64(weight * float64(c2))
		sums[sumColor+3] += float64(weight * float64(c3))
		at := s
		for i := sumValues; i < len(all); i++ {
			all[i] += float64(values[at])
			at += length
		}
	}
	return true
}

// record writes the records of one row of cells, and reports whether there was room.
func (j *Job) record(c *clusters, row int) bool {
	sumCount := sumValues + j.image.varying
	perPixel := j.perPixel()
	cell := row * c.cells.width()
	next := int(c.starts[cell])
	for column, count := range c.counts {
		if (next+int(count))*c.stride > len(c.records) {
			return false
		}
		for k := range int(count) {
			sums := c.sums[(column*c.inCell+k)*sumCount:][:sumCount]
			record := c.records[next*c.stride:][:c.stride]
			share := 1 / sums[sumWeight]
			record[recordX] = float32(sums[sumX] * share * perPixel)
			record[recordY] = float32(sums[sumY] * share * perPixel)
			record[recordStart] = startFor(float32(sums[sumWeight]))
			*(*[minValues]float32)(record[recordValues:]) = [minValues]float32{}
			for i, sum := range sums[sumColor:] {
				record[recordColor+i] = float32(sum * share)
			}
			next++
		}
		c.starts[cell+column+1] = int32(next)
	}
	return true
}
