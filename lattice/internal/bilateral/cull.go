package bilateral

// This file drops the clusters that are too far, in colour and place, from all of some targets.

import (
	"math"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

// A cutoff drops a cluster whose weight, for every target, is this far below the greatest. Bytes that are their own guide
// have wider clusters, whose errors hide those of a closer cutoff.
const (
	cutoff     = 8 * perHalving
	byteCutoff = 6 * perHalving
)

// box has the least and the greatest number in each lane.
type box struct{ low, high [lanes]float32 }

func (b *box) bounds() (low, high floats.F32x4) {
	return *raw.At[floats.F32x4](unsafe.Pointer(b), 0), *raw.At[floats.F32x4](unsafe.Pointer(b), 16)
}

func (b *box) encloseColors(targets []target) {
	low := *(*floats.F32x4)(unsafe.Pointer(&targets[0]))
	high := low
	for i := range targets {
		color := *(*floats.F32x4)(unsafe.Pointer(&targets[i]))
		low, high = floats.MinF32(low, color), floats.MaxF32(high, color)
	}
	*raw.At[floats.F32x4](unsafe.Pointer(b), 0), *raw.At[floats.F32x4](unsafe.Pointer(b), 16) = low, high
}

// thresholdFor returns the least exponent that can matter to some targets.
func (s *blocks) thresholdFor(targetCount int, colors *box, list []int32) float32 {
	if s.areSamples && targetCount < manyTargets {
		return zeroDistance - s.cutoff // since each has its own weight
	}
	assured := s.assuredExponent(colors, list)
	if s.areSamples && assured < zeroDistance {
		assured = zeroDistance
	}
	// The last term covers the rounding of exponents that are far below zero.
	return assured - s.cutoff - float32(float32(math.Abs(float64(assured)))*1e-6)
}

// cull moves to the front of the list, and returns, the clusters whose exponent may reach a threshold for a target of some colours.
func (s *blocks) cull(colors *box, list []int32, threshold float32) []int32 {
	lowColor, highColor := colors.bounds()
	lowPlace, highPlace := s.places.bounds()
	records := raw.Start(s.summer.records)
	count := 0
	var squares [2][lanes]float32
	for i, at := range list {
		record := unsafe.Add(records, 4*int(at))
		out := (*[2]floats.F32x4)(unsafe.Pointer(&squares))
		out[0] = squaredGap(*raw.At[floats.F32x4](record, 4*recordColor), lowColor, highColor)
		out[1] = squaredGap(*raw.At[floats.F32x4](record, 4*recordX), lowPlace, highPlace)
		list[i], list[count] = list[count], at
		count += bit(exponentAt(record, &squares) >= threshold)
	}
	return list[:count]
}

// assuredExponent returns one that every target of some colours has for at least one cluster.
func (s *blocks) assuredExponent(colors *box, list []int32) float32 {
	lowColor, highColor := colors.bounds()
	lowPlace, highPlace := s.places.bounds()
	records := raw.Start(s.summer.records)
	assured := float32(-math.MaxFloat32)
	var squares [2][lanes]float32
	for _, at := range list {
		record := unsafe.Add(records, 4*int(at))
		out := (*[2]floats.F32x4)(unsafe.Pointer(&squares))
		out[0] = squaredReach(*raw.At[floats.F32x4](record, 4*recordColor), lowColor, highColor)
		out[1] = squaredReach(*raw.At[floats.F32x4](record, 4*recordX), lowPlace, highPlace)
		if exponent := exponentAt(record, &squares); exponent > assured {
			assured = exponent
		}
	}
	return assured
}

// exponentAt returns a cluster's, given its squared distances in colour and then in place.
func exponentAt(record unsafe.Pointer, squares *[2][lanes]float32) float32 {
	return *raw.At[float32](record, 4*recordStart) - (squares[0][0] + squares[0][1] + (squares[0][2] + squares[0][3]) + (squares[1][0] + squares[1][1]))
}

// squaredGap returns the least squared distance, in each lane, from v to a number between low and high.
func squaredGap(v, low, high floats.F32x4) floats.F32x4 {
	var zero floats.F32x4
	gap := floats.MaxOfPositive(floats.MaxOfPositive(low.Sub(v), zero), v.Sub(high))
	return gap.Mul(gap)
}

// squaredReach returns the greatest.
func squaredReach(v, low, high floats.F32x4) floats.F32x4 {
	reach := floats.MaxOfPositive(v.Sub(low), high.Sub(v))
	return reach.Mul(reach)
}
