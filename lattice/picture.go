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

// Picture has its pixels row by row, each with the same number of channels. The Pix of an image.NRGBA or an image.Gray
// will do, if its rows have no padding.
type Picture[T Sample] struct {
	Data          []T
	Width, Height int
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
	s := bilateral.Shape{Width: p.Width, Height: p.Height, Kind: p.kind()}
	if min(p.Width, p.Height) < 1 || max(p.Width, p.Height) > bilateral.MaxSide {
		return s, fmt.Errorf("%w: %s's width and height must be from 1 to %d, not %d and %d", ErrArgument, name, bilateral.MaxSide, p.Width, p.Height)
	}
	s.Channels = len(p.Data) / p.Width / p.Height
	if s.Channels < 1 || s.Channels > maxChannels || s.Channels*p.Width*p.Height != len(p.Data) {
		return s, fmt.Errorf("%w: %s has %d numbers; it must have 1 to %d for each of its %d × %d pixels", ErrLength, name, len(p.Data), maxChannels, p.Width, p.Height)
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
