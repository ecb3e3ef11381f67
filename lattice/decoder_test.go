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
)

func requireRefusal(t *testing.T, err, kind error, words ...string) {
	t.Helper()
	require.ErrorIs(t, err, kind)
	for _, word := range words {
		require.ErrorContains(t, err, word)
	}
}

func fitting(l Lattice) (fit []Algorithm) {
	for how, algo := range algorithms {
		if method(how).fits(l) {
			fit = append(fit, algo)
		}
	}
	return fit
}

func TestBadLattices(t *testing.T) {
	for l, cause := range map[Lattice]string{
		{0, 1}: "n must be from 1 to 4194303", {-3, 1}: "not -3", {maxSize, 1}: "not 4194304", {math.MaxInt, 1}: "n must be",
		{7, 0}: "positive divisor of n+1 = 8", {7, -2}: "not -2",
		{7, 6}: "A_{7/2}, so use m = 2", {7, 3}: "A_{7/1}", {7, 16}: "A_{7/8}",
	} {
		_, err := NearestPoint(make([]float64, 8), l.n, l.m, Auto)
		requireRefusal(t, err, ErrLattice, cause)
	}
	_, err := NewDecoder(Lattice{}, Options{})
	requireRefusal(t, err, ErrLattice)
}

func TestNamed(t *testing.T) {
	for name, want := range map[string]Lattice{
		"E7": {7, 4}, "e7*": {7, 2}, "E8": {8, 3}, "e8*": {8, 3}, "A5": {5, 6}, "a5*": {5, 1}, "A11/4": {11, 4},
	} {
		l, err := Named(" " + name + " ")
		require.NoError(t, err)
		assert.Equal(t, [2]int{want.n, want.m}, [2]int{l.N(), l.M()}, name)
	}
	for _, name := range []string{"", "E6", "D4", "A", "A0", "A5/", "A5/4", "A5/0", "A5*/2", "A-1", "A1.5", "A99999999999999999999"} {
		_, err := Named(name)
		requireRefusal(t, err, ErrLattice)
	}
}

func TestBadOptions(t *testing.T) {
	e8 := Lattice{8, 3}
	for _, algo := range []Algorithm{"quick", "Auto", AnLinear, AnLogLinear, AnStarLinear, AnStarLogLinear} {
		_, err := NewDecoder(e8, Options{Algorithm: algo})
		requireRefusal(t, err, ErrAlgorithm, string(algo), "use auto, loglinear, linear, glue")
	}
	newDecoder(t, Lattice{1<<16 - 1, 1}, Options{Algorithm: Glue})
	_, err := NewDecoder(Lattice{1 << 16, 1}, Options{Algorithm: Glue})
	requireRefusal(t, err, ErrAlgorithm, "quadratic")

	for _, scale := range []float64{-1, math.NaN(), math.Inf(1), 1e101, 1e-101} {
		_, err = NewDecoder(e8, Options{Scale: scale})
		requireRefusal(t, err, ErrArgument, "Scale")
	}
	_, err = NewDecoder(e8, Options{Coordinates: 2})
	requireRefusal(t, err, ErrArgument, "Coordinates")
}

func TestBadLengths(t *testing.T) {
	d, zeros := newDecoder(t, Lattice{8, 3}, Options{}), func(n int) []float64 { return make([]float64, n) }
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
	requireRefusal(t, d.Point(shared[:9], shared[:8]), ErrArgument, "overlaps")
}

func TestZeroDecoderIsRefused(t *testing.T) {
	var d Decoder
	requireRefusal(t, d.Nearest(nil, nil), ErrLattice, "NewDecoder")
	requireRefusal(t, d.Decode(&Decoded{}, nil), ErrLattice, "NewDecoder")
	requireRefusal(t, d.Point(nil, nil), ErrLattice, "NewDecoder")
	_, err := d.Basis()
	requireRefusal(t, err, ErrLattice, "NewDecoder")
}

func TestBadValuesAreNamedAndLoseNothing(t *testing.T) {
	r := seeded(10)
	bad := []float64{math.NaN(), -math.NaN(), math.Inf(1), math.Inf(-1), 1e17, -1e300, math.Nextafter(1e12, 2e12)}
	for _, l := range latticesOfSize(3, 9, 41, 301) {
		for _, algo := range fitting(l) {
			for _, coordinates := range []Coordinates{Embedded, Intrinsic} {
				d := newDecoder(t, l, Options{Algorithm: algo, Coordinates: coordinates})
				good := uniform(r, (1+3000/l.n)*d.Width(), 9)
				want := make([]float64, len(good))
				require.NoError(t, d.NearestBatch(want, good))
				for i, value := range bad {
					ys, at := slices.Clone(good), []int{0, len(good) - 1, r.IntN(len(good))}[min(i, 2)]
					ys[at] = value
					before, name := slices.Clone(ys), fmt.Sprintf("y[%d] is %v", at, value)
					requireRefusal(t, d.NearestBatch(ys, ys), ErrValue, name)
					requireRefusal(t, d.Decode(&Decoded{}, ys), ErrValue, name)
					requireSameBits(t, before, ys)
				}
				require.NoError(t, d.NearestBatch(good, good))
				requireSameBits(t, want, good, "after a refusal")
			}
		}
	}
}

func TestDecoderAllocatesNothing(t *testing.T) {
	for _, l := range latticesOfSize(9, 301) {
		for _, algo := range fitting(l) {
			for _, options := range []Options{{Algorithm: algo}, {Algorithm: algo, Coordinates: Intrinsic, Scale: 1e-6}} {
				d := newDecoder(t, l, options)
				ys, xs := uniform(seeded(11), 5*d.Width(), 9), make([]float64, 5*d.Width())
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
	l := Lattice{99, 4}
	y := uniform(seeded(12), 100, 9)
	want := unscale(everyCoset(y, l.m))
	var group sync.WaitGroup
	for _, algo := range slices.Repeat(fitting(l), 2) {
		d := newDecoder(t, l, Options{Algorithm: algo})
		group.Go(func() {
			for range 50 {
				x, err := NearestPoint(y, l.N(), l.M(), algo)
				again := make([]float64, len(y))
				if assert.NoError(t, errors.Join(err, d.Nearest(again, y))) {
					assert.Equal(t, [][]float64{want, want}, [][]float64{x, again})
				}
			}
		})
	}
	group.Wait()
}
