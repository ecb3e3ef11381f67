package bilateral

// This file sums the samples of a picture that is its own guide and has no holes, which is the commonest job. The
// colours are then the values too, and four neighbouring targets have their samples at the same offsets.

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

// outside is the colour of the border around the picture. It is so far from every other that it has no effect.
const outside = 1e17

// offset is one pixel of the disc around a target.
type offset struct {
	// spatial is zeroDistance less the squared distance in place, in every lane.
	spatial floats.F32x4
	bytes   int
	_       int
}

func (j *Job) border() int    { return int(j.reach) }
func (j *Job) ownStride() int { return j.tileWidth + 2*j.border() }

func (j *Job) listOffsets() {
	border := j.border()
	perPixel := j.perPixel()
	count := 0
	for dy := -border; dy <= border; dy++ {
		for dx := -border; dx <= border; dx++ {
			squared := float64(dx*dx + dy*dy)
			if squared <= j.reach*j.reach {
				spatial := float32(zeroDistance - float64(squared*perPixel*perPixel))
				j.offsets[count].spatial = floats.SplatF32(spatial)
				j.offsets[count].bytes = 4 * (dy*j.ownStride() + dx)
				count++
			}
		}
	}
	j.offsets = j.offsets[:count]
}

// startOwn fills the planes with the border. A channel that is not used is zero.
func (j *Job) startOwn() {
	length := j.ownStride()*(j.targets.height()+2*j.border()) + lanes
	fill(j.colors.plane(0)[:length], outside)
	clear(j.colors.plane(1)[:length])
	clear(j.colors.plane(2)[:length])
}

func (j *Job) takeOwn(y int) {
	border := j.border()
	at := (y-j.targets.top+border)*j.ownStride() + j.window.left - j.targets.left + border
	j.guide.load(j.colors, at, j.pixels[:j.window.width()])
}

func (j *Job) sumOwn() {
	border := j.border()
	for y := range j.targets.height() {
		at := (y+border)*j.ownStride() + border
		if j.guide.varying > 1 {
			j.sumRowOfThree(at, y*j.resultStride)
		} else {
			j.sumRowOfOne(at, y*j.resultStride)
		}
	}
}

func (p planes) fourAt(plane, at int) *floats.F32x4 {
	return raw.At[floats.F32x4](raw.Start(p.numbers), 4*(plane*p.length+at))
}

func (j *Job) sumRowOfThree(from, to int) {
	floor := floats.SplatI32(floorBits)
	offsets := j.offsets
	planeBytes := 4 * j.colors.length
	for x := 0; x < j.targets.width(); x += lanes {
		first := raw.Start(j.colors.numbers[from+x:])
		red := *raw.At[floats.F32x4](first, 0)
		green := *raw.At[floats.F32x4](first, planeBytes)
		blue := *raw.At[floats.F32x4](first, 2*planeBytes)
		var total, redSum, greenSum, blueSum floats.F32x4
		for i := range offsets {
			o := &offsets[i]
			r := raw.At[floats.F32x4](first, o.bytes).Sub(red)
			g := raw.At[floats.F32x4](first, o.bytes+planeBytes).Sub(green)
			b := raw.At[floats.F32x4](first, o.bytes+2*planeBytes).Sub(blue)
			weight := weightsOf(o.spatial.Sub(r.Mul(r)).Sub(g.Mul(g).Add(b.Mul(b))), floor)
			total = total.Add(weight)
			redSum = redSum.Add(weight.Mul(r))
			greenSum = greenSum.Add(weight.Mul(g))
			blueSum = blueSum.Add(weight.Mul(b))
		}
		// The sums are of differences from the target's own colour.
		*j.results.fourAt(0, to+x) = redSum.Add(red.Mul(total))
		*j.results.fourAt(1, to+x) = greenSum.Add(green.Mul(total))
		*j.results.fourAt(2, to+x) = blueSum.Add(blue.Mul(total))
		*j.results.fourAt(j.weightPlane(), to+x) = total
	}
}

func (j *Job) sumRowOfOne(from, to int) {
	floor := floats.SplatI32(floorBits)
	offsets := j.offsets
	for x := 0; x < j.targets.width(); x += lanes {
		first := raw.Start(j.colors.numbers[from+x:])
		grey := *raw.At[floats.F32x4](first, 0)
		var total, sum floats.F32x4
		for i := range offsets {
			o := &offsets[i]
			difference := raw.At[floats.F32x4](first, o.bytes).Sub(grey)
			weight := weightsOf(o.spatial.Sub(difference.Mul(difference)), floor)
			total = total.Add(weight)
			sum = sum.Add(weight.Mul(difference))
		}
		*j.results.fourAt(0, to+x) = sum.Add(grey.Mul(total))
		*j.results.fourAt(j.weightPlane(), to+x) = total
	}
}
