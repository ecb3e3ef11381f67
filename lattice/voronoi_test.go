package lattice

import (
	"bytes"
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func newCode(t *testing.T, l Lattice, options VoronoiCodeOptions) *VoronoiCode {
	t.Helper()
	c, err := NewVoronoiCode(l, options)
	require.NoError(t, err)
	return c
}

// codewordsOf also checks that decoding undoes encoding.
func codewordsOf(t *testing.T, l Lattice, options VoronoiCodeOptions, symbols []uint8) []float64 {
	t.Helper()
	c := newCode(t, l, options)
	codewords := make([]float64, len(symbols)/l.n*c.decoder.Width())
	require.NoError(t, c.Encode(codewords, symbols))
	back := make([]uint8, len(symbols))
	require.NoError(t, c.Decode(back, codewords))
	require.True(t, bytes.Equal(symbols, back), "%v, %+v", l, options)
	return codewords
}

func allSymbols(n, modulus int) (symbols []uint8) {
	for word := range int(math.Pow(float64(modulus), float64(n)) + 0.5) {
		for range n {
			symbols = append(symbols, uint8(word%modulus))
			word /= modulus
		}
	}
	return symbols
}

func randomSymbols(r *rand.Rand, length, modulus int) []uint8 {
	symbols := make([]uint8, length)
	for i := range symbols {
		symbols[i] = uint8(r.IntN(modulus))
	}
	return symbols
}

// The file was computed from docs/format.md in exact fractions, by another program.
func TestGoldenCodewords(t *testing.T) {
	file, err := os.ReadFile("testdata/voronoi-v1.jsonl")
	require.NoError(t, err)
	require.NotEmpty(t, file)
	for line := range bytes.Lines(file) {
		var golden struct {
			N, M, Modulus int
			Gray          bool
			Symbols       []uint8
			Numerators    []float64
		}
		require.NoError(t, json.Unmarshal(line, &golden))
		codewords := codewordsOf(t, Lattice{golden.N, golden.M}, VoronoiCodeOptions{Modulus: golden.Modulus, Gray: golden.Gray}, golden.Symbols)
		denominator := float64(2 * (golden.N + 1) * (golden.N + 1))
		expected := testkit.Fill(len(golden.Numerators), func(i int) float64 { return golden.Numerators[i] / denominator })
		require.InDeltaSlice(t, expected, codewords, 1e-9, "%.60s", line)
	}
}

func TestEveryCodewordOfTheSmallCodesIsWellInsideTheCell(t *testing.T) {
	for _, l := range latticesOfSize(2, 3, 4, 5, 6, 8, 9, 12) {
		for _, modulus := range []int{2, 3, 4, 5, 7, 14, 255, 256} {
			if math.Pow(float64(modulus), float64(l.n)) > 7e4 {
				continue
			}
			codewords := codewordsOf(t, l, VoronoiCodeOptions{Modulus: modulus}, allSymbols(l.n, modulus))
			// A codeword on a wall would leave the cell when stretched.
			stretched := testkit.Fill(len(codewords), func(i int) float64 { return codewords[i] * (1 + 1e-6) / float64(modulus) })
			for _, v := range nearestOf(t, newDecoder(t, l, Options{}), stretched) {
				if v != 0 {
					require.Fail(t, "a codeword is outside the cell", "%v, modulus %d", l, modulus)
				}
			}
		}
	}
}

// An isometry that keeps the basis is the change of coordinates, so equal products with the basis mean equal points.
func TestACodewordIsTheSamePointInAnyCoordinatesAndScale(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, l := range latticesOfSize(2, 3, 4, 8, 9, 24, 70) {
		modulus := []int{14, 3, 255, 8, 6}[r.IntN(5)]
		symbols := randomSymbols(r, 300*l.n, modulus)
		productsIn := func(options Options) (products []float64) {
			codewords := codewordsOf(t, l, VoronoiCodeOptions{Options: options, Modulus: modulus}, symbols)
			basis, err := newDecoder(t, l, Options{Coordinates: options.Coordinates}).Basis()
			require.NoError(t, err)
			for width := len(basis[0]); len(codewords) > 0; codewords = codewords[width:] {
				row := basis[len(products)%l.n]
				product := 0.0
				for i, v := range row {
					product += v * codewords[i] / options.Scale
				}
				products = append(products, product)
			}
			return products
		}
		expected := productsIn(Options{Scale: 1})
		for trial := range 9 {
			options := Options{Coordinates: Coordinates(trial % 3), Scale: []float64{0.37, 1e-100, 1e100}[trial/3]}
			require.InDeltaSlice(t, expected, productsIn(options), 1e-8, "%v, %+v", l, options)
		}
	}
}

func TestLongCodewordsComeBack(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, m := range []int{1, 4, 1000, 100_000} {
		l := Lattice{99_999, m}
		options := VoronoiCodeOptions{Options: Options{Coordinates: Coordinates(m % 3)}, Modulus: 255}
		codewordsOf(t, l, options, randomSymbols(r, 2*l.n, 255))
	}
}

func TestDecodingIsPeriodicInTheCoarseLattice(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for _, l := range latticesOfSize(2, 3, 4, 9) {
		for _, modulus := range []int{7, 16} {
			options := VoronoiCodeOptions{Modulus: modulus}
			symbols := randomSymbols(r, 50*l.n, modulus)
			ys := codewordsOf(t, l, options, symbols)
			far := nearestOf(t, newDecoder(t, l, Options{Scale: float64(modulus)}), testkit.Fill(len(ys), func(int) float64 { return 1e11 * r.NormFloat64() }))
			for i := range ys {
				ys[i] += far[i] + 0.1*r.Float64()
			}
			back := make([]uint8, len(symbols))
			require.NoError(t, newCode(t, l, options).Decode(back, ys))
			require.Equal(t, symbols, back, "%v", l)
		}
	}
}

func TestThePowerIsNearTheLeastThatAnyOffsetGives(t *testing.T) {
	for _, c := range []struct {
		l               Lattice
		modulus         int
		least, decibels float64
	}{
		{Lattice{8, 3}, 2, 0.2817, 0.05},
		{Lattice{8, 3}, 4, 1.1408, 0.05},
		{Lattice{7, 4}, 2, 0.3158, 0.1},
		{Lattice{3, 1}, 4, 0.7813, 0.1},
		{Lattice{2, 3}, 4, 2.1875, 0.1},
	} {
		symbols := allSymbols(c.l.n, c.modulus)
		energy := 0.0
		for _, v := range codewordsOf(t, c.l, VoronoiCodeOptions{Modulus: c.modulus}, symbols) {
			energy += v * v
		}
		assert.InDelta(t, 0, 10*math.Log10(energy/float64(len(symbols))/c.least), c.decibels, "%+v", c)
	}
}

func TestACodeRefusesAnOutputOfTheWrongLength(t *testing.T) {
	c := newCode(t, Lattice{2, 3}, VoronoiCodeOptions{Modulus: 4})
	requireRefusal(t, c.Encode(make([]float64, 2), []uint8{1, 2}), ErrLength, "length 3")
	requireRefusal(t, c.Decode(make([]uint8, 3), []float64{1, 2, 3}), ErrLength, "length 2")
	require.Error(t, new(VoronoiCode).Encode(nil, nil))
	require.Error(t, new(VoronoiCode).Decode(nil, nil))
}
