package lattice

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"hash/crc32"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The npm package's tests read the same golden files, and take the same steps.
type goldenIndex struct {
	Dimensions int       `json:"dimensions"`
	Bits       int       `json:"bits"`
	Metric     string    `json:"metric"`
	Count      int       `json:"count"`
	Edits      int       `json:"edits"`
	IDs        []int     `json:"ids"`
	Scores     []float64 `json:"scores"`
	Bytes      []byte    `json:"bytes"`
}

func goldenIndexes(t testing.TB, version string) (all []goldenIndex) {
	t.Helper()
	data, err := os.ReadFile("testdata/index-" + version + ".jsonl")
	require.NoError(t, err)
	for line := range bytes.Lines(data) {
		var g goldenIndex
		require.NoError(t, json.Unmarshal(line, &g))
		all = append(all, g)
	}
	require.GreaterOrEqual(t, len(all), 6)
	return all
}

func (g goldenIndex) matches() (matches []Match) {
	for i, id := range g.IDs {
		matches = append(matches, Match{id, g.Scores[i]})
	}
	return matches
}

func opened(t testing.TB, data []byte) *VectorIndex {
	t.Helper()
	var x VectorIndex
	require.NoError(t, x.UnmarshalBinary(data))
	return &x
}

func saved(t testing.TB, x *VectorIndex) []byte {
	t.Helper()
	data, err := x.MarshalBinary()
	require.NoError(t, err)
	return data
}

func TestVersion1OpensAndCanBeEdited(t *testing.T) {
	for _, g := range goldenIndexes(t, "v1") {
		query := make([]float32, g.Dimensions)
		for at := range query {
			i := g.Count*g.Dimensions + at
			query[at] = float32((7*i*i+13*i)%1009-504)/64 + float32(5*min(1, i/(256*g.Dimensions)))
		}
		x := opened(t, g.Bytes)
		all := search(t, x, query, math.MaxInt, nil)
		require.Len(t, all, g.Count)
		assert.Equal(t, g.matches(), all[:5])

		require.True(t, x.Delete(all[0].ID))
		require.NoError(t, x.Add(query))
		x = opened(t, saved(t, x))
		assert.True(t, x.Has(g.Count))
		assert.Equal(t, all[1:], search(t, x, query, math.MaxInt, func(id int) bool { return id < g.Count }))
	}
}

// vector returns vector v of three sources, of which the third starts late.
func (g goldenIndex) vector(v int) []float32 {
	source := v % min(3, 2+v/600)
	vector := make([]float32, g.Dimensions)
	for at := range vector {
		i := int64(v*g.Dimensions + at)
		vector[at] = float32((7*i*i+13*i)%100_003%1009-504)/64 + float32(12*((at+source)%3))
	}
	return vector
}

func (g goldenIndex) build(t *testing.T, batch int) *VectorIndex {
	t.Helper()
	x, err := NewVectorIndex(g.Dimensions, IndexOptions{g.Bits, Metric(slices.Index([]string{"cosine", "dot", "euclidean"}, g.Metric))})
	require.NoError(t, err)
	for first := 0; first < g.Count; first += batch {
		var vectors []float32
		for v := first; v < min(first+batch, g.Count); v++ {
			vectors = append(vectors, g.vector(v)...)
		}
		x = opened(t, saved(t, x))
		require.NoError(t, x.Add(vectors))
	}
	for edit := range g.Edits {
		x.Delete(7 * edit % g.Count)
		require.NoError(t, x.Set(edit*edit*edit, g.vector(g.Count+edit)))
	}
	return x
}

func TestVersion2IsTheSameHoweverVectorsAreAdded(t *testing.T) {
	for _, g := range goldenIndexes(t, "v2") {
		query := g.vector(5000)
		for _, batch := range []int{g.Count, 37} {
			x := g.build(t, batch)
			require.Equal(t, g.Bytes, saved(t, x))
			assert.Equal(t, g.matches(), search(t, x, query, 5, nil))
		}
		assert.Equal(t, g.matches(), search(t, opened(t, g.Bytes), query, 5, nil))
	}
}

func TestAnyChangedByteIsRefused(t *testing.T) {
	for _, version := range []string{"v1", "v2"} {
		data := goldenIndexes(t, version)[1].Bytes
		for at := range data {
			damaged := slices.Clone(data)
			damaged[at] ^= 1
			require.ErrorIs(t, new(VectorIndex).UnmarshalBinary(damaged), ErrBytes, "byte %d", at)
		}
	}
}

// tryHostile mends the checksum, so that damage reaches the rest of the reader. What then opens must be usable.
func tryHostile(t *testing.T, data []byte) (isOpened bool) {
	t.Helper()
	if end := len(data) - 4; end > 0 {
		data = binary.LittleEndian.AppendUint32(slices.Clone(data[:end]), crc32.ChecksumIEEE(data[:end]))
	}
	var x VectorIndex
	if err := x.UnmarshalBinary(data); err != nil {
		require.ErrorIs(t, err, ErrBytes)
		return false
	}
	again := saved(t, &x)
	require.Equal(t, again, saved(t, opened(t, again)))
	ones := slices.Repeat([]float32{1}, x.Dimensions())
	found := search(t, &x, ones, 3, nil)
	require.Len(t, found, min(3, x.Len()))
	for _, m := range found {
		require.False(t, math.IsNaN(m.Score) || math.IsInf(m.Score, 0))
		require.True(t, x.Delete(m.ID))
	}
	for id := range 130 {
		require.NoError(t, x.Set(id, ones))
	}
	opened(t, saved(t, &x))
	return true
}

func TestHostileHeadersAndIDs(t *testing.T) {
	refused := 0
	for _, g := range []goldenIndex{goldenIndexes(t, "v1")[1], goldenIndexes(t, "v2")[0], goldenIndexes(t, "v2")[1]} {
		for at := range min(len(g.Bytes), 700) {
			for _, value := range []byte{0, 1, 127, 255}[:2+2*(1-min(1, at/64))] {
				damaged := slices.Clone(g.Bytes)
				if damaged[at] = ^value; !tryHostile(t, damaged) {
					refused++
				}
			}
		}
	}
	assert.Greater(t, refused, 500)
}

func FuzzIndexBytes(f *testing.F) {
	for _, g := range slices.Concat(goldenIndexes(f, "v1")[:7], goldenIndexes(f, "v2")) {
		f.Add(g.Bytes)
	}
	f.Fuzz(func(t *testing.T, data []byte) { tryHostile(t, data) })
}
