package exports

import (
	"structs"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/bilateral"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

// bilateralRows are where a job's rows are. Each holds bytes or float64s, by the kind of its picture.
type bilateralRows struct {
	_                    structs.HostLayout
	image, guide, result floatsAddress
}

// newBilateral builds a job in its scratch memory. With no guide, the guide's arguments are zeros.
//
//go:wasmexport newBilateral
func newBilateral(r *report, scratch unsafe.Pointer, scratchBytes uint32, rows *bilateralRows, width, height, channels, kind,
	guideWidth, guideHeight, guideChannels, guideKind int32, hasAlpha bool, sigmaSpace, sigmaColor float64, seed uint32,
) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	job := arena.Take[bilateral.Job](&a, 1)
	f := fault.Fault{Cause: fault.Memory}
	if !a.Exhausted() {
		s := bilateral.Settings{HasGuide: guideChannels > 0, SigmaSpace: sigmaSpace, SigmaColor: sigmaColor, Seed: seed}
		s.Image = bilateral.Shape{Width: int(width), Height: int(height), Channels: int(channels), Kind: bilateral.Kind(kind), HasAlpha: hasAlpha}
		s.Guide = bilateral.Shape{Width: int(guideWidth), Height: int(guideHeight), Channels: int(guideChannels), Kind: bilateral.Kind(guideKind)}
		if !s.HasGuide {
			s.Guide = s.Image
		}
		f = job[0].Init(&s, &a)
		rows.image = addressOf(job[0].ImageRow)
		rows.guide = addressOf(job[0].GuideRow)
		rows.result = addressOf(job[0].ResultRow)
	}
	return r.statusWithScratch(f, &a)
}

// bilateralStep says which numbers to copy into the rows of the image and the guide, and out of the result's.
type bilateralStep struct {
	_                      structs.HostLayout
	imageAt, imageLength   float64
	guideAt, guideLength   float64
	resultAt, resultLength float64
	isLast                 float64
}

// nextBilateralStep keeps what it takes of its scratch memory, so nothing may be allocated between its calls.
//
//go:wasmexport nextBilateralStep
func nextBilateralStep(r *report, scratch unsafe.Pointer, scratchBytes uint32, step *bilateralStep, job unsafe.Pointer) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	var s bilateral.Step
	f := (*bilateral.Job)(job).Next(&s, &a)
	step.imageAt = float64(s.Image.At)
	step.imageLength = float64(s.Image.Length)
	step.guideAt = float64(s.Guide.At)
	step.guideLength = float64(s.Guide.Length)
	step.resultAt = float64(s.Result.At)
	step.resultLength = float64(s.Result.Length)
	step.isLast = 0
	if s.IsLast {
		step.isLast = 1
	}
	return r.statusWithScratch(f, &a)
}
