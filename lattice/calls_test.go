package lattice

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

// testdata/calls.jsonl is calls with their results or refusals. The npm package's
// tests read it too, so the two sets of checks cannot drift apart.

// number is a JSON number, or a string such as "NaN" for one that JSON lacks.
type number float64

func (n *number) UnmarshalJSON(text []byte) error {
	value, err := strconv.ParseFloat(strings.Trim(string(text), `"`), 64)
	*n = number(value)
	return err
}

type call struct {
	Call, Name, Coordinates, Metric string
	Gray                            bool
	N, M, Bits, Count, Modulus      int
	Algo                            Algorithm
	Scale, Period, MaxFalseAlarm    number
	Radius, Threshold               *number
	Total                           *int64
	// Prefix is a count and a value, which comes that many times before the values.
	Prefix                [2]float64
	Range                 [2]float64
	Values, Query, Sigmas []number

	GivesLength   int // in place of a long result
	Gives         []float64
	Refusal, Says string
}

func asFloats[T ~int | ~int64 | ~byte | ~float32 | ~float64](values []T, err error) ([]float64, error) {
	return testkit.Fill(len(values), func(i int) float64 { return float64(values[i]) }), err
}

func (c *call) run() ([]float64, error) {
	values := append(slices.Repeat(c.Prefix[1:], int(c.Prefix[0])), convert[float64](c.Values)...)
	switch c.Call {
	case "named":
		l, err := Named(c.Name)
		return asFloats([]int{l.Dim(), l.M()}, err)
	case "quantize":
		l, err := Named(cmp.Or(c.Name, "E8"))
		if err != nil {
			return nil, err
		}
		return asFloats(Quantize(values, QuantizeOptions{c.Bits, l}))
	case "dequantize":
		return asFloats(Dequantize(asBytes(values)))
	case "roundToSum":
		if c.Total == nil {
			return asFloats(RoundKeepingSum(values))
		}
		return asFloats(RoundToSum(values, *c.Total))
	case "circularMean":
		mean, err := CircularMean(values, float64(c.Period))
		return []float64{mean}, err
	case "estimatePeriod":
		found, err := EstimatePeriodWith(values, c.Range[0], c.Range[1], PeriodOptions{float64(c.MaxFalseAlarm)})
		return asFloats(found.Indices, err)
	case "filter":
		return runFilter(values, convert[float64](c.Sigmas), convert[float64](c.Query))
	case "apply":
		return runFilter(make([]float64, c.Count), []float64{1}, values)
	case "bilateral":
		return c.runBilateral(values)
	case "search":
		return c.search()
	}
	coordinates := Coordinates(slices.Index([]string{"embedded", "intrinsic", "helmert"}, cmp.Or(c.Coordinates, "embedded")))
	options := Options{c.Algo, coordinates, float64(c.Scale)}
	if c.Call == "encode" || c.Call == "symbols" {
		return c.runCode(options, values)
	}
	d, err := NewDecoder(Lattice{c.N, c.M}, options)
	if err != nil {
		return nil, err
	}
	return c.runMethod(d, values)
}

func (c *call) runCode(options Options, values []float64) ([]float64, error) {
	code, err := NewVoronoiCode(Lattice{c.N, c.M}, VoronoiCodeOptions{options, c.Modulus, c.Gray})
	if err != nil {
		return nil, err
	}
	width := code.decoder.Width()
	if c.Call == "symbols" {
		symbols := make([]uint8, len(values)/width*c.N)
		return asFloats(symbols, code.Decode(symbols, values))
	}
	codewords := make([]float64, len(values)/c.N*width)
	return codewords, code.Encode(codewords, asBytes(values))
}

func asBytes(values []float64) []byte {
	data := make([]byte, len(values))
	for i, v := range values {
		data[i] = byte(v)
	}
	return data
}

func runFilter(positions, sigmas, values []float64) ([]float64, error) {
	f, err := NewPermutohedralFilter(positions, sigmas)
	if err != nil {
		return nil, err
	}
	results := make([]float32, len(values))
	return asFloats(results, f.Apply(results, values))
}

// runBilateral returns the sum of a result, which shows a change in any bit. The picture is n × m, and its values repeat if it has count channels.
func (c *call) runBilateral(values []float64) ([]float64, error) {
	if c.Count > 0 {
		values = slices.Repeat(values, c.N*c.M*c.Count)[:c.N*c.M*c.Count]
	}
	result, err := BilateralFilter(Picture[float64]{Data: values, Width: c.N, Height: c.M, Channels: max(1, c.Count)}, BilateralOptions{SigmaSpace: float64(c.Sigmas[0]), SigmaColor: float64(c.Sigmas[1])})
	sum := 0.0
	for _, v := range result.Data {
		sum += v
	}
	return []float64{sum}, err
}

// search adds the values to an index of n dimensions, and returns the ids that it finds for the query.
func (c *call) search() ([]float64, error) {
	x, err := NewVectorIndex(c.N, IndexOptions{c.Bits, metricNamed(cmp.Or(c.Metric, "cosine"))})
	if err != nil {
		return nil, err
	}
	if err := x.Add(convert[float32](c.Values)); err != nil {
		return nil, err
	}
	matches, err := x.SearchWith(convert[float32](c.Query), c.Count, SearchOptions{Threshold: (*float64)(c.Threshold)})
	return testkit.Fill(len(matches), func(i int) float64 { return float64(matches[i].ID) }), err
}

func metricNamed(name string) Metric {
	return Metric(slices.Index([]string{"cosine", "dot", "euclidean"}, name))
}

func (c *call) runMethod(d *Decoder, values []float64) ([]float64, error) {
	switch c.Call {
	case "width":
		return []float64{float64(d.Width())}, nil
	case "nearest":
		return values, d.Nearest(values, values)
	case "nearestBatch":
		return values, d.NearestBatch(values, values)
	case "coefficients":
		var decoded Decoded
		err := d.Decode(&decoded, values)
		return decoded.Coefficients, err
	case "neighbors", "neighborCount":
		found := Decoded{Points: []float64{}}
		err := d.Neighbors(&found, values, NeighborOptions{c.Count, (*float64)(c.Radius)})
		if c.Call == "neighbors" {
			return found.Points, err
		}
		return []float64{float64(len(found.SquaredDistances))}, err
	case "enclosingSimplex":
		var found Simplices
		err := d.EnclosingSimplex(&found, values)
		return slices.Concat(found.Coefficients, found.Weights), err
	case "bin":
		var bins Bins
		err := d.Bin(&bins, values)
		return append(convert[float64](slices.Concat(bins.Indices, bins.Counts)), slices.Concat(bins.Points, bins.Coefficients)...), err
	case "means":
		var bins Bins
		err := d.BinWith(&bins, values, BinOptions{Values: convert[float64](c.Query), SkipMissing: true})
		return append(convert[float64](bins.Indices), bins.Means...), err
	case "voronoiCell":
		cell, err := d.VoronoiCell()
		return slices.Concat(slices.Concat(cell.Vertices...), convert[float64](slices.Concat(cell.Faces...)), slices.Concat(cell.Adjacent...)), err
	case "point":
		xs := make([]float64, len(values)/c.N*d.Width())
		return xs, d.Point(xs, values)
	case "basis":
		basis, err := d.Basis()
		return slices.Concat(basis...), err
	}
	return nil, fmt.Errorf("the table has an unknown call, %s", c.Call)
}

func TestTableOfCalls(t *testing.T) {
	errorOf := map[string]error{
		"INVALID_LATTICE": ErrLattice, "INVALID_ALGORITHM": ErrAlgorithm, "INVALID_ARGUMENT": ErrArgument,
		"INVALID_LENGTH": ErrLength, "INVALID_VALUE": ErrValue, "INVALID_BYTES": ErrBytes, "NO_PERIOD": ErrNoPeriod,
		"TOO_LARGE": ErrTooLarge,
	}
	table, err := os.ReadFile("testdata/calls.jsonl")
	require.NoError(t, err)
	require.NotEmpty(t, table)
	for line := range bytes.Lines(table) {
		var c call
		require.NoError(t, json.Unmarshal(line, &c))
		got, err := c.run()
		if c.Refusal != "" {
			require.ErrorIs(t, err, errorOf[c.Refusal], "%s", line)
			assert.Contains(t, fmt.Sprint(err), c.Says, "%s", line)
			continue
		}
		require.NoError(t, err, "%s", line)
		if c.GivesLength > 0 {
			assert.Len(t, got, c.GivesLength, "%s", line)
		} else {
			assert.Equal(t, c.Gives, got, "%s", line)
		}
	}
}
