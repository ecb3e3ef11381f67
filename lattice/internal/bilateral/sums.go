package bilateral

import (
	"math"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

// minWeight is the least total that is far enough above the floor. A target with less has no sample of a like colour, or none near.
const minWeight = 0x1p-60

// summer sums a list of clusters for some targets, four at a time.
type summer struct {
	records       []float32
	channels      int
	hasFourColors bool
	sums          *planes
	// weights has those of the listed clusters, and totals their sum and then each channel's.
	weights, totals []floats.F32x4
}

func (s *summer) init(b *band, c *clusters, mostClusters int, a *arena.Arena) {
	s.records = c.records
	s.channels = c.channels
	s.sums = &b.sums
	s.weights = arena.Take[floats.F32x4](a, mostClusters)
	s.totals = arena.Take[floats.F32x4](a, 1+max(minValues, c.channels))
}

func (s *summer) sum(targets []target, list []int32) {
	for first := 0; first < len(targets); first += lanes {
		four := targets[first:min(first+lanes, len(targets))]
		s.weighFour(four, list)
		s.sumChannels(list, minValues)
		totals := *(*[lanes]float32)(unsafe.Pointer(&s.totals[0]))
		for lane := range four {
			s.write(&four[lane], lane)
		}
		for lane := range four {
			if totals[lane] < minWeight {
				s.weighFromGreatest(&four[lane], list)
				s.sumChannels(list, 0)
				s.write(&four[lane], 0)
			}
		}
	}
}

func (s *summer) write(t *target, lane int) {
	totals := raw.Start(s.totals)
	for c := range s.channels + 1 {
		s.sums.numbers[c*s.sums.length+int(t.at)] = *raw.At[float32](totals, 16*c+4*lane)
	}
}

// weighFour sets the weights of up to four targets, their total, and the sums of the first minValues channels.
func (s *summer) weighFour(four []target, list []int32) {
	var numbers [recordStart][lanes]float32
	for lane := range lanes {
		t := &four[min(lane, len(four)-1)]
		numbers[0][lane], numbers[1][lane], numbers[2][lane], numbers[3][lane] = t.color[0], t.color[1], t.color[2], t.color[3]
		numbers[recordX][lane], numbers[recordY][lane] = t.x, t.y
	}
	own := (*[recordStart]floats.F32x4)(unsafe.Pointer(&numbers))
	own0, own1, own2, own3, x, y := own[0], own[1], own[2], own[3], own[recordX], own[recordY]
	floor := floats.SplatI32(floorBits)
	// Taking the floor's weight off leaves none, so that a huge value of another colour has no effect.
	least := floats.SplatF32(floorWeight)
	records := raw.Start(s.records)
	weights := s.weights[:len(list)]
	hasFourColors := s.hasFourColors
	var total, sum0, sum1, sum2 floats.F32x4
	for i, at := range list {
		record := raw.At[[recordValues + minValues]float32](records, 4*int(at))
		dx := floats.SplatF32(record[recordX]).Sub(x)
		dy := floats.SplatF32(record[recordY]).Sub(y)
		d0 := floats.SplatF32(record[recordColor]).Sub(own0)
		d1 := floats.SplatF32(record[recordColor+1]).Sub(own1)
		d2 := floats.SplatF32(record[recordColor+2]).Sub(own2)
		inPlace := dx.Mul(dx).Add(dy.Mul(dy))
		inColor := d0.Mul(d0).Add(d1.Mul(d1)).Add(d2.Mul(d2))
		if hasFourColors {
			d3 := floats.SplatF32(record[recordColor+3]).Sub(own3)
			inColor = inColor.Add(d3.Mul(d3))
		}
		weight := weightsOf(floats.SplatF32(record[recordStart]).Sub(inPlace).Sub(inColor), floor).Sub(least)
		weights[i] = weight
		total = total.Add(weight)
		sum0 = sum0.Add(weight.Mul(floats.SplatF32(record[recordValues])))
		sum1 = sum1.Add(weight.Mul(floats.SplatF32(record[recordValues+1])))
		sum2 = sum2.Add(weight.Mul(floats.SplatF32(record[recordValues+2])))
	}
	s.totals[0], s.totals[1], s.totals[2], s.totals[3] = total, sum0, sum1, sum2
}

// exponentOf returns a cluster's in float64, which keeps the digits of small differences between great distances.
func (s *summer) exponentOf(t *target, at int32) float64 {
	record := s.records[at:][:recordValues]
	exponent := float64(record[recordStart])
	for i, own := range (*[recordStart]float32)(unsafe.Pointer(t)) {
		difference := float64(record[i]) - float64(own)
		exponent -= float64(difference * difference)
	}
	return exponent
}

// weighFromGreatest sets the weights of one target, relative to its greatest, and their total.
func (s *summer) weighFromGreatest(t *target, list []int32) {
	greatest := -math.MaxFloat64
	for _, at := range list {
		greatest = floats.Clamp(s.exponentOf(t, at), greatest, math.MaxFloat64)
	}
	var total floats.F32x4
	for i, at := range list {
		exponent := floats.SplatF32(float32(zeroDistance + (s.exponentOf(t, at) - greatest)))
		s.weights[i] = weightsOf(exponent, floats.SplatI32(floorBits)).Sub(floats.SplatF32(floorWeight))
		total = total.Add(s.weights[i])
	}
	s.totals[0] = total
}

// sumChannels uses the weights, for each channel from first on.
func (s *summer) sumChannels(list []int32, first int) {
	weights := s.weights[:len(list)]
	for channel := first; channel < s.channels; channel++ {
		values := raw.Start(s.records[recordValues+channel:])
		var sum floats.F32x4
		for i, at := range list {
			sum = sum.Add(weights[i].Mul(floats.SplatF32(*raw.At[float32](values, 4*int(at)))))
		}
		s.totals[1+channel] = sum
	}
}
