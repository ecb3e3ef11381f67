package bin

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

// MaxValue keeps the sum of a bin's values finite.
const MaxValue = 1e300

// total is one channel of one bin. Its values are summed as differences from the first, which keeps their digits
// far from the origin. first is NaN until there is one.
type total struct{ first, differences float64 }

const totalBytes = 16

// Means finds the mean of each channel in each bin, ignoring NaN. Call [Means.Add] for each chunk, and then [Means.Finish].
type Means struct {
	channels int
	// started is the number of bins that have had a vector. Bins come in order of first appearance.
	started uint32
	totals  []total
	missing []uint32
}

// Init prepares m for this many bins.
func (m *Means) Init(bins, channels int, a *arena.Arena) fault.Fault {
	m.channels = channels
	m.started = 0
	m.totals = arena.Take[total](a, bins*channels)
	m.missing = arena.Take[uint32](a, bins*channels)
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	clear(m.missing)
	return fault.Fault{}
}

// Add takes the values of vectors that are in these bins. It fails at a value that is too large.
func (m *Means) Add(indices []uint32, values []float64) fault.Fault {
	channels := m.channels
	values = values[:len(indices)*channels]
	for v := 0; ; v++ {
		// Loops over so few channels are slow in WebAssembly, so each has one of its own.
		switch channels {
		case 1:
			v = m.addOnes(indices, values, v)
		case 2:
			v = m.addTwos(indices, values, v)
		case 3:
			v = m.addThrees(indices, values, v)
		}
		if v == len(indices) {
			return fault.Fault{}
		}
		if f := m.addAny(indices[v], values[v*channels:][:channels]); f.Failed() {
			return f.Offset(v * channels)
		}
	}
}

// addAny adds one vector, whatever its bin and its values.
func (m *Means) addAny(bin uint32, values []float64) fault.Fault {
	if bin == NoBin {
		return fault.Fault{}
	}
	totals := m.totals[int(bin)*len(values):][:len(values)]
	isNew := bin == m.started
	if isNew {
		m.started++
	}
	for c, value := range values {
		t := &totals[c]
		switch {
		case math.Abs(value) > MaxValue:
			return fault.Value.At(c)
		case isNew || math.IsNaN(t.first):
			*t = total{first: value}
		case !math.IsNaN(value):
			t.differences += value - t.first
		}
		if math.IsNaN(value) {
			m.missing[int(bin)*len(values)+c]++
		}
	}
	return fault.Fault{}
}

// addOnes adds the vectors from v on, and returns the first that needs [Means.addAny]. Each test of a size fails for a NaN too.
func (m *Means) addOnes(indices []uint32, values []float64, v int) int {
	totals := raw.Start(m.totals)
	numbers := raw.Start(values)
	started := m.started
	for ; v < len(indices) && indices[v] <= started; v++ {
		t := raw.At[[1]total](totals, totalBytes*int(indices[v]))
		x := raw.At[[1]float64](numbers, 8*v)
		if indices[v] == started {
			if !(math.Abs(x[0]) <= MaxValue) {
				break
			}
			t[0] = total{first: x[0]}
			started++
			continue
		}
		d0 := x[0] - t[0].first
		if !(math.Abs(d0) <= MaxValue) {
			break
		}
		t[0].differences += d0
	}
	m.started = started
	return v
}

func (m *Means) addTwos(indices []uint32, values []float64, v int) int {
	totals := raw.Start(m.totals)
	numbers := raw.Start(values)
	started := m.started
	for ; v < len(indices) && indices[v] <= started; v++ {
		t := raw.At[[2]total](totals, 2*totalBytes*int(indices[v]))
		x := raw.At[[2]float64](numbers, 16*v)
		if indices[v] == started {
			if !(math.Abs(x[0])+math.Abs(x[1]) <= MaxValue) {
				break
			}
			t[0] = total{first: x[0]}
			t[1] = total{first: x[1]}
			started++
			continue
		}
		d0 := x[0] - t[0].first
		d1 := x[1] - t[1].first
		if !(math.Abs(d0)+math.Abs(d1) <= MaxValue) {
			break
		}
		t[0].differences += d0
		t[1].differences += d1
	}
	m.started = started
	return v
}

func (m *Means) addThrees(indices []uint32, values []float64, v int) int {
	totals := raw.Start(m.totals)
	numbers := raw.Start(values)
	started := m.started
	for ; v < len(indices) && indices[v] <= started; v++ {
		t := raw.At[[3]total](totals, 3*totalBytes*int(indices[v]))
		x := raw.At[[3]float64](numbers, 24*v)
		if indices[v] == started {
			if !(math.Abs(x[0])+math.Abs(x[1])+math.Abs(x[2]) <= MaxValue) {
				break
			}
			t[0] = total{first: x[0]}
			t[1] = total{first: x[1]}
			t[2] = total{first: x[2]}
			started++
			continue
		}
		d0 := x[0] - t[0].first
		d1 := x[1] - t[1].first
		d2 := x[2] - t[2].first
		if !(math.Abs(d0)+math.Abs(d1)+math.Abs(d2) <= MaxValue) {
			break
		}
		t[0].differences += d0
		t[1].differences += d1
		t[2].differences += d2
	}
	m.started = started
	return v
}

// Finish returns the means, in m's own memory, given the number of vectors in each bin. With no values a mean is NaN.
func (m *Means) Finish(counts []uint32) []float64 {
	totals := m.totals
	missing := m.missing[:len(totals)]
	means := raw.Slice[float64](raw.Start(totals), len(totals))
	channels := m.channels
	bin := 0
	end := channels
	for at, t := range totals {
		if at == end {
			bin++
			end += channels
		}
		means[at] = t.first + t.differences/float64(counts[bin]-missing[at])
	}
	return means
}
