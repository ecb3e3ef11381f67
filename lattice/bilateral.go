package lattice

import (
	"cmp"
	"fmt"
	"math/rand/v2"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/bilateral"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/scratch"
)

// BilateralOptions are for [BilateralFilter]. The zero value suits bytes.
type BilateralOptions struct {
	// SigmaSpace is in the guide's pixels, and 0 means 8. SigmaColor is in its levels, and 0 means 32 if those are bytes; other types need it.
	SigmaSpace, SigmaColor float64
	// Guide has the edges to keep, in 1 to 4 channels, and may be larger than the image. By default it is the image.
	Guide Guide
}

// BilateralFilter smooths a picture, and keeps the edges of its guide. The result has the guide's size, and the image's
// channels, of which there may be 256. A pixel of the image that has a NaN is a hole, and is filled from its neighbours.
func BilateralFilter[T Sample](image Picture[T], options BilateralOptions) (Picture[T], error) {
	guide := options.Guide
	if guide == nil {
		guide = image
	}
	s, err := bilateralSettings(image, options)
	if err != nil {
		return Picture[T]{}, err
	}
	var job bilateral.Job
	scratch.Run(func(a *arena.Arena) fault.Fault { return job.Init(&s, a) })
	result := image
	result.Width, result.Height = s.Guide.Width, s.Guide.Height
	result.Data = make([]T, result.Width*result.Height*result.Channels)
	var step bilateral.Step
	f := scratch.Run(func(a *arena.Arena) fault.Fault {
		for empty := *a; !step.IsLast; {
			*a = empty
			if f := job.Next(&step, a); f.Failed() {
				return f
			}
			result.copyFrom(job.ResultRow, step.Result)
			image.copyTo(job.ImageRow, step.Image)
			guide.copyTo(job.GuideRow, step.Guide)
		}
		return fault.Fault{}
	})
	switch {
	case f.Cause == fault.Value && step.Image.Length > 0:
		return Picture[T]{}, fmt.Errorf("%w: image.Data[%d] is %v; it must be NaN, or at most 1e30 in size", ErrValue, f.Index, image.at(f.Index))
	case f.Cause == fault.Value:
		return Picture[T]{}, fmt.Errorf("%w: guide.Data[%d] is %v; it must be finite and at most 1e30 in size", ErrValue, f.Index, guide.at(f.Index))
	case f.Cause == fault.TooMuchWork:
		return Picture[T]{}, fmt.Errorf("%w: too many different colours are within reach of a row; raise SigmaColor, or lower SigmaSpace", ErrTooLarge)
	case f.Failed():
		return Picture[T]{}, fmt.Errorf("%w: SigmaColor is too small; the guide's values may spread over 1e11 times it", ErrArgument)
	}
	return result, nil
}

func bilateralSettings(image Guide, options BilateralOptions) (s bilateral.Settings, err error) {
	s.SigmaSpace = cmp.Or(options.SigmaSpace, 8)
	s.SigmaColor = cmp.Or(options.SigmaColor, 32)
	s.HasGuide = options.Guide != nil
	s.Seed = rand.Uint32()
	for _, sigma := range []float64{s.SigmaSpace, s.SigmaColor} {
		if !(sigma >= bilateral.MinSigma && sigma <= bilateral.MaxSigma) {
			return s, fmt.Errorf("%w: SigmaSpace and SigmaColor must be from 1e-30 to 1e30, not %v", ErrArgument, sigma)
		}
	}
	if !s.HasGuide {
		s.Image, err = image.shape("image", bilateral.MaxGuideChannels)
		s.Guide = s.Image
	} else if s.Image, err = image.shape("image", bilateral.MaxChannels); err == nil {
		s.Guide, err = options.Guide.shape("guide", bilateral.MaxGuideChannels)
	}
	rowNumbers := int64(s.Guide.Width) * int64(s.Image.Channels)
	switch {
	case err != nil:
		return s, err
	case options.SigmaColor == 0 && s.Guide.Kind != bilateral.Bytes:
		return s, fmt.Errorf("%w: give SigmaColor in the guide's own levels, since those are not bytes: "+
			"for a photograph, 8224 in 16 bits, and 0.125 in floats from 0 to 1", ErrArgument)
	case s.Image.Width > s.Guide.Width || s.Image.Height > s.Guide.Height:
		return s, fmt.Errorf("%w: the image, of %d × %d, is larger than its guide, of %d × %d", ErrArgument, s.Image.Width, s.Image.Height, s.Guide.Width, s.Guide.Height)
	case rowNumbers > bilateral.MaxRowNumbers || rowNumbers*int64(s.Guide.Height) > bilateral.MaxNumbers:
		return s, fmt.Errorf("%w: the result may have 2^30 numbers, and 2^21 in a row", ErrTooLarge)
	}
	return s, nil
}
