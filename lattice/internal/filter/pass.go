package filter

import (
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

const (
	// lanes is the number of channels that move together, as one plane.
	lanes = 4
	// chunkNumbers keeps a chunk's values, and its corners, in the processor's cache.
	chunkNumbers = 2048
)

// Pass is one application of a filter. Call [Pass.Splat] for each chunk, then [Pass.Blur], then [Pass.Slice] for each chunk.
type Pass struct {
	// Chunk is the most positions that Values and Results hold.
	Chunk int
	// Values and Results are the channels of each position of a chunk. The last plane may run past a position's
	// channels into those of the next, so both have spare numbers at the end.
	Values  []float64
	Results []float32

	filter   *Filter
	channels int
	planes   int
	// sums has, for each plane, four float64s for each vertex. A float32 would lose the last of millions of terms.
	// The blur adds few terms, so it reuses this memory as two arrays of float32s.
	sums    []floats.F32x4
	blurred int // bytes from the start of a plane to its result
	weights []weight
}

// weight is a corner's weight in every lane. Reading it from a table is quicker than converting it.
type weight struct {
	wide   floats.F64x2
	narrow floats.F32x4
}

// Init prepares p for values with this many channels. It fails with [fault.TooMuchWork] beyond [MaxSums].
func (p *Pass) Init(f *Filter, channels int, a *arena.Arena) fault.Fault {
	p.filter = f
	p.channels = channels
	p.planes = (channels + lanes - 1) / lanes
	if lanes*p.planes*f.Vertices > MaxSums {
		return fault.TooMuchWork.At(f.Vertices)
	}
	p.Chunk = chunkNumbers/(lanes*p.planes) + 1
	p.Values = arena.Take[float64](a, p.Chunk*channels+lanes)
	p.Results = arena.Take[float32](a, p.Chunk*channels+lanes)
	p.weights = arena.Take[weight](a, wholeWeight+1)
	p.sums = arena.Take[floats.F32x4](a, 2*p.planes*f.Vertices)
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	clear(p.sums)
	for i := range p.weights {
		share := float64(i) / (1 << weightBits)
		p.weights[i].wide = floats.Splat(share)
		p.weights[i].narrow = floats.SplatF32(float32(share))
	}
	return fault.Fault{}
}

func (p *Pass) plane(i int) []floats.F32x4 { return p.sums[2*i*p.filter.Vertices:] }

func weightAt(weights unsafe.Pointer, c corner) *weight {
	return raw.At[weight](weights, 32*int(c.weight()))
}

// check fails at the first bad value. If the sum of the sizes is within the limit, there is none.
func check(values []float64) fault.Fault {
	var total floats.F64x2
	whole := len(values) &^ 7
	for i := 0; i < whole; i += 8 {
		v := floats.EightAt(values, i)
		total = total.Add(v[0].Abs().Add(v[1].Abs()).Add(v[2].Abs().Add(v[3].Abs())))
	}
	if !(floats.SumLanes(total) <= MaxValue) {
		whole = 0
	}
	return floats.Check(values[whole:], 1, MaxValue).Offset(whole)
}

func splatCorner(sums, weights unsafe.Pointer, c corner, low, high floats.F64x2) {
	// This spells out weightAt and raw.At, to stay small enough for the compiler to inline.
	share := (*weight)(unsafe.Add(weights, 32*int(uint8(c)))).wide
	sum := (*[2]floats.F64x2)(unsafe.Add(sums, 32*int(c>>weightBits)))
	sum[0] = sum[0].Add(low.Mul(share))
	sum[1] = sum[1].Add(high.Mul(share))
}

func sliceCorner(blurred, weights unsafe.Pointer, c corner) floats.F32x4 {
	return f32x4At(blurred, c.vertex()).Mul(weightAt(weights, c).narrow)
}

// Splat adds the Values of count positions, from position first on, to their vertices.
func (p *Pass) Splat(first, count int) fault.Fault {
	if f := check(p.Values[:count*p.channels]); f.Failed() {
		return f
	}
	corners := raw.Start(p.filter.corners[first*p.filter.size:])
	size := p.filter.size
	simplexBytes := cornerBytes * size
	weights := raw.Start(p.weights)
	valueBytes := 8 * p.channels
	for i := range p.planes {
		sums := raw.Start(p.plane(i))
		values := raw.Start(p.Values[lanes*i:])
		for position := range count {
			value := raw.At[[2]floats.F64x2](values, position*valueBytes)
			low := value[0]
			high := value[1]
			// Three corners a turn halve the cost of this short loop.
			at := unsafe.Add(corners, position*simplexBytes)
			left := size
			for ; left >= 3; left -= 3 {
				three := (*[3]corner)(at)
				splatCorner(sums, weights, three[0], low, high)
				splatCorner(sums, weights, three[1], low, high)
				splatCorner(sums, weights, three[2], low, high)
				at = unsafe.Add(at, 3*cornerBytes)
			}
			for k := range left {
				splatCorner(sums, weights, *raw.At[corner](at, cornerBytes*k), low, high)
			}
		}
	}
	return fault.Fault{}
}

// Blur spreads the sums among neighbouring vertices.
func (p *Pass) Blur() {
	for i := range p.planes {
		start := raw.Start(p.plane(i))
		for at := range lanes * p.filter.Vertices {
			*raw.At[float32](start, 4*at) = float32(*raw.At[float64](start, 8*at))
		}
		secondHalf := raw.Start(p.plane(i)[p.filter.Vertices:])
		p.blurred = int(uintptr(p.filter.blur(start, secondHalf)) - uintptr(start))
	}
}

// Slice writes the Results of count positions, from position first on.
func (p *Pass) Slice(first, count int) {
	f := p.filter
	corners := raw.Start(f.corners[first*f.size:])
	size := f.size
	simplexBytes := cornerBytes * size
	weights := raw.Start(p.weights)
	resultBytes := 4 * p.channels
	// The last plane goes first, so that the others overwrite what it writes past a position's channels.
	for i := p.planes - 1; i >= 0; i-- {
		blurred := unsafe.Add(raw.Start(p.plane(i)), p.blurred)
		results := raw.Start(p.Results[lanes*i:])
		for position, scale := range f.scales[first:][:count] {
			var sum floats.F32x4
			at := unsafe.Add(corners, position*simplexBytes)
			left := size
			for ; left >= 3; left -= 3 {
				three := (*[3]corner)(at)
				sum = sum.Add(sliceCorner(blurred, weights, three[0]).Add(sliceCorner(blurred, weights, three[1])).Add(sliceCorner(blurred, weights, three[2])))
				at = unsafe.Add(at, 3*cornerBytes)
			}
			for k := range left {
				sum = sum.Add(sliceCorner(blurred, weights, *raw.At[corner](at, cornerBytes*k)))
			}
			*raw.At[floats.F32x4](results, position*resultBytes) = sum.Mul(floats.SplatF32(scale))
		}
	}
}
