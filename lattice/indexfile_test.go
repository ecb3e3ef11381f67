package lattice

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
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
	require.GreaterOrEqual(t, len(all), 3)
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
	x, err := NewVectorIndex(g.Dimensions, IndexOptions{g.Bits, metricNamed(g.Metric)})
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

func TestVersions2And3Open(t *testing.T) {
	for _, g := range slices.Concat(goldenIndexes(t, "v2"), goldenIndexes(t, "v3")) {
		x := opened(t, g.Bytes)
		assert.Equal(t, g.matches(), search(t, x, g.vector(5000), 5, nil))
		assert.Equal(t, g.Bytes, saved(t, x))
	}
}

func TestACodedFileOfFewDimensionsTakesMoreVectors(t *testing.T) {
	g := goldenIndexes(t, "v2")[1]
	require.Less(t, g.Dimensions, 16)
	x := opened(t, g.Bytes)
	before := search(t, x, g.vector(5000), math.MaxInt, nil)
	const firstNew = 1 << 20
	for v := range 2500 {
		require.NoError(t, x.Set(firstNew+v, g.vector(v)))
	}
	x = opened(t, saved(t, x))
	assert.Equal(t, before, search(t, x, g.vector(5000), math.MaxInt, func(id int) bool { return id < firstNew }))
}

func TestFewDimensionsStayExact(t *testing.T) {
	for _, width := range []int{1, 3, 15, 16} {
		for _, count := range []int{255, 256, 2100} {
			rows := gaussianRows(3, count, width)
			x := opened(t, saved(t, indexOf(t, rows, IndexOptions{Metric: Euclidean})))
			require.NoError(t, x.Set(count, rows[0]))
			require.True(t, x.Delete(count))
			last, _ := x.Get(count - 1)
			if width == 16 {
				assert.NotEqual(t, rows[count-1], last)
				continue
			}
			assert.Equal(t, rows[count-1], last)
			assert.Equal(t, count >= 256, saved(t, x)[4] == 3, "only a file that needs version 3 has it")
			for id, row := range rows {
				require.Equal(t, []Match{{id, 0}}, search(t, x, row, 1, nil), "%d of %d, in %d", id, count, width)
			}
		}
	}
}

func TestJSONLosesNothingInSilence(t *testing.T) {
	x := indexOf(t, gaussianRows(1, 3, 2), IndexOptions{})
	for _, value := range []any{x, *x, struct{ Index VectorIndex }{*x}, &Decoder{}, &VoronoiCode{}, &PermutohedralFilter{}} {
		_, err := json.Marshal(value) //nolint:errchkjson // the error is what is tested
		requireRefusal(t, err, ErrArgument, "MarshalBinary")
	}
	text, err := json.Marshal([]Lattice{{8, 3}})
	require.NoError(t, err)
	var back []Lattice
	require.NoError(t, json.Unmarshal(text, &back))
	assert.Equal(t, []Lattice{{8, 3}}, back)
	require.ErrorIs(t, json.Unmarshal([]byte(`["A7/3"]`), &back), ErrLattice)
}

// How a writer chooses centres is no part of the format. So these checksums may change, but every platform must agree.
func TestEveryWayOfAddingWritesTheSameBytes(t *testing.T) {
	const path = "testdata/index-checksums.txt"
	var checksums []byte
	for _, g := range goldenIndexes(t, "v2") {
		data := saved(t, g.build(t, g.Count))
		require.Equal(t, data, saved(t, g.build(t, 37)))
		checksums = fmt.Appendf(checksums, "%x\n", data[len(data)-4:])
	}
	if *update {
		require.NoError(t, os.WriteFile(path, checksums, 0o600))
	}
	pinned, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, string(pinned), string(checksums), "if the change is meant, run this test with -update")
}

// withChecksum mends the checksum, so that damage reaches the rest of the reader.
func withChecksum(data []byte) []byte {
	end := len(data) - 4
	if end <= 0 {
		return data
	}
	return binary.LittleEndian.AppendUint32(slices.Clone(data[:end]), crc32.ChecksumIEEE(data[:end]))
}

func TestEachFieldOfTheHeaderIsChecked(t *testing.T) {
	held := saved(t, indexOf(t, gaussianRows(1, 3, 2), IndexOptions{}))
	coded := saved(t, indexOf(t, gaussianRows(1, 256, 16), IndexOptions{}))
	exact := saved(t, indexOf(t, gaussianRows(1, 256, 15), IndexOptions{}))
	old := goldenIndexes(t, "v1")[slices.IndexFunc(goldenIndexes(t, "v1"), func(g goldenIndex) bool { return g.Count >= 256 })].Bytes
	const maxSize = 1 << 30 / 8
	for _, c := range []struct {
		data            []byte
		at, width       int
		allowed, tooFar uint64
	}{
		{coded, 5, 1, 1, 0},
		{coded, 5, 1, 4, 5},
		{old, 5, 1, 2, 3},
		{coded, 6, 1, 2, 3},
		{coded, 7, 1, 64, 65},
		{old, 7, 1, 32, 33},
		{coded, 8, 4, 1, 0},
		{coded, 8, 4, 16384, 16385},
		{coded, 12, 4, maxSize, maxSize + 1},
		{held, 12, 4, 255, 256},
		{exact, 12, 4, 1 << 30 / 60, 1<<30/60 + 1},
		{old, 12, 4, 256, 255},
		{coded, 16, 8, 1 << 32, 1<<32 + 1},
		{coded, 16, 8, 256, 1 << 63},
		{held, 24, 4, 0, 1},
	} {
		errorWith := func(value uint64) string {
			data := slices.Clone(c.data)
			copy(data[c.at:][:c.width], binary.LittleEndian.AppendUint64(nil, value))
			return fmt.Sprint(new(VectorIndex).UnmarshalBinary(withChecksum(data)))
		}
		assert.NotContains(t, errorWith(c.allowed), "header is damaged", "%d at byte %d", c.allowed, c.at)
		assert.Contains(t, errorWith(c.tooFar), fmt.Sprint("header is damaged at byte ", c.at), "%d", c.tooFar)
	}
	wider := slices.Clone(exact)
	wider[8] = 16
	require.ErrorContains(t, new(VectorIndex).UnmarshalBinary(withChecksum(wider)), "header is damaged at byte 12")
	for _, length := range []int{0, 4, 5, 15, 31} {
		require.ErrorContains(t, new(VectorIndex).UnmarshalBinary(coded[:length]), "less than a header")
	}
	require.ErrorContains(t, new(VectorIndex).UnmarshalBinary(coded[:32]), "the header calls for")
	require.ErrorContains(t, new(VectorIndex).UnmarshalBinary(old[:16]), "the header calls for")
}

func TestEachPartOfAFileIsChecked(t *testing.T) {
	x := indexOf(t, changed(gaussianRows(1, 256, 16), func(_, _ int, v float32) float32 { return v + 50 }), IndexOptions{Metric: Dot})
	require.NoError(t, x.Set(1000, gaussianRows(2, 1, 16)[0]))
	data := saved(t, x)
	const size = 257
	centres := int(data[7])
	idsAt := 32 + 64*(centres-1)
	numbersAt := idsAt + size + 1
	recordsAt := numbersAt + size
	notFinite := []byte{0, 0, 0x80, 0x7f}
	for name, c := range map[string]struct {
		at    int
		bytes []byte
	}{
		"a centre":                   {32, notFinite},
		"an id that is not yet used": {idsAt, []byte{1}},
		"a varint that is too long":  {idsAt, []byte{128, 128, 128, 128, 128}},
		"too few ids":                {idsAt, []byte{128}},
		"too many ids":               {numbersAt - 2, []byte{0}},
		"a centre's number":          {numbersAt, []byte{byte(centres)}},
		"a factor":                   {recordsAt + 4, notFinite},
		"a term":                     {recordsAt + 8, notFinite},
	} {
		damaged := slices.Clone(data)
		copy(damaged[c.at:], c.bytes)
		require.ErrorContains(t, new(VectorIndex).UnmarshalBinary(withChecksum(damaged)), "out of range", name)
	}
}

func TestAnyChangedByteIsRefused(t *testing.T) {
	for _, version := range []string{"v1", "v2", "v3"} {
		data := goldenIndexes(t, version)[1].Bytes
		for at := range data {
			damaged := slices.Clone(data)
			damaged[at] ^= 1
			require.ErrorIs(t, new(VectorIndex).UnmarshalBinary(damaged), ErrBytes, "byte %d", at)
		}
	}
}

// tryHostile requires that whatever opens, once its checksum is mended, is usable.
func tryHostile(t *testing.T, data []byte) (isOpened bool) {
	t.Helper()
	var x VectorIndex
	if err := x.UnmarshalBinary(withChecksum(data)); err != nil {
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
	if testing.Short() {
		t.Skip("the largest sizes are slow")
	}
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
	for _, g := range slices.Concat(goldenIndexes(f, "v1")[:7], goldenIndexes(f, "v2"), goldenIndexes(f, "v3")) {
		f.Add(g.Bytes)
	}
	f.Fuzz(func(t *testing.T, data []byte) { tryHostile(t, data) })
}
