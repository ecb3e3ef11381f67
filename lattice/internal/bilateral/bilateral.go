// Package bilateral is the bilateral filter of a picture, with an optional guide.
//
// Each pixel of the image is a sample, and each pixel of the result a target. Both have a place, and the guide's colour
// there. A target is the mean of the samples, weighted by a Gaussian of their distance from it in place and colour.
//
// The picture is filtered a tile at a time, so that memory does not grow with it. Three methods share the work:
//
//	own.go                  sums the samples one by one, for a small σ and a picture that is its own guide
//	clusters.go, sums.go    merges samples that are alike, and sums those clusters
//	lattice.go              is the permutohedral filter, for a tile with too many clusters
//
// The lattice's weights are off by some percent of σ of colour. That is little only if σ is small, which is when clusters are many.
//
// The pictures stay with the caller, who copies parts of rows in and out as each [Step] asks.
package bilateral

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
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
	takingSamples
	takingTargets
	writing
)

// Job is one use of the filter. Call [Job.Next] until its step is the last.
type Job struct {
	Settings
	// ImageRow, GuideRow and ResultRow hold bytes or float64s, by their picture's kind.
	ImageRow, GuideRow, ResultRow []float64

	image, guide source
	phase        phase
	row          int

	plan
	tile
}

func (s *Shape) takeRow(a *arena.Arena, width int) []float64 {
	if s.Kind == Bytes {
		return arena.Take[float64](a, width*s.Channels/8+1)
	}
	return arena.Take[float64](a, width*s.Channels)
}

// Init prepares j, in memory that it keeps.
func (j *Job) Init(s *Settings, a *arena.Arena) fault.Fault {
	j.Settings = *s
	j.phase = starting
	j.ImageRow = s.Image.takeRow(a, s.Image.Width)
	j.GuideRow = j.ImageRow
	if s.HasGuide {
		j.GuideRow = s.Guide.takeRow(a, s.Guide.Width)
	}
	j.layOutTiles(a)
	j.ResultRow = s.Image.takeRow(a, j.tileWidth)
	j.image.init(s.Image, j.ImageRow, a)
	j.guide.init(s.Guide, j.GuideRow, a)
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	return fault.Fault{}
}

// Next takes the rows of the last step, and sets the next. It takes only scratch memory from a.
//
// A number that is not allowed is [fault.Value], at its place in the picture that the last step asked for. A guide's
// channel that is too wide for its σ is [fault.Argument].
func (j *Job) Next(step *Step, a *arena.Arena) fault.Fault {
	if f := j.advance(a); f.Failed() {
		return f
	}
	*step = Step{}
	switch j.phase {
	case scanningImage:
		step.Image = j.Image.span(j.row, 0, j.Image.Width)
	case scanningGuide:
		step.Guide = j.Guide.span(j.row, 0, j.Guide.Width)
	case takingSamples:
		step.Image = j.Image.span(j.row, j.window.left, j.window.right)
		if j.HasGuide {
			step.Guide = j.Guide.span(j.y.pixelOf(j.row), j.x.pixelOf(j.window.left), j.x.pixelOf(j.window.right-1)+1)
		}
	case takingTargets:
		step.Guide = j.Guide.span(j.row, j.targets.left, j.targets.right)
	default:
		j.writeRow(j.row)
		result := Shape{Width: j.Guide.Width, Channels: j.Image.Channels}
		step.Result = result.span(j.row, j.targets.left, j.targets.right)
		step.IsLast = j.row == j.Guide.Height-1 && j.targets.right == j.Guide.Width
	}
	return fault.Fault{}
}

func (s *Shape) span(row, left, right int) Span {
	return Span{(row*s.Width + left) * s.Channels, (right - left) * s.Channels}
}

// advance takes the current row, and moves to the next row or phase. After [fault.Memory] it can be called again.
func (j *Job) advance(a *arena.Arena) fault.Fault {
	switch j.phase {
	case starting:
		j.enter(scanningImage, 0)
	case scanningImage:
		if f := j.image.scan(j.row, true); f.Failed() || j.nextRow(j.Image.Height) {
			return f
		}
		if !j.HasGuide {
			return j.start()
		}
		j.enter(scanningGuide, 0)
	case scanningGuide:
		if f := j.guide.scan(j.row, false); f.Failed() || j.nextRow(j.Guide.Height) {
			return f
		}
		return j.start()
	case takingSamples:
		j.takeSamples(j.row)
		if j.nextRow(j.window.bottom) {
			break
		}
		if !j.enlarges() {
			return j.filterTile(a)
		}
		j.enter(takingTargets, j.targets.top)
	case takingTargets:
		j.takeTargets(j.row)
		if !j.nextRow(j.targets.bottom) {
			return j.filterTile(a)
		}
	default:
		if !j.nextRow(j.targets.bottom) {
			j.startNextTile()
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

func (j *Job) enlarges() bool {
	return j.Image.Width != j.Guide.Width || j.Image.Height != j.Guide.Height
}

func (j *Job) filterTile(a *arena.Arena) (f fault.Fault) {
	if j.isOwn {
		j.sumOwn()
	} else {
		f = j.sumClusters(false, a)
	}
	if f.Cause == fault.TooMuchWork {
		f = j.filterOnLattice(a)
		if !f.Failed() && (j.image.hasHoles || j.enlarges()) {
			f = j.sumClusters(true, a)
		}
	}
	if !f.Failed() {
		j.enter(writing, j.targets.top)
	}
	return f
}
