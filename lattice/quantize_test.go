package lattice

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/internal/arena"
)

func gaussian(seed uint64, length int) []float64 {
	r := seeded(seed)
	return fill(length, func(int) float64 { return r.NormFloat64() })
}

func quantized(t testing.TB, vector []float64, options QuantizeOptions) []byte {
	t.Helper()
	data, err := Quantize(vector, options)
	require.NoError(t, err)
	return data
}

// decibels returns the signal-to-noise ratio of a round trip of all the vectors.
func decibels(t *testing.T, options QuantizeOptions, vectors ...[]float64) float64 {
	t.Helper()
	var signal, noise float64
	for _, vector := range vectors {
		back, err := Dequantize(quantized(t, vector, options))
		require.NoError(t, err)
		require.Len(t, back, len(vector))
		signal += dot(vector, vector)
		noise += squaredDistance(vector, fill(len(back), func(i int) float64 { return float64(back[i]) }))
	}
	return 10 * math.Log10(signal/noise)
}

// Users have stored such bytes: never regenerate the file to make this pass.
func TestGoldenBytes(t *testing.T) {
	file, err := os.ReadFile("testdata/quantized-v1.jsonl")
	require.NoError(t, err)
	lines := slices.Collect(bytes.Lines(file))
	require.Len(t, lines, 27)
	for i, line := range lines {
		var golden struct {
			Lattice        string
			Bits           int
			Vector         []float64
			Bytes, Float32 []byte
		}
		require.NoError(t, json.Unmarshal(line, &golden))
		values, err := Dequantize(golden.Bytes)
		require.NoError(t, err)
		got, err := binary.Append([]byte{}, binary.LittleEndian, values)
		require.NoError(t, err)
		assert.Equal(t, golden.Float32, got, "reading line %d", i+1)

		l, err := Named(golden.Lattice)
		require.NoError(t, err)
		assert.Equal(t, golden.Bytes, quantized(t, golden.Vector, QuantizeOptions{golden.Bits, l}), "writing line %d", i+1)
	}
}

func TestSignalToNoise(t *testing.T) {
	vectors := slices.Collect(slices.Chunk(gaussian(1, 64*1000), 1000))
	spiky := slices.Collect(slices.Chunk(gaussian(2, 64*1000), 1000))
	r := seeded(3)
	for _, vector := range spiky {
		for range 4 {
			vector[r.IntN(len(vector))] = 30
		}
	}
	for l, least := range map[Lattice][]float64{{8, 3}: {9.7, 15.6, 21.4, 27, 32.7, 38.3, 43.8}, {11, 4}: {10, 15.8, 21.4, 27, 32.5, 38, 43.5}} {
		for i, want := range least {
			options := QuantizeOptions{minBits + i, l}
			plain := decibels(t, options, vectors...)
			assert.Greater(t, plain, want, options)
			assert.Greater(t, decibels(t, options, spiky...), plain-0.5, "outliers, %v", options)
		}
	}
}

func TestOneOutlierInShortVectors(t *testing.T) {
	for _, length := range []int{32, 48, 64, 128, 256} {
		for bits := 2; bits <= 4; bits++ {
			vectors := slices.Collect(slices.Chunk(gaussian(4, 300*length), length))
			plain := decibels(t, QuantizeOptions{Bits: bits}, vectors...)
			for i, vector := range vectors {
				vector[i%length] = 30
			}
			assert.Greater(t, decibels(t, QuantizeOptions{Bits: bits}, vectors...), plain-0.5, "length %d, %d bits", length, bits)
		}
	}
}

func TestQuantizeAnyLengthAndShape(t *testing.T) {
	shapes := map[string]func(i int) float64{
		"one spike":   func(i int) float64 { return math.Max(0, float64(1-i)) },
		"constant":    func(int) float64 { return -3 },
		"alternating": func(i int) float64 { return float64(1 - i%2*2) },
		"huge":        func(i int) float64 { return math.MaxFloat32 * math.Cos(float64(i)) },
		"tiny":        func(i int) float64 { return 1e-35 * math.Cos(float64(i)) },
	}
	for length := 1; length < 1100; length += 1 + length/16 {
		assert.Len(t, quantized(t, gaussian(1, length), QuantizeOptions{Bits: 3}), headerSize+(length+7)/8*3)
		for name, shape := range shapes {
			assert.Greater(t, decibels(t, QuantizeOptions{}, fill(length, shape)), 16.0, "%s, length %d", name, length)
		}
	}
}

func TestZerosComeBackAsZeros(t *testing.T) {
	for _, length := range []int{0, 1, 8, 100} {
		values, err := Dequantize(quantized(t, make([]float64, length), QuantizeOptions{}))
		require.NoError(t, err)
		requireSameBits(t, make([]float64, length), fill(len(values), func(i int) float64 { return float64(values[i]) }))
	}
}

func TestMixIsOrthogonal(t *testing.T) {
	for length := 1; length < 300; length++ {
		before := gaussian(1, length)
		v := slices.Clone(before)
		mix(v)
		require.InEpsilon(t, dot(before, before), dot(v, v), 1e-12)
		unmix(v)
		require.InDeltaSlice(t, before, v, 1e-12)
	}
}

func TestFarBlocksArePulledInNotWrapped(t *testing.T) {
	for _, l := range latticesOfSize(2, 3, 9, 12, 25) {
		for bits := minBits; bits <= maxBits; bits++ {
			var code voronoiCode
			a := arena.New(1 << 20)
			code.init(l, bits, &a)
			far := gaussian(uint64(bits), 20*l.n)
			for block := range slices.Chunk(far, l.n) {
				multiply(block, 3*code.modulus/math.Sqrt(dot(block, block)))
			}
			chosen, read, data := slices.Clone(far), slices.Clone(far), make([]byte, len(far))
			code.encode(chosen, &digits{data: data, width: uint(bits)})
			code.decode(read, &digits{data: data, width: uint(bits)})
			require.Equal(t, chosen, read, "%v, %d bits", l, bits)
			for at := 0; at < len(far); at += l.n {
				require.Positive(t, dot(far[at:at+l.n], read[at:]), "%v, %d bits", l, bits)
			}
		}
	}
}

func TestQuantizeRefusals(t *testing.T) {
	for _, bits := range []int{-1, 1, 9} {
		_, err := Quantize([]float32{1}, QuantizeOptions{Bits: bits})
		requireRefusal(t, err, ErrArgument, "2 to 8")
	}
	_, err := Quantize([]float32{1}, QuantizeOptions{Lattice: Lattice{255, 1}})
	requireRefusal(t, err, ErrLattice, "254")
	for _, bad := range []float64{math.NaN(), math.Inf(-1), 1e39} {
		_, err = Quantize([]float64{1, bad}, QuantizeOptions{})
		requireRefusal(t, err, ErrValue, "vector[1]")
	}
}

func TestDamagedBytes(t *testing.T) {
	data := quantized(t, gaussian(1, 24), QuantizeOptions{})
	for size := range data {
		_, err := Dequantize(data[:size])
		requireRefusal(t, err, ErrBytes, "truncated")
	}
	_, err := Dequantize(append(slices.Clone(data), 0))
	requireRefusal(t, err, ErrBytes, "calls for 28 bytes, but there are 29")
	for _, damage := range []struct {
		at    int
		value byte
		words string
	}{
		{0, 'X', "CL"}, {2, 2, "version 2"}, {3, 9, "byte 3"}, {4, 0, "byte 4"}, {5, 2, "byte 4"}, {7, 1, "byte 7"},
		{11, 7, "calls for 58720284 bytes"}, {11, 255, "byte 8"}, {15, 255, "byte 12"},
	} {
		damaged := slices.Clone(data)
		damaged[damage.at] = damage.value
		_, err = Dequantize(damaged)
		requireRefusal(t, err, ErrBytes, damage.words)
	}
}

func FuzzDequantize(f *testing.F) {
	for i, l := range []Lattice{{1, 1}, {8, 3}, {11, 4}, {40, 41}} {
		f.Add(quantized(f, gaussian(1, 30), QuantizeOptions{2 + 2*i, l}))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		values, err := Dequantize(data)
		if err != nil {
			require.ErrorIs(t, err, ErrBytes)
		}
		require.LessOrEqual(t, len(values), 4*len(data))
		for _, v := range values {
			require.LessOrEqual(t, math.Abs(float64(v)), math.MaxFloat32)
		}
	})
}
