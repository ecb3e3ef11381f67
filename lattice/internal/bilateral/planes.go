package bilateral

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

// lanes is the number of targets that are summed together.
const lanes = 4

// planes are arrays of the same length, end to end. Each holds one channel.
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
func (p *planes) plane(i int) []float32 { return p.numbers[i*p.length:][:p.length] }

func (p *planes) fourAt(plane, at int) *floats.F32x4 {
	return raw.At[floats.F32x4](raw.Start(p.numbers), 4*(plane*p.length+at))
}

// color has a number for each channel of the guide that varies, and then zeros.
type color = [MaxGuideChannels]float32

// colorAt reads planes of colours.
func (p *planes) colorAt(at int) (c0, c1, c2, c3 float32) {
	return p.numbers[at], p.numbers[at+p.length], p.numbers[at+2*p.length], p.numbers[at+3*p.length]
}

// isHole reports whether a number of the first plane marks a hole. Only NaN differs from itself.
func isHole(first float32) bool { return first != first }

//go:noinline
func fill(numbers []float32, value float32) {
	for i := range numbers {
		numbers[i] = value
	}
}
