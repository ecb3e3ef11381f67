package lattice

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func TestBadLengths(t *testing.T) {
	d := newDecoder(t, Lattice{8, 3}, Options{})
	zeros := func(n int) []float64 { return make([]float64, n) }
	requireRefusal(t, d.Nearest(zeros(8), zeros(8)), ErrLength, "9 numbers, not 8", "Intrinsic")
	requireRefusal(t, d.Nearest(zeros(18), zeros(18)), ErrLength, "9 numbers, not 18")
	requireRefusal(t, d.Nearest(nil, nil), ErrLength, "not 0")
	requireRefusal(t, d.NearestBatch(zeros(16), zeros(16)), ErrLength, "multiple of 9 numbers, not 16")
	requireRefusal(t, d.NearestBatch(zeros(9), zeros(18)), ErrLength, "dst must have length 18")
	requireRefusal(t, d.Decode(&Decoded{}, zeros(10)), ErrLength)
	requireRefusal(t, d.Decode(nil, zeros(9)), ErrArgument)
	requireRefusal(t, d.Point(zeros(9), zeros(9)), ErrLength, "multiple of 8")
	requireRefusal(t, d.Point(zeros(8), zeros(8)), ErrLength, "dst must have length 9")
	require.NoError(t, d.NearestBatch(nil, nil))

	shared := zeros(20)
	requireRefusal(t, d.Nearest(shared[1:10], shared[:9]), ErrArgument, "overlaps")
	requireRefusal(t, d.Decode(&Decoded{Points: shared}, shared[:9]), ErrArgument, "overlaps")
	requireRefusal(t, d.Nearest(shared[8:17], shared[:9]), ErrArgument, "overlaps")
	requireRefusal(t, d.Nearest(shared[:9], shared[8:17]), ErrArgument, "overlaps")
	requireRefusal(t, d.Decode(&Decoded{Coefficients: shared}, shared[:9]), ErrArgument, "overlaps")
	requireRefusal(t, d.Decode(&Decoded{SquaredDistances: shared}, shared[:9]), ErrArgument, "overlaps")
	requireRefusal(t, d.Point(shared[:9], shared[:8]), ErrArgument, "overlaps")
}

func TestZeroAndHugeLatticesAreRefused(t *testing.T) {
	_, err := NewDecoder(Lattice{}, Options{})
	requireRefusal(t, err, ErrLattice)
	_, err = NearestPoint(nil, math.MaxInt, 1, Auto)
	requireRefusal(t, err, ErrLattice, "n must be")
}

func TestZeroAndNilDecodersAreRefused(t *testing.T) {
	for _, d := range []*Decoder{new(Decoder), nil} {
		requireRefusal(t, d.Nearest(nil, nil), ErrLattice, "NewDecoder")
		requireRefusal(t, d.Nearest(nil, []float64{1}), ErrLattice, "NewDecoder")
		requireRefusal(t, d.NearestBatch(nil, nil), ErrLattice, "NewDecoder")
		requireRefusal(t, d.Decode(&Decoded{}, nil), ErrLattice, "NewDecoder")
		requireRefusal(t, d.Point(nil, nil), ErrLattice, "NewDecoder")
		requireRefusal(t, d.Neighbors(&Decoded{}, nil, NeighborOptions{Count: 1}), ErrLattice, "NewDecoder")
		_, err := d.Basis()
		requireRefusal(t, err, ErrLattice, "NewDecoder")
		assert.Equal(t, []any{0, 0.0, 0.0, int64(0)}, []any{d.Width(), d.Volume(), d.MinSquaredNorm(), d.KissingNumber()})
	}
}

func TestBadValuesAreNamedAndLoseNothing(t *testing.T) {
	r := testkit.Seeded(10)
	bad := []float64{math.NaN(), -math.NaN(), math.Inf(1), math.Inf(-1), 1e17, -1e300, math.Nextafter(1e12, 2e12)}
	for _, l := range latticesOfSize(3, 9, 41, 301) {
		for _, algo := range fitting(l) {
			for _, coordinates := range []Coordinates{Embedded, Intrinsic} {
				d := newDecoder(t, l, Options{Algorithm: algo, Coordinates: coordinates})
				good := testkit.Uniform(r, (1+3000/l.n)*d.Width(), 9)
				want := make([]float64, len(good))
				require.NoError(t, d.NearestBatch(want, good))
				for i, value := range bad {
					ys := slices.Clone(good)
					at := []int{0, len(good) - 1, r.IntN(len(good))}[min(i, 2)]
					ys[at] = value
					before := slices.Clone(ys)
					name := fmt.Sprintf("y[%d] is %v", at, value)
					requireRefusal(t, d.NearestBatch(ys, ys), ErrValue, name)
					requireRefusal(t, d.Decode(&Decoded{}, ys), ErrValue, name)
					testkit.RequireSameBits(t, before, ys)
				}
				require.NoError(t, d.NearestBatch(good, good))
				testkit.RequireSameBits(t, want, good, "after a refusal")
			}
		}
	}
}

func TestDecoderAllocatesNothing(t *testing.T) {
	for _, l := range latticesOfSize(9, 301) {
		for _, algo := range fitting(l) {
			for _, options := range []Options{{Algorithm: algo}, {Algorithm: algo, Coordinates: Intrinsic, Scale: 1e-6}} {
				d := newDecoder(t, l, options)
				ys := testkit.Uniform(testkit.Seeded(11), 5*d.Width(), 9)
				xs := make([]float64, 5*d.Width())
				var decoded Decoded
				var errs [4]error
				assert.Zero(t, testing.AllocsPerRun(2, func() {
					errs = [4]error{
						d.Nearest(xs[:d.Width()], ys[:d.Width()]), d.NearestBatch(xs, ys), d.Decode(&decoded, ys), d.Point(xs, decoded.Coefficients),
					}
				}), "%v %v", l, options)
				assert.Zero(t, errs)
			}
		}
	}
}

// Run under the race detector, this checks what the package comment lets goroutines share.
func TestGoroutines(t *testing.T) {
	for _, l := range []Lattice{{2, 3}, {8, 3}, {99, 4}} {
		for _, algo := range fitting(l) {
			// Each goroutine has vectors of its own, so shared scratch memory would give it another's points.
			answers := func(d *Decoder, code *VoronoiCode, seed uint64) []any {
				ys := testkit.Uniform(testkit.Seeded(seed), 20*d.Width(), 9)
				y := ys[:d.Width()]
				one, batch, points, codewords := slices.Clone(y), slices.Clone(ys), slices.Clone(ys), slices.Clone(ys)
				symbols := make([]uint8, 20*l.Dim())
				var decoded, neighbors Decoded
				var bins Bins
				x, err := NearestPoint(y, l.Dim(), l.M(), algo)
				assert.NoError(t, errors.Join(err, d.Nearest(one, y), d.NearestBatch(batch, ys), d.Decode(&decoded, ys),
					d.Point(points, decoded.Coefficients), d.Neighbors(&neighbors, y, NeighborOptions{Count: 3}), d.Bin(&bins, ys),
					code.Decode(symbols, ys), code.Encode(codewords, symbols)))
				return []any{x, one, batch, decoded, points, neighbors, bins, symbols, codewords}
			}
			options := Options{Algorithm: algo}
			codeOptions := VoronoiCodeOptions{Options: options, Modulus: 4}
			d, code := newDecoder(t, l, options), newCode(t, l, codeOptions)
			var group sync.WaitGroup
			for seed := range uint64(4) {
				want := answers(newDecoder(t, l, options), newCode(t, l, codeOptions), seed)
				group.Go(func() {
					for range 10 {
						assert.Equal(t, want, answers(d, code, seed))
					}
				})
			}
			group.Wait()
		}
	}
}

func TestNearestPointAllocatesOnlyItsResult(t *testing.T) {
	y := testkit.Uniform(testkit.Seeded(13), 100, 9)
	lattices := []Lattice{{2, 3}, {2, 1}, {8, 3}, {99, 4}}
	assert.InDelta(t, len(lattices), testing.AllocsPerRun(100, func() {
		for _, l := range lattices {
			if _, err := NearestPoint(y[:l.n+1], l.n, l.m, Auto); err != nil {
				require.NoError(t, err)
			}
		}
	}), 0)
}

// There are more lattices than the cache has slots, so some share one.
func TestNearestPointTellsLatticesApart(t *testing.T) {
	for _, size := range []int{60, 120, 180, 240, 360, 420, 720, 840, 1260, 1680, 2520, 5040} {
		y := testkit.Uniform(testkit.Seeded(14), size, 9)
		for _, l := range latticesOfSize(size) {
			x, err := NearestPoint(y, l.n, l.m, Auto)
			require.NoError(t, err)
			testkit.RequireSameBits(t, nearestOf(t, newDecoder(t, l, Options{}), y), x, "%v", l)
		}
	}
}

func basisOf(t *testing.T, d *Decoder) [][]float64 {
	t.Helper()
	basis, err := d.Basis()
	require.NoError(t, err)
	return basis
}

// Stored coefficients depend on these rows.
func TestBasisIsFixed(t *testing.T) {
	assert.Equal(t, [][]float64{{1, -1, 0, 0}, {0, 1, -1, 0}, {0, 0, 1, -1}}, basisOf(t, newDecoder(t, Lattice{3, 4}, Options{})))
	assert.Equal(t, [][]float64{{1, -1, 0, 0}, {0, 1, -1, 0}, {.5, .5, -.5, -.5}}, basisOf(t, newDecoder(t, Lattice{3, 2}, Options{})))
	assert.Equal(t, [][]float64{{1, -1, 0, 0}, {0, 1, -1, 0}, {.75, -.25, -.25, -.25}}, basisOf(t, newDecoder(t, Lattice{3, 1}, Options{})))
}

func TestLargeCoefficients(t *testing.T) {
	d := newDecoder(t, Lattice{11, 4}, Options{})
	var got Decoded
	ys := testkit.Uniform(testkit.Seeded(41), 120, engine.MaxCoordinate)
	require.NoError(t, d.Decode(&got, ys))
	require.NoError(t, d.Point(ys, got.Coefficients))
	testkit.RequireSameBits(t, got.Points, ys)

	for _, value := range []float64{0.5, math.NaN(), math.Inf(1), 1 << 53} {
		got.Coefficients[13] = value
		requireRefusal(t, d.Point(ys, got.Coefficients), ErrValue, "coefficients[13]")
	}
	w := []float64{engine.MaxCoefficient, -engine.MaxCoefficient, 0, 0, 0, 0, 0, 0, 0, 0, 0}
	requireRefusal(t, d.Point(ys[:12], w), ErrTooLarge, "point 0")

	for _, m := range []int{1, 200, 40_000} {
		y := testkit.Fill(40_000, func(i int) float64 { return math.Copysign(engine.MaxCoordinate, float64(i-20_000)) })
		requireRefusal(t, newDecoder(t, Lattice{39_999, m}, Options{}).Decode(&got, append(make([]float64, 80_000), y...)), ErrTooLarge, "vector 2", "2^53")
	}
	_, err := newDecoder(t, Lattice{4096, 1}, Options{}).Basis()
	requireRefusal(t, err, ErrTooLarge, "at most 4095")
}

func TestAWrongLengthLeadsToItsCure(t *testing.T) {
	_, err := NearestPoint([]float64{1, 2}, 2, 3, Auto)
	requireRefusal(t, err, ErrLength, "use a Decoder with Coordinates set to Helmert")
	six := make([]float64, 6)
	err = newDecoder(t, Lattice{2, 3}, Options{}).Nearest(six, six)
	requireRefusal(t, err, ErrLength, "not 6")
	assert.NotContains(t, err.Error(), "Coordinates")
}
