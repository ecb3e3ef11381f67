package bilateral

import (
	"math"
	"testing"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

type picture struct {
	Shape
	data []float64
}

func draw(width, height, channels int, level func(x, y, c int) float64) *picture {
	return &picture{Shape{width, height, channels, Floats, false}, testkit.Fill(width*height*channels, func(i int) float64 {
		return level(i/channels%width, i/channels/width, i%channels)
	})}
}

func (p *picture) pixel(x, y int) []float64 { return p.data[(y*p.Width+x)*p.Channels:][:p.Channels] }

func (p *picture) changed(level func(x, y int, old float64) float64) *picture {
	return draw(p.Width, p.Height, p.Channels, func(x, y, c int) float64 { return level(x, y, p.pixel(x, y)[c]) })
}

func (p *picture) asBytes() *picture {
	bytes := p.changed(func(_, _ int, old float64) float64 { return math.Round(min(max(old, 0), 255)) })
	bytes.Kind = Bytes
	return bytes
}

func (p *picture) copyTo(row []float64, span Span) {
	for i, value := range p.data[span.At:][:span.Length] {
		if p.Kind == Bytes {
			*raw.At[byte](raw.Start(row), i) = byte(value)
		} else {
			row[i] = value
		}
	}
}

// filtered runs a job in memory that holds junk, and also returns its number of steps. A nil guide is none.
func filtered(t *testing.T, image, guide *picture, sigmaSpace, sigmaColor float64) (result *picture, steps int) {
	t.Helper()
	s := Settings{Image: image.Shape, HasGuide: guide != nil, SigmaSpace: sigmaSpace, SigmaColor: sigmaColor, Seed: 7}
	if guide == nil {
		guide = image
	}
	s.Guide = guide.Shape
	job := new(Job)
	testkit.Run(t, func(a *arena.Arena) fault.Fault { return job.Init(&s, a) })
	result = draw(guide.Width, guide.Height, image.Channels, func(_, _, _ int) float64 { return -1 })
	var step Step
	testkit.Run(t, func(a *arena.Arena) fault.Fault {
		for empty := *a; !step.IsLast; steps++ {
			*a = empty
			if f := job.Next(&step, a); f.Failed() {
				return f
			}
			for i := range step.Result.Length {
				if image.Kind == Bytes {
					result.data[step.Result.At+i] = float64(*raw.At[byte](raw.Start(job.ResultRow), i))
				} else {
					result.data[step.Result.At+i] = job.ResultRow[i]
				}
			}
			image.copyTo(job.ImageRow, step.Image)
			guide.copyTo(job.GuideRow, step.Guide)
		}
		return fault.Fault{}
	})
	return result, steps
}

// exactAt is the definition, for a target of some colour. It takes the samples within a square of 5σ, or else the nearest.
func exactAt(image, guide *picture, x, y int, own []float64, sigmaSpace, sigmaColor float64) []float64 {
	across := float64(guide.Width) / float64(image.Width)
	down := float64(guide.Height) / float64(image.Height)
	sums := make([]float64, image.Channels)
	total, greatest := 0.0, math.Inf(-1)
	for v := max(0, int((float64(y)-5*sigmaSpace)/down)); v <= min(image.Height-1, int((float64(y)+5*sigmaSpace)/down)); v++ {
		for u := max(0, int((float64(x)-5*sigmaSpace)/across)); u <= min(image.Width-1, int((float64(x)+5*sigmaSpace)/across)); u++ {
			values := image.pixel(u, v)
			if math.IsNaN(values[0]) {
				continue
			}
			placeX, placeY := (float64(u)+0.5)*across, (float64(v)+0.5)*down
			dx, dy := (placeX-0.5-float64(x))/sigmaSpace, (placeY-0.5-float64(y))/sigmaSpace
			exponent := -(dx*dx + dy*dy) / 2
			for c, level := range guide.pixel(int(placeX), int(placeY)) {
				exponent -= (level - own[c]) * (level - own[c]) / (2 * sigmaColor * sigmaColor)
			}
			kept, weight := 1.0, math.Exp(exponent-greatest)
			if exponent > greatest {
				kept, weight, greatest = 1/weight, 1, exponent
			}
			total = kept*total + weight
			for c, value := range values {
				sums[c] = kept*sums[c] + weight*value
			}
		}
	}
	return testkit.Fill(len(sums), func(c int) float64 { return sums[c] / total })
}

// worstError returns the greatest error against the exact sum, at as many pixels as a quick test can afford. It skips the
// holes of a picture that is its own guide.
func worstError(t *testing.T, image, guide *picture, sigmaSpace, sigmaColor float64) (worst float64) {
	t.Helper()
	result, _ := filtered(t, image, guide, sigmaSpace, sigmaColor)
	if guide == nil {
		guide = image
	}
	budget := 2e7
	if testing.Short() {
		budget = 5e5
	}
	pixels := guide.Width * guide.Height
	eachSum := min((10*sigmaSpace+1)*(10*sigmaSpace+1), float64(pixels)) * float64(image.Width*image.Height) / float64(pixels)
	for i := range min(pixels, int(budget/eachSum)) {
		p := int(int64(i) * 104729 % int64(pixels))
		x, y := p%guide.Width, p/guide.Width
		if own := guide.pixel(x, y); !math.IsNaN(own[0]) {
			for c, want := range exactAt(image, guide, x, y, own, sigmaSpace, sigmaColor) {
				worst = max(worst, math.Abs(result.pixel(x, y)[c]-want))
			}
		}
	}
	return worst
}

// scene has shaded blocks, thin lines, a fine texture, a busy corner and outliers, from about 0 to 255.
func scene(width, height, channels int) *picture {
	r := testkit.Seeded(uint64(width + channels))
	return draw(width, height, channels, func(x, y, c int) float64 {
		level := 25 + float64((x/37*53+y/23*91+c*(x/37+40))%200) + 20*math.Sin(float64(x+2*y)/30) + 6*r.NormFloat64()
		switch {
		case x < width/4 && y < height/4:
			return 255 * r.Float64()
		case (x*31+y*17)%499 == 0:
			return 255 * float64(c%2)
		case x%29 == 7 || (x+y)%53 == 0:
			return 255 - level
		case y > height*2/3:
			return level + 18*float64(x%2)
		}
		return level
	})
}

// withHoles returns a copy that lacks scattered pixels and some patches, each narrower than the given width.
func (p *picture) withHoles(width int) *picture {
	return p.changed(func(x, y int, old float64) float64 {
		if (x*7+y*y)%11 == 0 || x%40 < width && y%50 < 20 {
			return math.NaN()
		}
		return old
	})
}

func either(condition bool, yes, no float64) float64 {
	if condition {
		return yes
	}
	return no
}
