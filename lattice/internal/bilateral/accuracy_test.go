package bilateral

// These tests hold the bounds that docs/filtering.md states, at the worst pixel.

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

const (
	// These are shares of σ of colour.
	ownBound     = 0.25
	ownByteBound = 0.5
	// A lone pixel may be filtered as by this share of σ of colour.
	loneShare = 0.9
	// guidedBound is a share of the range of the image's values.
	guidedBound = 0.125
)

func eachSigma(t *testing.T, spaces, colors []float64, test func(t *testing.T, sigmaSpace, sigmaColor float64)) {
	for _, sigmaSpace := range spaces {
		for _, sigmaColor := range colors {
			t.Run(fmt.Sprint(sigmaSpace, sigmaColor), func(t *testing.T) {
				t.Parallel()
				test(t, sigmaSpace, sigmaColor)
			})
		}
	}
}

func TestAPictureThatIsItsOwnGuide(t *testing.T) {
	eachSigma(t, []float64{0.5, 2, 3.5, 3.6, 8, 20}, []float64{4, 32, 100}, func(t *testing.T, sigmaSpace, sigmaColor float64) {
		for _, channels := range []int{1, 3, 4} {
			image := scene(130, 140, channels)
			assert.Less(t, worstError(t, image, nil, sigmaSpace, sigmaColor), ownBound*sigmaColor, channels)
			assert.Less(t, worstError(t, image.withHoles(9), nil, sigmaSpace, sigmaColor), ownBound*sigmaColor, "%d, with holes", channels)
			assert.Less(t, worstError(t, image.asBytes(), nil, sigmaSpace, sigmaColor), ownByteBound*sigmaColor+0.5, "%d bytes", channels)
		}
	})
}

// unrelatedGuide is a scene on its side, so that its edges are not the image's.
func unrelatedGuide(width, height, channels int) *picture {
	turned := scene(height, width, channels)
	return draw(width, height, channels, func(x, y, c int) float64 { return turned.pixel(height-1-y, x)[c] })
}

func TestAGuide(t *testing.T) {
	eachSigma(t, []float64{1, 3, 8, 20}, []float64{4, 32}, func(t *testing.T, sigmaSpace, sigmaColor float64) {
		for _, channels := range [][2]int{{1, 3}, {2, 1}, {5, 4}} {
			image := scene(131, 140, channels[0]).asBytes()
			assert.Less(t, worstError(t, image, unrelatedGuide(131, 140, channels[1]), sigmaSpace, sigmaColor), guidedBound*255, channels)
		}
	})
}

func TestEnlargingByAnyRatios(t *testing.T) {
	guide := draw(200, 90, 3, func(x, y, c int) float64 { return 60*math.Sin(float64(x+c*y)/25) + float64(x/70*50) })
	for _, size := range [][2]int{{100, 45}, {25, 11}, {199, 30}, {40, 90}, {200, 89}, {1, 90}, {200, 1}, {2, 3}} {
		image := scene(size[0], size[1], 2).asBytes()
		for _, sigmaSpace := range []float64{8, 20} {
			if size[0] > 2 && size[1] > 3 {
				assert.Less(t, worstError(t, image, guide, sigmaSpace, 60), guidedBound*255, "%v %v", size, sigmaSpace)
			}
			assert.Less(t, worstError(t, image, guide, sigmaSpace, 1e6), guidedBound*255, "%v %v, with no regard to colour", size, sigmaSpace)
		}
	}
}

func TestARampKeepsItsSlopeUnderAGuideOfAnotherShape(t *testing.T) {
	for _, size := range [][2]int{{512, 64}, {65535, 64}} {
		ramp := draw(1, 64, 1, func(_, y, _ int) float64 { return float64(y) })
		result, _ := filtered(t, ramp, draw(size[0], size[1], 1, func(_, _, _ int) float64 { return 0 }).asBytes(), 4, 32)
		for _, x := range []int{0, size[0] / 3, size[0] - 1} {
			for y := 14; y < 50; y++ {
				require.InDelta(t, y, result.pixel(x, y)[0], 0.15, "(%d, %d) of %v", x, y, size)
			}
		}
	}
}

func TestNothingCrossesAStrongEdge(t *testing.T) {
	r := testkit.Seeded(3)
	halves := draw(30, 30, 1, func(x, _, _ int) float64 { return float64(1 + x/15*4) })
	for name, level := range map[string]func(x, y, c int) float64{
		"a thin line": func(x, _, _ int) float64 { return either(x == 57, 100, float64(20+x/60*220)) },
		"a texture":   func(x, _, _ int) float64 { return float64(x/60*170) + 80*r.Float64() },
	} {
		guide := draw(120, 120, 3, level)
		for _, sigmaSpace := range []float64{2, 4, 16} {
			for _, sigmaColor := range []float64{1e-4, 0.5, 5} {
				result, _ := filtered(t, halves, guide, sigmaSpace, sigmaColor)
				want := result.changed(func(x, _ int, _ float64) float64 { return float64(1 + x/60*4) })
				require.InDeltaSlice(t, want.data, result.data, 1e-3, "%s, %v, %v", name, sigmaSpace, sigmaColor)
			}
		}
	}
}

// The samples are so unlike that a hole's result is the colour that it took.
func TestAHoleTakesTheColorOfItsNearestSample(t *testing.T) {
	for _, sigmaSpace := range []float64{1, 3.5, 4, 9} {
		for _, share := range []float64{0.003, 0.03, 0.5} {
			r := testkit.Seeded(4)
			const width, height = 50, 150
			image := draw(width, height, 1, func(x, y, _ int) float64 {
				return either(r.Float64() < share, float64(y*width+x), math.NaN())
			})
			samples := slices.DeleteFunc(slices.Clone(image.data), math.IsNaN)
			result, _ := filtered(t, image, nil, sigmaSpace, 0.02)
			for p, value := range result.data {
				distanceTo := func(sample float64) float64 {
					return math.Hypot(float64(int(sample)%width-p%width), float64(int(sample)/width-p/width))
				}
				nearest := math.Inf(1)
				for _, sample := range samples {
					nearest = min(nearest, distanceTo(sample))
				}
				isRight := math.IsNaN(value) && nearest > 2*sigmaSpace ||
					math.Abs(value-math.Round(value)) < 0.01 && distanceTo(math.Round(value)) < nearest+1e-9
				if !isRight && (nearest <= 2*sigmaSpace || nearest > discRadius(sigmaSpace)) {
					require.Fail(t, "a wrong pixel", "%v at %d, σ %v, with a sample %v away", value, p, sigmaSpace, nearest)
				}
			}
		}
	}
}

func TestUnderAGuideAResultIsNaNOnlyWithNoSampleInTwoSigma(t *testing.T) {
	guide := scene(100, 100, 3)
	for _, sigmaSpace := range []float64{0.5, 2, 5, 7.5, 16} {
		for _, shrink := range []int{1, 5} {
			for place := 8; place < 12+int(sigmaSpace)/shrink; place++ {
				image := draw(100/shrink, 100/shrink, 1, func(x, y, _ int) float64 {
					return either(x == place && y == place, 7, math.NaN())
				})
				result, _ := filtered(t, image, guide, sigmaSpace, 0.01)
				centre := (float64(place)+0.5)*float64(shrink) - 0.5
				for p, value := range result.data {
					distance := math.Hypot(float64(p%100)-centre, float64(p/100)-centre)
					if distance <= 2*sigmaSpace && value != 7 || distance > 6*sigmaSpace+15 && !math.IsNaN(value) {
						require.Fail(t, "a wrong pixel", "%v at %d, σ %v, shrunk %d, sample %d", value, p, sigmaSpace, shrink, place)
					}
				}
			}
		}
	}
}

func TestAResultDoesNotDependOnPixelsFarAway(t *testing.T) {
	image := scene(150, 150, 4).changed(func(_, _ int, old float64) float64 { return old + 300 })
	for p := range 150 * 150 {
		image.data[4*p+3] = 255
	}
	r := testkit.Seeded(5)
	for name, change := range map[string]func(float64) float64{
		"hot":   func(float64) float64 { return 1e9 },
		"holes": func(float64) float64 { return math.NaN() },
		"busy":  func(float64) float64 { return 300 + 1e4*r.Float64() },
	} {
		changed := image.changed(func(x, y int, old float64) float64 {
			if x >= 120 && y >= 120 {
				return change(old)
			}
			return old
		})
		for _, sigmaSpace := range []float64{2, 8} {
			want, _ := filtered(t, image, nil, sigmaSpace, 10)
			got, _ := filtered(t, changed, nil, sigmaSpace, 10)
			for y := range 150 {
				require.InDeltaSlice(t, want.data[4*150*y:][:4*70], got.data[4*150*y:][:4*70], 1e-3, "%s, σ %v", name, sigmaSpace)
			}
		}
	}
}

func TestAHugeValueOfAnotherColorHasNoEffect(t *testing.T) {
	guide := draw(20, 20, 1, func(x, _, _ int) float64 { return float64(x % 2 * 200) })
	result, _ := filtered(t, guide.changed(func(_, _ int, old float64) float64 { return 1e-3 + old*5e27 }), guide, 2, 5)
	assert.InEpsilon(t, 1e-3, result.pixel(10, 10)[0], 1e-6)
}

func TestThereAreNoSeams(t *testing.T) {
	flat := draw(400, 100, 1, func(_, _, _ int) float64 { return 0 })
	for _, sigmaSpace := range []float64{5, 16, 30} {
		stripes, _ := filtered(t, flat.changed(func(x, _ int, _ float64) float64 { return float64(50 + x%2*150) }), flat, sigmaSpace, 32)
		ramp, _ := filtered(t, flat.changed(func(x, _ int, _ float64) float64 { return float64(x) }), flat, sigmaSpace, 32)
		for y := range 100 {
			for x := 100; x < 300; x++ {
				require.InDelta(t, 125, stripes.pixel(x, y)[0], 2)
				require.InDelta(t, 1, ramp.pixel(x+1, y)[0]-ramp.pixel(x, y)[0], 0.07*sigmaSpace)
			}
		}
	}
}

// Noise makes the job take more memory several times, the last of them far down the picture.
func TestNoiseIsAsAccurateAsTheRest(t *testing.T) {
	r := testkit.Seeded(6)
	noise := draw(60, 200, 3, func(_, y, _ int) float64 { return float64(y*y) / 150 * r.Float64() })
	assert.Less(t, worstError(t, noise, nil, 8, 12), ownBound*12)
}

func TestCellsThatRunOutOfLeaders(t *testing.T) {
	r := testkit.Seeded(8)
	noise := draw(50, 50, 3, func(_, _, _ int) float64 { return 255 * r.Float64() })
	// These cells have the fewest leaders, more, and the most.
	eachSigma(t, []float64{4, 8, 20}, []float64{12, 32}, func(t *testing.T, sigmaSpace, sigmaColor float64) {
		assert.Less(t, worstError(t, noise, nil, sigmaSpace, sigmaColor), ownBound*sigmaColor)
		assert.Less(t, worstError(t, noise.asBytes(), nil, sigmaSpace, sigmaColor), ownByteBound*sigmaColor+0.5)
	})
}

// A few σ of colour from all its neighbours, a pixel's exact result swings from its own level to theirs within half a σ.
func TestALonePixelIsKeptAsByASlightlyNarrowerSigma(t *testing.T) {
	eachSigma(t, []float64{4, 16, 64}, []float64{12}, func(t *testing.T, sigmaSpace, sigmaColor float64) {
		middle := int(2 * sigmaSpace)
		for _, channels := range []int{1, 3} {
			for distance := 30.0; distance < 84; distance += 6 {
				r := testkit.Seeded(9)
				image := draw(2*middle, 2*middle, channels, func(x, y, c int) float64 {
					return 50 + either(x == middle && y == middle, 0, math.Round(either(c == 0, distance, 0)+6*r.NormFloat64()))
				})
				exact := func(sigmaColor float64) float64 {
					return exactAt(image, image, middle, middle, image.pixel(middle, middle), sigmaSpace, sigmaColor)[0]
				}
				least, most := exact(loneShare*sigmaColor), exact(sigmaColor)
				for typed, bound := range map[*picture]float64{image: ownBound, image.asBytes(): ownByteBound} {
					result, _ := filtered(t, typed, nil, sigmaSpace, sigmaColor)
					assert.InDelta(t, (least+most)/2, result.pixel(middle, middle)[0], (most-least)/2+bound*sigmaColor, distance)
				}
			}
		}
	})
}

// Scores of clusters are each faint from a lone pixel, but together they outweigh it.
func TestManyFaintClustersStillCount(t *testing.T) {
	r := testkit.Seeded(9)
	for distance := 33.0; distance <= 48; distance += 3 {
		image := draw(48, 48, 3, func(x, y, c int) float64 {
			return either(x == 25 && y == 25, either(c == 0, 0, 100), either(c == 0, distance, 85+30*r.Float64()))
		}).asBytes()
		result, _ := filtered(t, image, nil, 12, 12)
		assert.InDelta(t, exactAt(image, image, 25, 25, image.pixel(25, 25), 12, 12)[0], result.pixel(25, 25)[0], ownByteBound*12, distance)
	}
}

// The whole picture is in reach, and few targets have a sample of a like colour.
func TestTargetsThatAreNoSamplesFindTheNearestColors(t *testing.T) {
	r := testkit.Seeded(7)
	guide := draw(32, 32, 3, func(_, _, _ int) float64 { return 255 * r.Float64() })
	random := func(_, _, _ int) float64 { return r.Float64() }
	for _, image := range []*picture{draw(16, 16, 1, random), draw(32, 32, 1, random).withHoles(20)} {
		assert.Less(t, worstError(t, image, guide, 40, 0.5), guidedBound)
	}
}

func TestCellsDoNotShareACube(t *testing.T) {
	const cells = 64
	c := clusters{radius: 1, capacity: cells, growing: make([]growing, 0, cells), counts: make([]int32, cells), table: make([]int32, 2*cells)}
	for range 2 {
		for column := range cells {
			assert.Equal(t, column, c.inCube(column, color{1, 2, 3}))
		}
	}
}

func TestTransparentPixelsHaveNoColor(t *testing.T) {
	cutOut := draw(10, 4, 4, func(x, _, c int) float64 { return float64(x / 5 * []int{250, 128, 0, 255}[c]) })
	guide := draw(40, 16, 1, func(_, _, _ int) float64 { return 0 })
	for _, image := range []*picture{cutOut, cutOut.asBytes()} {
		image.HasAlpha = true
		result, _ := filtered(t, image, guide, 3, 32)
		assert.InDelta(t, 128, result.pixel(20, 8)[3], 30)
		assert.Equal(t, []float64{0, 0, 0, 0}, result.pixel(0, 8))
		for x := 16; x < 40; x++ {
			assert.InDeltaSlice(t, []float64{250, 128, 0}, result.pixel(x, 8)[:3], 0.01, "x = %d", x)
		}
	}
}

func TestAnyShapeIsReadOnlyAFewTimes(t *testing.T) {
	for _, size := range [][2]int{{1, 20_000}, {3, 5000}, {5000, 3}} {
		for _, sigmaSpace := range []float64{2, 8, 500, 1e6} {
			image := scene(size[0], size[1], 1).changed(func(_, y int, old float64) float64 {
				return either(y%1000 == 0, old, math.NaN())
			})
			_, steps := filtered(t, image, nil, sigmaSpace, 32)
			assert.Less(t, steps, 12*size[1], "%v, σ %v", size, sigmaSpace)
		}
	}
}

func TestTooManyClustersAreRefused(t *testing.T) {
	var j Job
	s := Shape{60_000, 60_000, 3, Floats, false}
	testkit.Run(t, func(a *arena.Arena) fault.Fault { return j.Init(&Settings{Image: s, Guide: s, SigmaSpace: 100}, a) })
	j.clusters.x, j.clusters.y = &j.x, &j.y
	for capacity, want := range map[int]fault.Cause{1e6: fault.Memory, 2e6: fault.TooMuchWork} {
		j.clusters.capacity = capacity
		assert.Equal(t, want, j.takeMemory(new(arena.Arena)).Cause)
	}
}
