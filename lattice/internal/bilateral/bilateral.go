// Package bilateral is the bilateral filter of a picture, with an optional guide.
//
// Each pixel of the image is a sample, and each pixel of the result a target. Both have a place, and the guide's colour
// there. A target is the mean of the samples, weighted by a Gaussian of their distance from it in place and colour.
//
// The picture is filtered a band of rows at a time, by one of two methods:
//
//	disc.go                            sums the samples one by one, for a small σ and a picture that is its own guide
//	clusters.go, blocks.go, sums.go    merge samples that are alike, and sum the clusters that cull.go leaves each target
//
// The pictures stay with the caller, who copies rows in and out as each [Step] asks.
package bilateral

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

// The limits.
const (
	MaxSide          = 1<<16 - 1
	MaxChannels      = 256
	MaxGuideChannels = 4
	// MaxRowNumbers limits a width times its channels, and MaxNumbers the whole result.
	MaxRowNumbers = 1 << 21
	MaxNumbers    = 1 << 30
	// MaxValue is the greatest size of a number in either picture.
	MaxValue = 1e30
	MinSigma = 1e-30
	MaxSigma = 1e30
	// MaxSpread limits the spread of a guide's channel, in multiples of its σ.
	MaxSpread = 1e11
	// maxClusterNumbers limits the clusters within reach of a band, which only noise makes many.
	maxClusterNumbers = 1 << 27
)

// Kind is how a picture's numbers are passed.
type Kind int

// The kinds. Integers are passed as float64s, and their results are rounded.
const (
	Bytes Kind = iota
	Integers
	Floats
)

// Shape describes a picture.
type Shape struct {
	Width, Height, Channels int
	Kind                    Kind
	// HasAlpha is whether the last channel is an opacity, by which the others are weighted when there is a guide.
	HasAlpha bool
}

// Settings must be within the limits. Without a guide of its own, Guide is the same as Image.
type Settings struct {
	Image, Guide           Shape
	HasGuide               bool
	SigmaSpace, SigmaColor float64
	// Seed should be random. It changes no result.
	Seed uint32
}

// Span is some consecutive numbers of a picture.
type Span struct{ At, Length int }

// Step is what the caller must do next: copy Result out of [Job.ResultRow], and Image and Guide into their rows.
type Step struct {
	Image, Guide, Result Span
	IsLast               bool
}

// phase is what a job does with the rows that it has asked for.
type phase int

const (
	starting phase = iota
	scanningImage
	scanningGuide
	lackingMemory
	takingSamples
	takingTargets
	lookingPastBand
	writing
)

// Job is one use of the filter. Call [Job.Next] until its step is the last. It may not be copied.
type Job struct {
	// ImageRow, GuideRow and ResultRow hold bytes or float64s, by their picture's kind.
	ImageRow, GuideRow, ResultRow []float64

	image, guide source
	hasGuide     bool
	// sigma is σ in pixels.
	sigma, sigmaColor float64
	x, y              axis

	phase     phase
	row       int
	direction direction

	band     band
	holes    holeFiller
	usesDisc bool
	disc     disc
	clusters clusters
	blocks   blocks
}

func (s *Shape) takeRow(a *arena.Arena, width int) []float64 {
	if s.Kind == Bytes {
		return arena.Take[float64](a, width*s.Channels/8+1)
	}
	return arena.Take[float64](a, width*s.Channels)
}

// Init prepares j, in memory that it keeps.
func (j *Job) Init(s *Settings, a *arena.Arena) fault.Fault {
	j.hasGuide = s.HasGuide
	// Beyond these, σ changes no result.
	j.sigma = floats.Clamp(s.SigmaSpace, 0.01, 100*MaxSide)
	j.sigmaColor = s.SigmaColor
	j.x.init(s.Image.Width, s.Guide.Width, j.sigma)
	j.y.init(s.Image.Height, s.Guide.Height, j.sigma)
	j.clusters.seed = s.Seed
	j.phase = starting
	j.ImageRow = s.Image.takeRow(a, s.Image.Width)
	j.GuideRow = j.ImageRow
	if s.HasGuide {
		j.GuideRow = s.Guide.takeRow(a, s.Guide.Width)
	}
	j.ResultRow = s.Image.takeRow(a, s.Guide.Width)
	j.image.init(s.Image, j.ImageRow, a)
	j.guide.init(s.Guide, j.GuideRow, a)
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	return fault.Fault{}
}

// Next takes the rows of the last step, and sets the next. It keeps what it takes from a, so each call must get the same
// memory, untouched, unless the last gave [fault.Memory].
//
// A number that is not allowed is [fault.Value], at its place in the picture that the last step asked for. A guide's
// channel that is too wide for its σ is [fault.Argument], and too many clusters are [fault.TooMuchWork].
func (j *Job) Next(step *Step, a *arena.Arena) fault.Fault {
	if f := j.advance(a); f.Failed() {
		return f
	}
	*step = Step{}
	switch j.phase {
	case scanningImage:
		step.Image = j.image.span(j.row)
	case takingSamples:
		step.Image = j.image.span(j.clusters.nextRow)
		if j.hasGuide {
			step.Guide = j.guide.span(j.y.pixelOf(j.clusters.nextRow))
		}
	case writing:
		if j.usesDisc {
			j.disc.sumRow(&j.band, j.row, j.guide.varying)
		}
		j.image.write(j.ResultRow, &j.band.sums, j.band.sumsAt(j.row), j.guide.Width)
		result := Shape{Width: j.guide.Width, Channels: j.image.Channels}
		step.Result = result.span(j.row)
		step.IsLast = j.row == j.guide.Height-1
	default:
		step.Guide = j.guide.span(j.row)
	}
	return fault.Fault{}
}

func (s *Shape) span(row int) Span { return Span{row * s.Width * s.Channels, s.Width * s.Channels} }

// advance takes the current row, and moves to the next row or phase.
func (j *Job) advance(a *arena.Arena) fault.Fault {
	b := &j.band
	switch j.phase {
	case starting:
		j.enter(scanningImage, 0)
	case scanningImage:
		if f := j.image.scan(j.row, true); f.Failed() || j.nextRow(j.image.Height) {
			return f
		}
		if !j.hasGuide {
			return j.plan(a)
		}
		j.enter(scanningGuide, 0)
	case scanningGuide:
		if f := j.guide.scan(j.row, false); f.Failed() || j.nextRow(j.guide.Height) {
			return f
		}
		return j.plan(a)
	case lackingMemory:
		return j.takeMemory(a)
	case takingSamples:
		if !j.clusters.add(&j.image, &j.guide) {
			j.clusters.capacity = min(2*j.clusters.capacity, rowSamples(&j.x, &j.y))
			return j.takeMemory(a)
		}
		j.prepareBand()
	case takingTargets:
		j.guide.load(&b.colors, b.colorsAt(j.row))
		if _, end := b.loaded(); !j.nextRow(end) {
			j.finishTargets()
		}
	case lookingPastBand:
		j.holes.take(b, &j.guide, j.direction, j.row)
		j.lookPast(j.row)
	default:
		if !j.nextRow(b.bottom) {
			b.top = b.bottom
			j.prepareBand()
		}
	}
	return fault.Fault{}
}

func (j *Job) enter(p phase, row int) {
	j.phase = p
	j.row = row
}

// nextRow moves to the next row, and reports whether there is one before end.
func (j *Job) nextRow(end int) bool {
	if j.row+1 == end {
		return false
	}
	j.row++
	return true
}

// prepareBand asks for samples until the clusters cover the band, and then for its targets.
func (j *Job) prepareBand() {
	b := &j.band
	b.bottom = min(b.top+b.rows, b.height)
	if !j.usesDisc && !j.clusters.cover(b) {
		j.phase = takingSamples
		return
	}
	first, _ := b.loaded()
	j.enter(takingTargets, first)
}

func (j *Job) finishTargets() {
	if j.usesDisc {
		j.disc.takeSamples(&j.band, j.guide.hasHoles)
	}
	if j.guide.hasHoles {
		j.startLooking(up)
	} else {
		j.filterBand()
	}
}

func (j *Job) startLooking(d direction) {
	j.direction = d
	j.holes.startLooking(d)
	y, _ := edge(&j.band, d)
	j.lookPast(y)
}

// lookPast asks for the row after y if the band's holes need it, and otherwise moves on.
func (j *Job) lookPast(y int) {
	_, step := edge(&j.band, j.direction)
	switch {
	case j.holes.needs(&j.band, j.direction, y+step):
		j.enter(lookingPastBand, y+step)
	case j.direction == up:
		j.startLooking(down)
	default:
		j.holes.fill(&j.band)
		j.filterBand()
	}
}

// filterBand leaves the disc's sums until each row is written, so that they stay in the cache.
func (j *Job) filterBand() {
	if !j.usesDisc {
		j.blocks.sum(&j.band, &j.clusters)
	}
	j.enter(writing, j.band.top)
}
