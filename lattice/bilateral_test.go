package lattice

import (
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
	}), width, height, channels, false}
}

func TestAFlatPictureStaysExactlyAsItIs(t *testing.T) {
	for _, sigmaSpace := range []float64{1e-30, 2, 8, 1e30} {
		for _, guide := range []Guide{nil, blocks(50, 30, 3, 20)} {
			image := Picture[float64]{slices.Repeat([]float64{0.1, -7e29}, 1500), 50, 30, 2, false}
			result, err := BilateralFilter(image, BilateralOptions{sigmaSpace, 32, guide})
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
	bytes, err := BilateralFilter(Picture[uint8]{[]uint8{0, 255, 255, 253}, 4, 1, 1, false}, options)
	require.NoError(t, err)
	assert.Equal(t, []uint8{191, 191, 191, 191}, bytes.Data)
	signed, err := BilateralFilter(Picture[int16]{[]int16{-10, -20, -30, -11}, 2, 2, 1, false}, options)
	require.NoError(t, err)
	assert.Equal(t, []int16{-18, -18, -18, -18}, signed.Data)
}

func TestBilateralFilterRefusesBadGuides(t *testing.T) {
	image := blocks(4, 4, 1, 0)
	for says, guide := range map[string]Guide{
		"is larger than its guide, of 3 × 9":                             blocks(3, 9, 1, 0),
		"guide's Channels must be from 1 to 4, not 5":                    blocks(4, 4, 5, 0),
		"guide.Data[15] is NaN":                                          Picture[float32]{append(make([]float32, 15), float32(math.NaN())), 4, 4, 1, false},
		"guide's Channels must be from 1 to 4, not 0":                    Picture[uint8]{Data: make([]uint8, 16), Width: 4, Height: 4},
		"guide has 32 numbers, but 4 × 4 pixels with 1 Channels have 16": Picture[uint8]{make([]uint8, 32), 4, 4, 1, false},
	} {
		_, err := BilateralFilter(image, BilateralOptions{SigmaColor: 1, Guide: guide})
		require.ErrorContains(t, err, says)
	}
	_, err := BilateralFilter(blocks(1, 1, 256, 0), BilateralOptions{SigmaColor: 1, Guide: blocks(8193, 1, 1, 0)})
	assert.ErrorIs(t, err, ErrTooLarge)
}

func TestOnlyBytesHaveADefaultSigmaColor(t *testing.T) {
	bytes := Picture[uint8]{[]uint8{10, 14, 12, 200, 204, 202}, 6, 1, 1, false}
	floats := blocks(6, 1, 1, 0)
	result, err := BilateralFilter(bytes, BilateralOptions{})
	require.NoError(t, err)
	assert.Equal(t, []uint8{12, 12, 12, 202, 202, 202}, result.Data)
	_, err = BilateralFilter(floats, BilateralOptions{Guide: bytes})
	require.NoError(t, err)
	_, err = BilateralFilter(floats, BilateralOptions{})
	requireRefusal(t, err, ErrArgument, "give SigmaColor", "8224", "0.125")
	_, err = BilateralFilter(bytes, BilateralOptions{Guide: floats})
	requireRefusal(t, err, ErrArgument, "give SigmaColor")
}

func TestAlphaWeighsTheColors(t *testing.T) {
	image := Picture[uint8]{[]uint8{0, 0, 200, 255}, 2, 1, 2, true}
	result, err := BilateralFilter(image, BilateralOptions{SigmaSpace: 1e3, Guide: Picture[uint8]{make([]uint8, 2), 2, 1, 1, false}})
	require.NoError(t, err)
	assert.Equal(t, []uint8{200, 128, 200, 128}, result.Data)
}
