package quantize

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

var e8 = engine.Lattice{Dim: 8, M: 3}

// decibels returns the signal-to-noise ratio of a round trip of all the vectors.
func decibels(t *testing.T, l engine.Lattice, bits int, vectors ...[]float64) float64 {
	t.Helper()
	var signal float64
	var noise float64
	for _, vector := range vectors {
		h := Header{Lattice: l, Bits: bits, Length: len(vector)}
		data := make([]byte, h.ByteLength())
		back := make([]float64, h.PaddedLength())
		copy(back, vector)
		testkit.Run(t, func(a *arena.Arena) fault.Fault { return Encode(data, back, &h, a) })
		var read Header
		require.Zero(t, read.Read(data, len(data)))
		testkit.Run(t, func(a *arena.Arena) fault.Fault { return Decode(back, data, &read, a) })
		signal += floats.Dot(vector, vector)
		noise += floats.SquaredDistance(vector, back)
	}
	return 10 * math.Log10(signal/noise)
}

func TestSignalToNoise(t *testing.T) {
	vectors := slices.Collect(slices.Chunk(testkit.Gaussian(1, 64*1000), 1000))
	spiky := slices.Collect(slices.Chunk(testkit.Gaussian(2, 64*1000), 1000))
	r := testkit.Seeded(3)
	for _, vector := range spiky {
		for range 4 {
			vector[r.IntN(len(vector))] = 30
		}
	}
	for l, least := range map[engine.Lattice][]float64{e8: {9.7, 15.6, 21.4, 27, 32.7, 38.3, 43.8}, {Dim: 11, M: 4}: {10, 15.8, 21.4, 27, 32.5, 38, 43.5}} {
		for i, want := range least {
			bits := MinBits + i
			plain := decibels(t, l, bits, vectors...)
			assert.Greater(t, plain, want, "%v, %d bits", l, bits)
			assert.Greater(t, decibels(t, l, bits, spiky...), plain-0.5, "outliers, %v, %d bits", l, bits)
		}
	}
}

func TestOneOutlierInShortVectors(t *testing.T) {
	for _, length := range []int{32, 48, 64, 128, 256} {
		for bits := 2; bits <= 4; bits++ {
			vectors := slices.Collect(slices.Chunk(testkit.Gaussian(4, 300*length), length))
			plain := decibels(t, e8, bits, vectors...)
			for i, vector := range vectors {
				vector[i%length] = 30
			}
			assert.Greater(t, decibels(t, e8, bits, vectors...), plain-0.5, "length %d, %d bits", length, bits)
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
		assert.Equal(t, HeaderSize+(length+7)/8*3, (&Header{Lattice: e8, Bits: 3, Length: length}).ByteLength())
		for name, shape := range shapes {
			assert.Greater(t, decibels(t, e8, 4, testkit.Fill(length, shape)), 16.0, "%s, length %d", name, length)
		}
	}
}

func TestFarBlocksArePulledInNotWrapped(t *testing.T) {
	for _, l := range testkit.LatticesOfSize(2, 3, 9, 12, 25) {
		for bits := MinBits; bits <= MaxBits; bits++ {
			var code voronoiCode
			code.init(l, bits, testkit.Arena(1<<20))
			far := testkit.Gaussian(uint64(bits), 20*l.Dim)
			for block := range slices.Chunk(far, l.Dim) {
				floats.Scale(block, block, 3*code.modulus/math.Sqrt(floats.Dot(block, block)))
			}
			chosen := slices.Clone(far)
			read := slices.Clone(far)
			data := make([]byte, len(far))
			code.encode(chosen, &digitStream{data: data, width: uint(bits)})
			code.decode(read, &digitStream{data: data, width: uint(bits)})
			require.Equal(t, chosen, read, "%v, %d bits", l, bits)
			for at := 0; at < len(far); at += l.Dim {
				require.Positive(t, floats.Dot(far[at:at+l.Dim], read[at:]), "%v, %d bits", l, bits)
			}
		}
	}
}
