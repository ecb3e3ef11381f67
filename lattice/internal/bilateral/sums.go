package bilateral

// This file sums the clusters in reach of each target, for four neighbouring targets at a time.

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

// run is the clusters of some cells that are side by side, as the bytes of their records.
type run struct{ from, to int }

// sumClusters finds the results of a tile. With onlyUnfilled, it finds just those that the lattice has not: those of targets
// that have no colour, or whose colour no sample in reach is like. Only the place of a sample counts then.
func (j *Job) sumClusters(onlyUnfilled bool, a *arena.Arena) fault.Fault {
	var c clusters
	radius := j.clusterRadius
	if onlyUnfilled {
		radius = float32(math.Inf(1))
	}
	// The lattice may want the memory back.
	scratch := *a
	f := j.cluster(&c, radius, &scratch)
	runs := arena.Take[run](&scratch, c.cells.height())
	weights := arena.Take[floats.F32x4](&scratch, j.mostInReach(&c))
	if scratch.Exhausted() {
		*a = scratch
		return fault.Fault{Cause: fault.Memory}
	}
	if f.Failed() {
		return f
	}
	t := &j.targets
	// Targets close together share a list of runs, where the cells are large enough for that to add few.
	side := max(1, int(j.sigma/sharedPerSigma))
	across := (side + lanes - 1) / lanes * lanes
	for top := t.top; top < t.bottom; top += side {
		for left := t.left; left < t.right; left += across {
			group := box{left, top, min(left+across, t.right), min(top+side, t.bottom)}
			j.sumGroup(&c, &group, j.listRuns(&c, &group, runs), weights, onlyUnfilled)
		}
	}
	return fault.Fault{}
}

const sharedPerSigma = 4

// mostInReach bounds the clusters of a list of runs.
func (j *Job) mostInReach(c *clusters) int {
	across := float64(2*j.reach) + j.sigma/sharedPerSigma + 2*lanes
	columns := min(c.cells.width(), int(across/j.x.cellSide())+2)
	rows := min(c.cells.height(), int(across/j.y.cellSide())+2)
	return columns * rows * c.inCell
}

// listRuns returns the clusters of the cells whose centres are within reach of any target of a group.
func (j *Job) listRuns(c *clusters, group *box, runs []run) []run {
	count := 0
	top, bottom := j.y.cellsWithin(j.reach, group.top, group.bottom)
	for row := max(top, c.cells.top); row < min(bottom, c.cells.bottom); row++ {
		centre := float64((float64(row)+0.5)*j.y.cellSide()) - 0.5
		dy := centre - floats.Clamp(centre, float64(group.top), float64(group.bottom-1))
		halfChord := math.Sqrt(math.Abs(float64(j.reach*j.reach) - float64(dy*dy)))
		left, right := j.x.cellsWithin(halfChord, group.left, group.right)
		starts := c.starts[(row-c.cells.top)*c.cells.width():]
		from := min(max(left, c.cells.left), c.cells.right) - c.cells.left
		to := max(from, min(right, c.cells.right)-c.cells.left)
		runs[count] = run{4 * c.stride * int(starts[from]), 4 * c.stride * int(starts[to])}
		count++
	}
	return runs[:count]
}

func (j *Job) sumGroup(c *clusters, group *box, runs []run, weights []floats.F32x4, onlyUnfilled bool) {
	t := &j.targets
	for row := group.top - t.top; row < group.bottom-t.top; row++ {
		for x := group.left - t.left; x < group.right-t.left; x += lanes {
			target := int(j.targetStarts[row]) + x
			at := row*j.resultStride + x
			if !onlyUnfilled {
				j.sumFour(c, runs, weights, target, at)
				continue
			}
			for lane := range min(lanes, t.width()-x) {
				j.fillIfNeeded(c, runs, weights, target+lane, at+lane)
			}
		}
	}
}

// fillIfNeeded sums one target without its colour, in the spare lanes after the results, if the lattice has left it unfilled.
func (j *Job) fillIfNeeded(c *clusters, runs []run, weights []floats.F32x4, target, at int) {
	hasColor := &j.places.numbers[hasColorPlane*j.places.length+target]
	if *hasColor != 0 && j.results.numbers[j.weightPlane()*j.results.length+at] != 0 {
		return
	}
	*hasColor = 0
	spare := j.tileWidth
	j.sumFour(c, runs, weights, target, spare)
	for plane := 0; plane < len(j.results.numbers); plane += j.results.length {
		j.results.numbers[plane+at] = j.results.numbers[plane+spare]
	}
}

// sumFour writes the results at place at, for the four targets from entry target on.
func (j *Job) sumFour(c *clusters, runs []run, weights []floats.F32x4, target, at int) {
	floor := floats.SplatI32(floorBits)
	perPixel := floats.SplatF32(float32(j.perPixel()))
	x := j.places.fourAt(xPlane, target).Mul(perPixel)
	y := j.places.fourAt(yPlane, target).Mul(perPixel)
	hasColor := *j.places.fourAt(hasColorPlane, target)
	own0 := *j.colors.fourAt(0, target)
	own1 := *j.colors.fourAt(1, target)
	own2 := *j.colors.fourAt(2, target)
	own3 := *j.colors.fourAt(3, target)
	records := raw.Start(c.records)
	stride := 4 * c.stride
	kept := raw.Start(weights)
	keptBytes := 0
	var total, sum0, sum1, sum2 floats.F32x4
	for _, r := range runs {
		for from := r.from; from < r.to; from += stride {
			record := raw.At[[recordValues + minValues]float32](records, from)
			dx := floats.SplatF32(record[recordX]).Sub(x)
			dy := floats.SplatF32(record[recordY]).Sub(y)
			d0 := floats.SplatF32(record[recordColor]).Sub(own0)
			d1 := floats.SplatF32(record[recordColor+1]).Sub(own1)
			d2 := floats.SplatF32(record[recordColor+2]).Sub(own2)
			d3 := floats.SplatF32(record[recordColor+3]).Sub(own3)
			inPlace := dx.Mul(dx).Add(dy.Mul(dy))
			inColor := d0.Mul(d0).Add(d1.Mul(d1)).Add(d2.Mul(d2).Add(d3.Mul(d3))).Mul(hasColor)
			weight := weightsOf(floats.SplatF32(record[recordStart]).Sub(inPlace).Sub(inColor), floor)
			*raw.At[floats.F32x4](kept, keptBytes) = weight
			keptBytes += 16
			total = total.Add(weight)
			sum0 = sum0.Add(weight.Mul(floats.SplatF32(record[recordValues])))
			sum1 = sum1.Add(weight.Mul(floats.SplatF32(record[recordValues+1])))
			sum2 = sum2.Add(weight.Mul(floats.SplatF32(record[recordValues+2])))
		}
	}
	*j.results.fourAt(0, at) = sum0
	*j.results.fourAt(1, at) = sum1
	*j.results.fourAt(2, at) = sum2
	*j.results.fourAt(j.weightPlane(), at) = total
	for channel := minValues; channel < j.image.varying; channel++ {
		*j.results.fourAt(channel, at) = sumChannel(c, runs, weights, channel)
	}
}

// sumChannel uses the weights that sumFour has kept.
func sumChannel(c *clusters, runs []run, weights []floats.F32x4, channel int) (sum floats.F32x4) {
	values := raw.Start(c.records[recordValues+channel:])
	stride := 4 * c.stride
	k := 0
	for _, r := range runs {
		for from := r.from; from < r.to; from += stride {
			sum = sum.Add(weights[k].Mul(floats.SplatF32(*raw.At[float32](values, from))))
			k++
		}
	}
	return sum
}
