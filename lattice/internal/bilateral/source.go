package bilateral

// This file reads a picture's rows into planes of float32s, with a plane for each channel that varies.

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

// channel is what a scan has found of one channel. Its plane holds (value − origin)·factor.
type channel struct {
	least, greatest float64
	origin, factor  float64
}

func (c *channel) varies() bool { return c.least < c.greatest }

// source is the image or the guide.
type source struct {
	Shape
	row      []float64
	channels []channel
	// varying is the number of channels that are not the same everywhere. The others cost nothing.
	varying  int
	hasHoles bool
}

func (s *source) init(shape Shape, row []float64, a *arena.Arena) {
	s.Shape = shape
	s.row = row
	s.hasHoles = false
	s.channels = arena.Take[channel](a, shape.Channels)
	for c := range s.channels {
		s.channels[c].least = math.MaxFloat64
		s.channels[c].greatest = -math.MaxFloat64
	}
}

// scan takes a whole row into the ranges of the channels.
func (s *source) scan(y int, allowsHoles bool) fault.Fault {
	if s.Kind == Bytes {
		s.scanBytes(y)
		return fault.Fault{}
	}
	c := 0
	for i, v := range s.row {
		own := &s.channels[c]
		if !(v >= own.least && v <= own.greatest) {
			switch {
			case math.Abs(v) <= MaxValue:
				own.least = floats.Clamp(own.least, -MaxValue, v)
				own.greatest = floats.Clamp(own.greatest, v, MaxValue)
			case allowsHoles && math.IsNaN(v):
				s.hasHoles = true
			default:
				return fault.Value.At(y*len(s.row) + i)
			}
		}
		if c++; c == s.Channels {
			c = 0
		}
	}
	return fault.Fault{}
}

// scanBytes only finds whether a channel varies, which nearly always shows at once. It then has the range of a byte.
func (s *source) scanBytes(y int) {
	bytes := raw.Slice[byte](raw.Start(s.row), s.Width*s.Channels)
	stride := s.Channels
	for c := range s.channels {
		own := &s.channels[c]
		if y == 0 {
			own.least = float64(bytes[c])
			own.greatest = own.least
		}
		if own.varies() {
			continue
		}
		first := byte(own.least)
		for at := c; at < len(bytes); at += stride {
			if bytes[at] != first {
				own.least = 0
				own.greatest = math.MaxUint8
				break
			}
		}
	}
}

// finishScan sets each channel's origin, and returns the widest spread. The origin is the value nearest to zero, so that
// float32s keep the digits of values that are far from it.
func (s *source) finishScan() (spread float64) {
	s.varying = 0
	for c := range s.channels {
		own := &s.channels[c]
		own.origin = floats.Clamp(0, own.least, own.greatest)
		if own.varies() {
			s.varying++
			spread = floats.Clamp(own.greatest-own.least, spread, math.MaxFloat64)
		}
	}
	return spread
}

// load reads some pixels of the row into planes, from place at on. A hole is left as NaN.
//
//go:noinline
func (s *source) load(planes planes, at int, pixels []int32) {
	row := raw.Start(s.row)
	stride := s.Channels
	plane := 0
	for c := range s.channels {
		own := &s.channels[c]
		if !own.varies() {
			continue
		}
		out := planes.plane(plane)[at:][:len(pixels)]
		plane++
		origin := own.origin
		factor := own.factor
		if s.Kind == Bytes {
			narrow := float32(factor)
			for i, pixel := range pixels {
				out[i] = float32(int32(*raw.At[byte](row, int(pixel)*stride+c))) * narrow
			}
			continue
		}
		for i, pixel := range pixels {
			out[i] = float32((*raw.At[float64](row, 8*(int(pixel)*stride+c)) - origin) * factor)
		}
	}
}

// isHole reports whether any channel of a pixel of the row is NaN.
//
//go:noinline
func (s *source) isHole(pixel int) bool {
	if !s.hasHoles {
		return false
	}
	for _, v := range s.row[pixel*s.Channels:][:s.Channels] {
		if math.IsNaN(v) {
			return true
		}
	}
	return false
}

// planes are arrays of the same length, end to end.
type planes struct {
	numbers []float32
	length  int
}

//go:noinline
func (p *planes) init(count, length int, a *arena.Arena) {
	p.numbers = arena.Take[float32](a, count*length)
	p.length = length
}

//go:noinline
func (p planes) plane(i int) []float32 { return p.numbers[i*p.length:][:p.length] }

//go:noinline
func fill(numbers []float32, value float32) {
	for i := range numbers {
		numbers[i] = value
	}
}
