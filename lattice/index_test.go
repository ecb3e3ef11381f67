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

	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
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

// gaussianIndex returns an index of count Gaussian vectors, and those vectors.
func gaussianIndex(t *testing.T, count, dimensions int, options IndexOptions) (*VectorIndex, []float32) {
	t.Helper()
	x, err := NewVectorIndex(dimensions, options)
	require.NoError(t, err)
	vectors := convert[float32](testkit.Gaussian(1, count*dimensions))
	require.NoError(t, x.Add(vectors))
	return x, vectors
}

func TestSearchReachesEveryVector(t *testing.T) {
	const count = 5000
	const dimensions = 64
	x, vectors := gaussianIndex(t, count, dimensions, IndexOptions{})
	all, err := x.Search(vectors[:dimensions], math.MaxInt, nil)
	require.NoError(t, err)
	found := map[int]bool{}
	for _, match := range all {
		found[match.ID] = true
	}
	assert.Len(t, found, count)
	for id := count - 1; id >= 0; id -= 97 {
		best, err := x.Search(vectors[id*dimensions:][:dimensions], 1, nil)
		require.NoError(t, err)
		require.Equal(t, id, best[0].ID)
	}
}

func TestTiesGoToTheLowerID(t *testing.T) {
	for _, count := range []int{5, 300, 5000} {
		for _, metric := range []Metric{Cosine, Dot, Euclidean} {
			x, err := NewVectorIndex(2, IndexOptions{Metric: metric})
			require.NoError(t, err)
			require.NoError(t, x.Add(slices.Repeat([]float32{1}, 2*count)))
			got, err := x.Search([]float32{1, 2}, 3, func(id int) bool { return id != 1 })
			require.NoError(t, err)
			assert.Equal(t, []int{0, 2, 3}, []int{got[0].ID, got[1].ID, got[2].ID})
		}
	}
}

func TestAnyChangedByteIsRefused(t *testing.T) {
	data := goldenIndexes(t)[1].Bytes
	for at := range data {
		damaged := slices.Clone(data)
		damaged[at] ^= 1
		require.ErrorIs(t, new(VectorIndex).UnmarshalBinary(damaged), ErrBytes, "byte %d", at)
	}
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
