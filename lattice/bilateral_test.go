package lattice

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

// blocks returns shaded blocks with noise, in levels from 0 to 255.
func blocks(width, height, channels int, noise float64) Picture[float64] {
	r := testkit.Seeded(uint64(width + channels))
	return Picture[float64]{testkit.Fill(width*height*channels, func(i int) float64 {
		c, x, y := i%channels, i/channels%width, i/channels/width
		level := float64((x/37*53+y/23*91+c*(x/37+40))%200) + 20*math.Sin(float64(x+2*y)/30)
		return min(max(25+level+noise*r.NormFloat64(), 0), 255)
	}), width, height}
}

func (p Picture[T]) pixel(x, y int) []T {
	channels := len(p.Data) / p.Width / p.Height
	return p.Data[(y*p.Width+x)*channels:][:channels]
}

// exactAt is the definition. A hole that is its own guide has no colour.
func exactAt(image, guide Picture[float64], x, y int, sigmaSpace, sigmaColor float64) []float64 {
	sums := make([]float64, len(image.pixel(0, 0)))
	total := 0.0
	own := guide.pixel(x, y)
	for v := range image.Height {
		placeY := (float64(v) + 0.5) * float64(guide.Height) / float64(image.Height)
		for u := 0; u < image.Width && math.Abs(placeY-0.5-float64(y)) < 5*sigmaSpace; u++ {
			placeX := (float64(u) + 0.5) * float64(guide.Width) / float64(image.Width)
			distance := math.Hypot(placeX-0.5-float64(x), placeY-0.5-float64(y)) / sigmaSpace
			if distance > 5 || math.IsNaN(image.pixel(u, v)[0]) {
				continue
			}
			squared := distance * distance
			for c, level := range guide.pixel(int(placeX), int(placeY)) {
				if !math.IsNaN(own[0]) {
					squared += (level - own[c]) * (level - own[c]) / (sigmaColor * sigmaColor)
				}
			}
			weight := math.Exp(-squared / 2)
			total += weight
			for c, value := range image.pixel(u, v) {
				sums[c] += weight * value
			}
		}
	}
	return testkit.Fill(len(sums), func(c int) float64 { return sums[c] / total })
}

// decibels returns the peak signal to error at some pixels.
func decibels(t *testing.T, image Picture[float64], guide *Picture[float64], sigmaSpace, sigmaColor float64, pixels [][2]int) float64 {
	options := BilateralOptions{SigmaSpace: sigmaSpace, SigmaColor: sigmaColor}
	if guide == nil {
		guide = &image
	} else {
		options.Guide = *guide
	}
	result, err := BilateralFilter(image, options)
	require.NoError(t, err)
	squaredError, count := 0.0, 0.0
	for _, p := range pixels {
		for c, want := range exactAt(image, *guide, p[0], p[1], sigmaSpace, sigmaColor) {
			squaredError += math.Pow(want-result.pixel(p[0], p[1])[c], 2)
			count++
		}
	}
	return 10 * math.Log10(255*255*count/squaredError)
}

// crossings returns the pixels where some columns meet some rows.
func crossings(xs, ys []int) (pixels [][2]int) {
	for _, x := range xs {
		for _, y := range ys {
			pixels = append(pixels, [2]int{x, y})
		}
	}
	return pixels
}

var scattered = crossings([]int{0, 7, 30, 55, 74, 101, 119}, []int{0, 11, 24, 45, 60, 79})

func TestBilateralFilterIsAccurateAtBordersAndAcrossTiles(t *testing.T) {
	// Its four tiles meet at (171, 165).
	image := blocks(342, 330, 3, 6)
	inside := []int{20, 58, 99, 130, 222, 260, 303}
	places := map[string][][2]int{
		"borders": append(crossings([]int{0, 341}, inside), crossings(inside, []int{0, 329})...),
		"tiles":   append(crossings([]int{170, 171}, inside), crossings(inside, []int{164, 165})...),
	}
	for _, sigmaSpace := range []float64{0.5, 2, 3.5, 3.6, 8, 32} {
		for _, sigmaColor := range []float64{4, 32, 100} {
			t.Run(fmt.Sprint(sigmaSpace, sigmaColor), func(t *testing.T) {
				t.Parallel()
				for name, pixels := range places {
					assert.Greater(t, decibels(t, image, nil, sigmaSpace, sigmaColor, pixels), 45.0, name)
				}
			})
		}
	}
}

func TestBilateralFilterIsAccurateWithAnyChannelsGuideAndHoles(t *testing.T) {
	for _, sigmaSpace := range []float64{1.5, 9} {
		// With so small a σ of colour, the noise makes the clusters too many.
		for _, sigmaColor := range []float64{4, 32} {
			for channels := 1; channels <= 4; channels++ {
				context := fmt.Sprint(sigmaSpace, sigmaColor, channels)
				image := blocks(120, 80, channels, 8)
				assert.Greater(t, decibels(t, image, nil, sigmaSpace, sigmaColor, scattered), 45.0, context)
				assert.Greater(t, decibels(t, blocks(120, 80, 2*channels+1, 3), &image, sigmaSpace, sigmaColor, scattered), 40.0, "guided", context)
				for _, p := range scattered[:20] {
					copy(image.pixel(p[0], p[1]), slices.Repeat([]float64{math.NaN()}, channels))
				}
				assert.Greater(t, decibels(t, image, nil, sigmaSpace, sigmaColor, scattered), 38.0, "holes", context)
			}
		}
	}
}

func TestBilateralFilterEnlargesByAnyRatio(t *testing.T) {
	// Its tiles meet at x = 167 and 334.
	guide := blocks(500, 80, 3, 3)
	pixels := crossings([]int{0, 74, 166, 167, 249, 250, 333, 334, 499}, []int{0, 24, 45, 79})
	for _, size := range [][2]int{{250, 40}, {63, 10}, {499, 27}, {100, 80}} {
		for _, sigmaSpace := range []float64{8, 20} {
			assert.Greater(t, decibels(t, blocks(size[0], size[1], 1, 3), &guide, sigmaSpace, 60, pixels), 40.0, "%v %v", size, sigmaSpace)
		}
	}
}

func TestAResultIsNaNOnlyWithNoSampleInTwoSigma(t *testing.T) {
	guide := blocks(400, 90, 3, 40)
	for _, sigmaSpace := range []float64{0.5, 2, 5, 20} {
		for _, shrink := range []int{1, 5} {
			for _, sigmaColor := range []float64{0.01, 32} {
				width := 400 / shrink
				// The samples are the left fifth, and one alone.
				image := Picture[float64]{testkit.Fill(width*90/shrink, func(i int) float64 {
					if i%width < width/5 || i == 10*width+width/2+1 {
						return float64(i % 7)
					}
					return math.NaN()
				}), width, 90 / shrink}
				result, err := BilateralFilter(image, BilateralOptions{sigmaSpace, sigmaColor, guide})
				require.NoError(t, err)
				centre := func(sample int) float64 { return (float64(sample)+0.5)*float64(shrink) - 0.5 }
				for i, value := range result.Data {
					x, y := float64(i%400), float64(i/400)
					toBlock := math.Hypot(max(0, x-centre(width/5-1)), y-centre(int(y)/shrink))
					nearest := min(toBlock, math.Hypot(x-centre(width/2+1), y-centre(10)))
					if nearest <= 2*sigmaSpace && !(value >= 0 && value <= 6) || nearest > 6*sigmaSpace+20 && !math.IsNaN(value) {
						require.Fail(t, "a wrong pixel", "%v at (%v, %v), σ %v and %v, shrunk %d", value, x, y, sigmaSpace, sigmaColor, shrink)
					}
				}
			}
		}
	}
}

func TestALoneSampleReachesTwoSigmaFromAnyPlaceInItsCell(t *testing.T) {
	const side = 100
	const sigma = 16
	for place := 40; place < 60; place++ {
		image := Picture[float64]{slices.Repeat([]float64{math.NaN()}, side*side), side, side}
		image.pixel(place, place)[0] = 7
		result, err := BilateralFilter(image, BilateralOptions{SigmaSpace: sigma})
		require.NoError(t, err)
		for i, value := range result.Data {
			if value != 7 && math.Hypot(float64(i%side-place), float64(i/side-place)) <= 2*sigma {
				require.Fail(t, "a hole is not filled", "pixel %d, with the sample at %d", i, place)
			}
		}
	}
}

func TestAFlatPictureStaysExactlyAsItIs(t *testing.T) {
	for _, sigmaSpace := range []float64{1e-30, 2, 8, 1e30} {
		for _, guide := range []Guide{nil, blocks(50, 30, 3, 20)} {
			image := Picture[float64]{slices.Repeat([]float64{0.1, -7e29}, 1500), 50, 30}
			result, err := BilateralFilter(image, BilateralOptions{sigmaSpace, 0, guide})
			require.NoError(t, err)
			assert.Equal(t, image, result)
		}
	}
}

func TestBilateralFilterTakesEverySizeAndSigma(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {1, 700}, {700, 1}, {3, 5}, {321, 9}} {
		image := blocks(size[0], size[1], 4, 60)
		for _, sigmaSpace := range []float64{1e-30, 1, 6, 300, 1e30} {
			for _, sigmaColor := range []float64{1e-6, 20, 1e30} {
				result, err := BilateralFilter(image, BilateralOptions{SigmaSpace: sigmaSpace, SigmaColor: sigmaColor})
				require.NoError(t, err)
				require.True(t, slices.Min(result.Data) >= 0 && slices.Max(result.Data) <= 255, "%v %v %v", size, sigmaSpace, sigmaColor)
				if sigmaSpace < 1 || sigmaColor < 1 {
					require.InDeltaSlice(t, image.Data, result.Data, 1e-3, "%v %v %v", size, sigmaSpace, sigmaColor)
				}
			}
		}
	}
}

func TestIntegersAreRounded(t *testing.T) {
	options := BilateralOptions{SigmaSpace: 1e3, SigmaColor: 1e9}
	bytes, err := BilateralFilter(Picture[uint8]{[]uint8{0, 255, 255, 253}, 4, 1}, options)
	require.NoError(t, err)
	assert.Equal(t, []uint8{191, 191, 191, 191}, bytes.Data)
	signed, err := BilateralFilter(Picture[int16]{[]int16{-10, -20, -30, -11}, 2, 2}, options)
	require.NoError(t, err)
	assert.Equal(t, []int16{-18, -18, -18, -18}, signed.Data)
}

func TestBilateralFilterRefusesBadGuides(t *testing.T) {
	image := blocks(4, 4, 1, 0)
	for says, guide := range map[string]Guide{
		"is larger than its guide, of 3 × 9": blocks(3, 9, 1, 0),
		"guide has 80 numbers":               blocks(4, 4, 5, 0),
		"guide.Data[15] is NaN":              Picture[float32]{append(make([]float32, 15), float32(math.NaN())), 4, 4},
	} {
		_, err := BilateralFilter(image, BilateralOptions{Guide: guide})
		require.ErrorContains(t, err, says)
	}
	_, err := BilateralFilter(blocks(1, 1, 256, 0), BilateralOptions{Guide: blocks(8193, 1, 1, 0)})
	assert.ErrorIs(t, err, ErrTooLarge)
}
