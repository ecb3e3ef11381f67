package bilateral

// This file chooses the size of the tiles, and the method.

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

const (
	// tileSide keeps a tile's vertices below 2^20, even if each position has seven of its own.
	tileSide = 320
	// With more channels, or with targets that are not samples, a tile is smaller.
	maxTileChannels  = 7
	enlargedTileSide = 240

	// Sums of samples reach sampleReach σ and sampleSlack pixels. Sums of cells go further, since a whole cell drops out at once.
	// A tile's margin is as wide. With only 2σ, the edges of the lattice's tiles would show.
	sampleReach = 2.15
	sampleSlack = 0.4
	cellReach   = 2.9
	// With a cell of this many σ, every sample within 2σ of a target is in a cell whose centre is within cellReach.
	cellPerSigma = 1.25
	// widening makes up for the tail of the Gaussian, which the sums cut off, and for the spread within a cluster.
	widening = 1.06
	// marginShare limits the samples that are taken from a margin, as a share of a full tile. One that is thinMargin wide is always whole.
	marginShare = 0.35
	thinMargin  = 8

	// maxOwnSigma is where clusters become quicker.
	maxOwnSigma = 3.5
	// maxOwnChannels is the most that own.go has code for.
	maxOwnChannels = 3

	// lanes is the number of targets that are summed together.
	lanes = 4
)

// axis relates the image's pixels to the guide's, along x or y.
type axis struct {
	samples, pixels int
	// spacing is the distance between samples, in the guide's pixels.
	spacing float64
	// cellSamples is the side of a cell, in samples.
	cellSamples int
}

func (x *axis) init(samples, pixels int, sigma float64) {
	x.samples = samples
	x.pixels = pixels
	x.spacing = float64(pixels) / float64(samples)
	x.cellSamples = max(1, int(cellPerSigma*sigma/x.spacing))
}

// cellSide returns the side of a cell, in the guide's pixels.
func (x *axis) cellSide() float64 { return float64(x.cellSamples) * x.spacing }

// within returns the first and the end of the parts of an axis whose centres are within reach of some pixels.
//
//go:noinline
func within(reach, side float64, first, end int) (from, to int) {
	low := (float64(first)+0.5-reach)/side - 0.5
	high := (float64(end)-0.5+reach)/side - 0.5
	return int(math.Ceil(low)), int(math.Floor(high)) + 1
}

func (x *axis) cellsWithin(reach float64, first, end int) (from, to int) {
	return within(reach, x.cellSide(), first, end)
}

// placeOf returns the centre of a sample, in the guide's pixels.
func (x *axis) placeOf(sample int) float64 { return float64((float64(sample)+0.5)*x.spacing) - 0.5 }

// pixelOf returns the guide's pixel under the centre of a sample.
//
//go:noinline
func (x *axis) pixelOf(sample int) int {
	return int(uint64(2*sample+1) * uint64(x.pixels) / uint64(2*x.samples))
}

// samplesWithin returns the first sample and the end of those that are within reach of some pixels. There is at least one.
//
//go:noinline
func (x *axis) samplesWithin(reach float64, first, end int) (from, to int) {
	from, to = within(reach, x.spacing, first, end)
	from = min(max(from, 0), x.samples-1)
	return from, max(from+1, min(to, x.samples))
}

// mostSamples bounds the samples that are within reach of this many pixels.
func (x *axis) mostSamples(pixels int, reach float64) int {
	return min(x.samples, int((float64(pixels)+float64(2*reach))/x.spacing)+2)
}

type plan struct {
	x, y                  axis
	tileWidth, tileHeight int
	marginSamples         int
	// isOwn is whether own.go does the work.
	isOwn bool
	// sigma is σ in pixels. A target's sum and a tile's margin go as far as reach.
	sigma, reach  float64
	clusterRadius float32
}

// perPixel returns the length of a pixel in the sums.
func (p *plan) perPixel() float64 { return perSigma / (widening * p.sigma) }

// evenPart returns the length of the fewest equal parts that are no longer than most.
func evenPart(length, most int) int {
	parts := (length + most - 1) / most
	return (length + parts - 1) / parts
}

func (j *Job) layOutTiles(a *arena.Arena) {
	// Beyond these, σ changes no result.
	j.sigma = floats.Clamp(j.SigmaSpace, 0.01, 100*MaxSide)
	j.x.init(j.Image.Width, j.Guide.Width, j.sigma)
	j.y.init(j.Image.Height, j.Guide.Height, j.sigma)
	j.reach = j.samplesReach()
	if j.x.cellSamples*j.y.cellSamples > 1 {
		j.reach = floats.Clamp(cellReach*j.sigma, j.reach, math.MaxFloat64)
	}
	side := tileSide
	if j.enlarges() {
		side = enlargedTileSide
	}
	if j.Image.Channels > maxTileChannels {
		side = int(float64(side) * math.Sqrt(maxTileChannels/float64(j.Image.Channels)))
	}
	j.tileWidth = evenPart(j.Guide.Width, side)
	j.tileHeight = evenPart(j.Guide.Height, side)
	j.marginSamples = max(int(marginShare*float64(side*side)), 4*thinMargin*(side+thinMargin))
	j.takePlanes(a)
}

func (j *Job) mayBeOwn() bool { return !j.HasGuide && j.sigma <= maxOwnSigma }

// samplesReach returns the reach of a sum of samples. It is at least their spacing, so that every target has one.
func (j *Job) samplesReach() float64 {
	reach := float64(sampleReach*j.sigma) + sampleSlack
	return floats.Clamp(floats.Clamp(reach, j.x.spacing, math.MaxFloat64), j.y.spacing, math.MaxFloat64)
}

// start plans the work, once the pictures have been scanned.
func (j *Job) start() fault.Fault {
	j.image.finishScan()
	if !j.HasGuide {
		copy(j.guide.channels, j.image.channels)
	}
	spread := j.guide.finishScan()
	if spread > MaxSpread*j.SigmaColor {
		return fault.Fault{Cause: fault.Argument}
	}
	// A σ far above the spread changes no result, but would leave the planes with too few digits.
	const maxSigmaPerSpread = 1e4
	sigmaColor := floats.Clamp(j.SigmaColor, 0, floats.Clamp(maxSigmaPerSpread*spread, 1e-300, math.MaxFloat64))
	for c := range j.guide.channels {
		j.guide.channels[c].factor = perSigma / sigmaColor
	}
	most := maxRadius
	if j.HasGuide {
		most = maxGuidedRadius
	}
	j.clusterRadius = float32(perSigma * floats.Clamp(radiusPerSpread*spread/sigmaColor, minRadius, most))

	j.isOwn = j.mayBeOwn() && !j.image.hasHoles && j.image.varying <= maxOwnChannels
	if j.isOwn {
		j.reach = j.samplesReach()
		j.listOffsets()
	} else {
		// The sums read every plane of colours, and past the last target.
		clear(j.colors.numbers)
	}
	for c := range j.image.channels {
		own := &j.image.channels[c]
		if j.isOwn {
			own.factor = perSigma / sigmaColor
		} else {
			// Values of about 1 do not vanish under the least weight.
			own.factor = 1 / floats.Clamp(own.greatest-own.least, 1e-300, math.MaxFloat64)
		}
	}
	j.startTile(0, 0)
	return fault.Fault{}
}
