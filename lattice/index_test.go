package lattice

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"hash/crc32"
	"math"
	"os"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type goldenIndex struct {
	Dimensions, Bits, Count int
	Metric                  string
	IDs                     []int
	Scores                  []float64
	Bytes                   []byte
}

func goldenIndexes(t testing.TB) (all []goldenIndex) {
	t.Helper()
	data, err := os.ReadFile("testdata/index-v1.jsonl")
	require.NoError(t, err)
	for line := range bytes.Lines(data) {
		var g goldenIndex
		require.NoError(t, json.Unmarshal(line, &g))
		all = append(all, g)
	}
	require.Len(t, all, 9)
	return all
}

// vectors returns those that were added, whose mean moves after the first 256, and a query.
func (g goldenIndex) vectors() (added, query []float32) {
	all := make([]float32, (g.Count+1)*g.Dimensions)
	for i := range all {
		all[i] = float32((7*i*i+13*i)%1009-504)/64 + float32(5*min(1, i/(256*g.Dimensions)))
	}
	return all[:g.Count*g.Dimensions], all[g.Count*g.Dimensions:]
}

func opened(t *testing.T, data []byte) *VectorIndex {
	t.Helper()
	var x VectorIndex
	require.NoError(t, x.UnmarshalBinary(data))
	return &x
}

func saved(t *testing.T, x *VectorIndex) []byte {
	t.Helper()
	data, err := x.MarshalBinary()
	require.NoError(t, err)
	return data
}

// The npm package's tests read the same file.
func TestGoldenIndexes(t *testing.T) {
	for _, g := range goldenIndexes(t) {
		added, query := g.vectors()
		metric := Metric(slices.Index([]string{"cosine", "dot", "euclidean"}, g.Metric))
		for _, batch := range []int{g.Count, 37} {
			x, err := NewVectorIndex(g.Dimensions, IndexOptions{g.Bits, metric})
			require.NoError(t, err)
			for part := range slices.Chunk(added, batch*g.Dimensions) {
				x = opened(t, saved(t, x))
				require.NoError(t, x.Add(part))
			}
			require.Equal(t, g.Bytes, saved(t, x))
		}
		var want []Match
		for i, id := range g.IDs {
			want = append(want, Match{id, g.Scores[i]})
		}
		got, err := opened(t, g.Bytes).Search(query, 5, nil)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}

func TestIndexFiltersBeforeChoosingInManyGoroutines(t *testing.T) {
	g := goldenIndexes(t)[1]
	x := opened(t, g.Bytes)
	isOdd := func(id int) bool { return id%2 == 1 }
	_, query := g.vectors()
	all, err := x.Search(query, math.MaxInt, nil)
	require.NoError(t, err)
	require.Len(t, all, g.Count)
	want := slices.DeleteFunc(all, func(m Match) bool { return !isOdd(m.ID) })[:7]
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			got, _ := x.Search(query, 7, isOdd)
			assert.Equal(t, want, got)
		})
	}
	group.Wait()
}

func TestIndexRefusalsLeaveItAsItWas(t *testing.T) {
	all := goldenIndexes(t)
	for _, g := range []goldenIndex{all[0], all[6]} {
		x := opened(t, g.Bytes)
		width := g.Dimensions
		batch := slices.Repeat([]float32{1}, 700*width)
		require.ErrorIs(t, x.Add(batch[1:]), ErrLength)
		clear(batch[699*width:])
		require.ErrorContains(t, x.Add(batch), "vector 699")
		batch[2000] = float32(math.NaN())
		require.ErrorContains(t, x.Add(batch), "vectors[2000] is NaN")
		require.ErrorIs(t, x.UnmarshalBinary(g.Bytes[:30]), ErrBytes)
		_, err := x.Search(batch[:width], 0, nil)
		require.ErrorIs(t, err, ErrArgument)
		_, err = x.Search(nil, 1, nil)
		require.ErrorIs(t, err, ErrLength)
		assert.Equal(t, g.Bytes, saved(t, x))
	}
	require.ErrorIs(t, new(VectorIndex).Add(nil), ErrArgument)
	for dimensions, options := range map[int]IndexOptions{0: {}, 16385: {}, 8: {Bits: 3}, 9: {Metric: 3}} {
		_, err := NewVectorIndex(dimensions, options)
		require.ErrorIs(t, err, ErrArgument)
	}
	full := VectorIndex{settings: opened(t, all[0].Bytes).settings, size: maxIndexBytes / 6}
	require.ErrorIs(t, full.Add(make([]float32, 11)), ErrTooLarge)
}

func FuzzIndexBytes(f *testing.F) {
	for _, g := range goldenIndexes(f)[:7] {
		f.Add(g.Bytes)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		// With the checksum mended, damage reaches the rest of the reader.
		if end := len(data) - 4; end > 0 {
			data = binary.LittleEndian.AppendUint32(slices.Clone(data[:end]), crc32.ChecksumIEEE(data[:end]))
		}
		var x VectorIndex
		if err := x.UnmarshalBinary(data); err != nil {
			require.ErrorIs(t, err, ErrBytes)
			return
		}
		require.Equal(t, data, saved(t, &x))
		found, err := x.Search(slices.Repeat([]float32{1}, x.Dimensions()), 3, nil)
		require.NoError(t, err)
		require.Len(t, found, min(3, x.Len()))
	})
}
