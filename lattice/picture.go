package lattice

import (
	"fmt"

	"github.com/coxeter-lattice/coxeter/lattice/internal/bilateral"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

// Sample is the type of a picture's numbers.
type Sample interface {
	uint8 | int8 | uint16 | int16 | uint32 | int32 | float32 | float64
}

// Picture has its pixels row by row, each with Channels numbers. The Pix of an image.NRGBA or an image.Gray
// will do, if its rows have no padding.
type Picture[T Sample] struct {
	Data                    []T
	Width, Height, Channels int
	// HasAlpha says that the last channel is an opacity that the others have not been multiplied by, as in an image.NRGBA.
	// Under a guide, a pixel's colour then counts as much as it shows.
	HasAlpha bool
}

// Guide is a [Picture] of any type.
type Guide interface {
	shape(name string, maxChannels int) (bilateral.Shape, error)
	copyTo(row []float64, span bilateral.Span)
	at(index int) float64
}

func (p Picture[T]) kind() bilateral.Kind {
	switch any(p.Data).(type) {
	case []uint8:
		return bilateral.Bytes
	case []float32, []float64:
		return bilateral.Floats
	}
	return bilateral.Integers
}

func (p Picture[T]) shape(name string, maxChannels int) (bilateral.Shape, error) {
	s := bilateral.Shape{Width: p.Width, Height: p.Height, Channels: p.Channels, Kind: p.kind(), HasAlpha: p.HasAlpha}
	if min(p.Width, p.Height) < 1 || max(p.Width, p.Height) > bilateral.MaxSide {
		return s, fmt.Errorf("%w: %s's width and height must be from 1 to %d, not %d and %d", ErrArgument, name, bilateral.MaxSide, p.Width, p.Height)
	}
	if p.Channels < 1 || p.Channels > maxChannels {
		return s, fmt.Errorf("%w: %s's Channels must be from 1 to %d, not %d", ErrArgument, name, maxChannels, p.Channels)
	}
	if want := int64(p.Width) * int64(p.Height) * int64(p.Channels); int64(len(p.Data)) != want {
		return s, fmt.Errorf("%w: %s has %d numbers, but %d × %d pixels with %d Channels have %d; copy a part of an image to one of its own",
			ErrLength, name, len(p.Data), p.Width, p.Height, p.Channels, want)
	}
	return s, nil
}

func (p Picture[T]) at(index int) float64 { return float64(p.Data[index]) }

func (p Picture[T]) copyTo(row []float64, span bilateral.Span) {
	numbers := p.Data[span.At:][:span.Length]
	if p.kind() == bilateral.Bytes {
		copy(raw.Slice[T](raw.Start(row), span.Length), numbers)
		return
	}
	for i, v := range numbers {
		row[i] = float64(v)
	}
}

func (p Picture[T]) copyFrom(row []float64, span bilateral.Span) {
	numbers := p.Data[span.At:][:span.Length]
	if p.kind() == bilateral.Bytes {
		copy(numbers, raw.Slice[T](raw.Start(row), span.Length))
		return
	}
	for i := range numbers {
		numbers[i] = T(row[i])
	}
}
