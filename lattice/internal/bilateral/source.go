package bilateral

// This file reads a picture's rows into planes of float32s, with a plane for each channel that varies, and writes results back.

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
	// isPremultiplied is whether each of the other planes is multiplied by the last, which is alpha.
	isPremultiplied bool
}

func (s *source) init(shape Shape, row []float64, a *arena.Arena) {
	s.Shape = shape
	s.row = row
	s.hasHoles = false
	s.isPremultiplied = false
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
func (s *source) finishScan(weighsByAlpha bool) (spread float64) {
	s.isPremultiplied = weighsByAlpha && s.channels[s.Channels-1].varies()
	s.varying = 0
	for c := range s.channels {
		own := &s.channels[c]
		own.origin = floats.Clamp(0, own.least, own.greatest)
		if own.varies() {
			s.varying++
			spread = floats.Clamp(own.greatest-own.least, spread, math.MaxFloat64)
		}
	}
	if s.isPremultiplied {
		s.channels[s.Channels-1].origin = 0
	}
	return spread
}

// scaleToFit brings each channel's greatest number near 2^30, so that no sum overflows and small numbers survive small
// weights. The factors are powers of two, so they change no digit.
func (s *source) scaleToFit() {
	const exponentBits = 0x7ff << 52
	for c := range s.channels {
		own := &s.channels[c]
		extent := floats.Clamp(own.greatest-own.least, 1e-290, math.MaxFloat64)
		if s.isPremultiplied && c == s.Channels-1 {
			extent += math.Abs(own.least)
		}
		own.factor = 0x1p30 / math.Float64frombits(math.Float64bits(extent)&exponentBits)
	}
}

func (s *source) scaleBy(factor float64) {
	for c := range s.channels {
		s.channels[c].factor = factor
	}
}

// load reads the row into planes, from place at on. A hole has NaN in the first plane, and otherwise zeros.
//
//go:noinline
func (s *source) load(p *planes, at int) {
	row := raw.Start(s.row)
	stride := s.Channels
	plane := 0
	for c := range s.channels {
		own := &s.channels[c]
		if !own.varies() {
			continue
		}
		out := p.plane(plane)[at:][:s.Width]
		plane++
		origin := own.origin
		factor := own.factor
		if s.Kind == Bytes {
			narrow := float32(factor)
			for i := range out {
				out[i] = float32(int32(*raw.At[byte](row, i*stride+c))) * narrow
			}
			continue
		}
		for i := range out {
			out[i] = float32((*raw.At[float64](row, 8*(i*stride+c)) - origin) * factor)
		}
	}
	for c := 0; s.isPremultiplied && c < s.varying-1; c++ {
		out := p.plane(c)[at:][:s.Width]
		for i, alpha := range p.plane(s.varying - 1)[at:][:s.Width] {
			out[i] *= alpha
		}
	}
	if s.hasHoles {
		s.markHoles(p, at)
	}
}

func (s *source) markHoles(p *planes, at int) {
	first := p.plane(0)[at:][:s.Width]
	if s.varying == 0 {
		clear(first)
	}
	for i, v := range s.row {
		if !math.IsNaN(v) {
			continue
		}
		pixel := i / s.Channels
		first[pixel] = float32(v)
		for c := 1; c < s.varying; c++ {
			p.numbers[c*p.length+at+pixel] = 0
		}
	}
}

// write divides a row of sums by their weights, which are their first plane, into out. A target with no weight is NaN.
func (s *source) write(out []float64, sums *planes, at, count int) {
	// This keeps a transparent pixel from dividing by zero, and is too small to change any other.
	const tiny = 1e-37
	weights := sums.plane(0)[at:][:count]
	to := raw.Start(out)
	stride := s.Channels
	plane := 0
	for c := range s.channels {
		own := &s.channels[c]
		// A channel that is the same everywhere is its origin, plus nothing.
		values := weights
		divisors := weights
		unit := 0.0
		if own.varies() {
			plane++
			values = sums.plane(plane)[at:][:count]
			unit = 1 / own.factor
			if s.isPremultiplied && plane < s.varying {
				divisors = sums.plane(s.varying)[at:][:count]
			}
		}
		if s.Kind == Bytes {
			start := float32(own.origin) + 0.5
			narrow := float32(unit)
			for i, sum := range values {
				*raw.At[byte](to, i*stride+c) = byte(int32(start + float32(sum/(divisors[i]+tiny)*narrow)))
			}
			continue
		}
		for i, sum := range values {
			value := floats.Clamp(own.origin+float64(float64(sum/(divisors[i]+tiny))*unit), own.least, own.greatest)
			if s.Kind == Integers {
				value = math.Floor(value + 0.5)
			}
			if !(weights[i] > 0) {
				value = math.NaN()
			}
			*raw.At[float64](to, 8*(i*stride+c)) = value
		}
	}
}
