package bilateral

// This file takes a tile's samples and targets into planes, and writes its results.

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

// box is some pixels. It ends before right and bottom.
type box struct{ left, top, right, bottom int }

func (b *box) width() int  { return b.right - b.left }
func (b *box) height() int { return b.bottom - b.top }

// The planes of places. A hole that has no guide has no colour either.
const (
	xPlane = iota
	yPlane
	hasColorPlane
	placePlanes
)

// tile holds the samples that some targets need. own.go keeps only their colours, in a grid.
type tile struct {
	// targets are pixels of the guide, and window pixels of the image.
	targets, window box

	// These have an entry for each sample, and then for each target that is no sample. A sample's values are multiplied
	// by its weight, which is in the plane after them. Places count from the corner of the targets.
	places, colors, values planes
	// starts has the first entry of each row of the window, and targetStarts that of each row of targets.
	starts, targetStarts []int32
	// marginStep is the number of pixels that a sample of the margin stands for.
	marginStep int

	// results are like values, with an entry for each target, in rows of resultStride.
	results      planes
	resultStride int

	// These are scratch for one row.
	pixels, guidePixels []int32

	offsets []offset
}

// takePlanes takes enough memory for whichever method the scan will lead to.
func (j *Job) takePlanes(a *arena.Arena) {
	columns := j.x.mostSamples(j.tileWidth, j.reach)
	rows := j.y.mostSamples(j.tileHeight, j.reach)
	// A row of the margin has a part on each side, and each of those may end in a short run.
	entries := min(columns*rows, j.x.mostSamples(j.tileWidth, 0)*j.y.mostSamples(j.tileHeight, 0)+j.marginSamples+2*rows)
	if j.mayBeOwn() {
		border := 2 * int(j.samplesReach())
		entries = max(entries, (j.tileWidth+border)*(j.tileHeight+border))
		j.offsets = arena.Take[offset](a, (border+1)*(border+1))
	}
	if j.enlarges() {
		entries += j.tileWidth * j.tileHeight
	}
	// The last lanes of a row's sums read past its end.
	entries += lanes
	j.places.init(placePlanes, entries, a)
	j.colors.init(MaxGuideChannels, entries, a)
	j.values.init(j.Image.Channels+1, entries, a)
	j.resultStride = j.tileWidth + lanes
	j.results.init(max(j.Image.Channels, minValues)+1, j.resultStride*j.tileHeight, a)
	j.starts = arena.Take[int32](a, rows+1)
	j.targetStarts = arena.Take[int32](a, j.tileHeight)
	j.pixels = arena.Take[int32](a, max(columns, j.tileWidth))
	j.guidePixels = arena.Take[int32](a, len(j.pixels))
}

func (j *Job) startNextTile() {
	if j.targets.right < j.Guide.Width {
		j.startTile(j.targets.right, j.targets.top)
	} else {
		j.startTile(0, j.targets.bottom)
	}
}

func (j *Job) startTile(left, top int) {
	t := &j.targets
	w := &j.window
	*t = box{left, top, min(left+j.tileWidth, j.Guide.Width), min(top+j.tileHeight, j.Guide.Height)}
	w.left, w.right = j.x.samplesWithin(j.reach, t.left, t.right)
	w.top, w.bottom = j.y.samplesWithin(j.reach, t.top, t.bottom)
	j.starts[0] = 0
	if j.isOwn {
		j.listPixels(w.width())
		j.startOwn()
	} else {
		j.chooseMarginStep()
	}
	j.enter(takingSamples, w.top)
}

// listPixels makes the first count pixels of a row the ones to read.
func (j *Job) listPixels(count int) {
	for i := range j.pixels[:count] {
		j.pixels[i] = int32(i)
	}
}

// takeSamples takes one row of the window. Taking it again changes nothing.
func (j *Job) takeSamples(y int) {
	if j.isOwn {
		j.takeOwn(y)
		return
	}
	row := y - j.window.top
	at := int(j.starts[row])
	weights := j.values.plane(j.image.varying)[at:]
	count := j.pickSamples(y, weights)
	j.starts[row+1] = int32(at + count)

	pixels := j.pixels[:count]
	j.image.load(j.values, at, pixels)
	j.guide.load(j.colors, at, j.underCentres(pixels))
	xs := j.places.plane(xPlane)[at:][:count]
	for i, pixel := range pixels {
		xs[i] = float32(j.x.placeOf(j.window.left+int(pixel)) - float64(j.targets.left))
	}
	fill(j.places.plane(yPlane)[at:][:count], float32(j.y.placeOf(y)-float64(j.targets.top)))
	fill(j.places.plane(hasColorPlane)[at:][:count], 1)
	if j.image.hasHoles {
		j.emptyHoles(at, pixels)
	}
	if j.marginStep > 1 {
		for c := range j.image.varying {
			for i, value := range j.values.plane(c)[at:][:count] {
				j.values.numbers[c*j.values.length+at+i] = value * weights[i]
			}
		}
	}
}

// underCentres returns the pixels of the guide's row that give some samples their colours.
func (j *Job) underCentres(pixels []int32) []int32 {
	if j.x.samples == j.x.pixels {
		return pixels
	}
	first := j.x.pixelOf(j.window.left)
	for i, pixel := range pixels {
		j.guidePixels[i] = int32(j.x.pixelOf(j.window.left+int(pixel)) - first)
	}
	return j.guidePixels[:len(pixels)]
}

// emptyHoles gives the holes among some samples no weight, and zeros in place of NaN.
func (j *Job) emptyHoles(at int, pixels []int32) {
	for i, pixel := range pixels {
		if !j.image.isHole(int(pixel)) {
			continue
		}
		for c := range j.image.varying + 1 {
			j.values.plane(c)[at+i] = 0
		}
		if j.HasGuide {
			continue
		}
		j.places.plane(hasColorPlane)[at+i] = 0
		for c := range j.guide.varying {
			j.colors.plane(c)[at+i] = 0
		}
	}
}

func (j *Job) sampleCount() int { return int(j.starts[j.window.height()]) }

// takeTargets takes one row of targets that are not samples.
func (j *Job) takeTargets(y int) {
	row := y - j.targets.top
	count := j.targets.width()
	at := j.sampleCount() + row*count
	j.targetStarts[row] = int32(at)
	j.listPixels(count)
	j.guide.load(j.colors, at, j.pixels[:count])
	xs := j.places.plane(xPlane)[at:][:count]
	for i := range xs {
		xs[i] = float32(i)
	}
	fill(j.places.plane(yPlane)[at:][:count], float32(row))
	fill(j.places.plane(hasColorPlane)[at:][:count], 1)
}

// writeRow divides a row of results by their weights, into ResultRow. A target with no weight is NaN.
func (j *Job) writeRow(y int) {
	count := j.targets.width()
	at := (y - j.targets.top) * j.resultStride
	weights := j.results.plane(j.weightPlane())[at:][:count]
	out := raw.Start(j.ResultRow)
	stride := j.Image.Channels
	plane := 0
	for c := range j.image.channels {
		own := &j.image.channels[c]
		// A channel that is the same everywhere is its origin, plus nothing.
		sums := weights
		unit := 0.0
		if own.varies() {
			sums = j.results.plane(plane)[at:][:count]
			unit = 1 / own.factor
			plane++
		}
		if j.Image.Kind == Bytes {
			start := float32(own.origin) + 0.5
			narrow := float32(unit)
			for i, sum := range sums {
				*raw.At[byte](out, i*stride+c) = byte(int32(start + float32(sum/weights[i]*narrow)))
			}
			continue
		}
		for i, sum := range sums {
			value := floats.Clamp(own.origin+float64(float64(sum/weights[i])*unit), own.least, own.greatest)
			if j.Image.Kind == Integers {
				value = math.Floor(value + 0.5)
			}
			if weights[i] == 0 {
				value = math.NaN()
			}
			*raw.At[float64](out, 8*(i*stride+c)) = value
		}
	}
}

// weightPlane returns the plane of the results that has their weights.
func (j *Job) weightPlane() int { return max(j.image.varying, minValues) }
