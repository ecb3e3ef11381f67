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

	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func quantized(t testing.TB, vector []float64, options QuantizeOptions) []byte {
	t.Helper()
	data, err := Quantize(vector, options)
	require.NoError(t, err)
	return data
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

func TestZerosComeBackAsZeros(t *testing.T) {
	for _, length := range []int{0, 1, 8, 100} {
		values, err := Dequantize(quantized(t, make([]float64, length), QuantizeOptions{}))
		require.NoError(t, err)
		testkit.RequireSameBits(t, make([]float64, length), testkit.Fill(len(values), func(i int) float64 { return float64(values[i]) }))
	}
}

func TestDamagedBytes(t *testing.T) {
	data := quantized(t, testkit.Gaussian(1, 24), QuantizeOptions{})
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

func TestTheLargestNumbersComeBackFinite(t *testing.T) {
	largest := testkit.Fill(64, func(i int) float64 { return math.Copysign(math.MaxFloat32, math.Cos(float64(i*i))) })
	values, err := Dequantize(quantized(t, largest, QuantizeOptions{}))
	require.NoError(t, err)
	assert.Equal(t, []float32{-math.MaxFloat32, math.MaxFloat32}, []float32{slices.Min(values), slices.Max(values)})
}

func FuzzDequantize(f *testing.F) {
	for i, l := range []Lattice{{1, 1}, {8, 3}, {11, 4}, {40, 41}} {
		f.Add(quantized(f, testkit.Gaussian(1, 30), QuantizeOptions{2 + 2*i, l}))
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
