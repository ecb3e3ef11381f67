package bilateral

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

const (
	// maxDiscSigma is where clusters become quicker.
	maxDiscSigma = 3.5
	discRows     = 64
	// widening makes up for the tail of the Gaussian, which the disc cuts off.
	widening = 1.06
	// outside is the colour of a hole, and of the border around the picture. It is so far from every other that it has no effect.
	outside = 1e17
)

// discRadius is also how far a hole looks for its nearest sample.
func discRadius(sigma float64) float64 { return float64(2.15*sigma) + 0.4 }

// disc sums the samples around each target one by one, in a picture that is its own guide. The colours are then the
// values too, and four neighbouring targets have their samples at the same offsets.
type disc struct {
	offsets []offset
	// samples are the band's colours, or if there are holes a copy from before they were filled.
	samples planes
}

// offset is one pixel of the disc.
type offset struct {
	// spatial is zeroDistance less the squared distance in place, in every lane.
	spatial floats.F32x4
	bytes   int
	_       int
}

func (d *disc) init(b *band, sigma float64, hasHoles bool, a *arena.Arena) {
	d.samples.numbers = b.colors.numbers
	d.samples.length = b.colors.length
	if hasHoles {
		d.samples.init(MaxGuideChannels, b.colors.length, a)
	}
	d.offsets = arena.Take[offset](a, (2*b.border+1)*(2*b.border+1))
	if a.Exhausted() {
		return
	}
	radius := discRadius(sigma)
	perPixel := perSigma / (widening * sigma)
	count := 0
	for dy := -b.border; dy <= b.border; dy++ {
		for dx := -b.border; dx <= b.border; dx++ {
			if squared := float64(dx*dx + dy*dy); squared <= radius*radius {
				d.offsets[count].spatial = floats.SplatF32(float32(zeroDistance - float64(squared*perPixel*perPixel)))
				d.offsets[count].bytes = 4 * (dy*b.stride + dx)
				count++
			}
		}
	}
	d.offsets = d.offsets[:count]
}

// takeSamples must come after the band is loaded, and before its holes are filled.
func (d *disc) takeSamples(b *band, hasHoles bool) {
	_, end := b.loaded()
	fill(b.colors.plane(0)[b.colorsAt(end)-b.border:b.colorsAt(b.bottom+b.border)-b.border], outside)
	if !hasHoles {
		return
	}
	for i, value := range b.colors.numbers {
		if isHole(value) {
			value = outside
		}
		d.samples.numbers[i] = value
	}
}

// sumRow writes the sums of one row of the band. The branches on channels are always predicted.
func (d *disc) sumRow(b *band, y, channels int) {
	floor := floats.SplatI32(floorBits)
	offsets := d.offsets
	plane := 4 * b.colors.length
	for x := 0; x < b.width; x += lanes {
		at := b.colorsAt(y) + x
		samples := raw.Start(d.samples.numbers[at:])
		var total, sum0, sum1, sum2, sum3 floats.F32x4
		own0 := *b.colors.fourAt(0, at)
		own1 := *b.colors.fourAt(1, at)
		own2 := *b.colors.fourAt(2, at)
		own3 := *b.colors.fourAt(3, at)
		for i := 0; channels <= 1 && i < len(offsets); i++ {
			d0 := raw.At[floats.F32x4](samples, offsets[i].bytes).Sub(own0)
			weight := weightsOf(offsets[i].spatial.Sub(d0.Mul(d0)), floor)
			total = total.Add(weight)
			sum0 = sum0.Add(weight.Mul(d0))
		}
		for i := 0; channels > 1 && i < len(offsets); i++ {
			o := &offsets[i]
			d0 := raw.At[floats.F32x4](samples, o.bytes).Sub(own0)
			d1 := raw.At[floats.F32x4](samples, o.bytes+plane).Sub(own1)
			d2 := raw.At[floats.F32x4](samples, o.bytes+2*plane).Sub(own2)
			exponent := o.spatial.Sub(d0.Mul(d0)).Sub(d1.Mul(d1).Add(d2.Mul(d2)))
			var weight floats.F32x4
			if channels <= 3 {
				weight = weightsOf(exponent, floor)
			} else {
				d3 := raw.At[floats.F32x4](samples, o.bytes+3*plane).Sub(own3)
				weight = weightsOf(exponent.Sub(d3.Mul(d3)), floor)
				sum3 = sum3.Add(weight.Mul(d3))
			}
			total = total.Add(weight)
			sum0 = sum0.Add(weight.Mul(d0))
			sum1 = sum1.Add(weight.Mul(d1))
			sum2 = sum2.Add(weight.Mul(d2))
		}
		// The sums are of differences from the target's own colour. That of an unfilled hole is NaN, which takes its weight away.
		to := b.sumsAt(y) + x
		*b.sums.fourAt(0, to) = total.Add(own0.Sub(own0))
		*b.sums.fourAt(1, to) = sum0.Add(own0.Mul(total))
		*b.sums.fourAt(2, to) = sum1.Add(own1.Mul(total))
		*b.sums.fourAt(3, to) = sum2.Add(own2.Mul(total))
		*b.sums.fourAt(4, to) = sum3.Add(own3.Mul(total))
	}
}
