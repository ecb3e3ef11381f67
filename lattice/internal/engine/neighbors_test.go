package engine

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func neighborsOf(t testing.TB, f *Frame, y []float64, count int, radius float64) (found Found) {
	t.Helper()
	testkit.Run(t, func(a *arena.Arena) fault.Fault { return f.Neighbors(&found, y, count, radius, a) })
	return found
}

// ball returns N·x for every point within the squared distance limit of y's
// projection, in order, and the squared distances in units of 1/(N·steps²). y is ticks/steps.
func ball(ticks []int64, steps int64, m int, limit int64) (points [][]int64, distances []int64) {
	type point struct {
		scaled   []int64
		distance int64
	}
	size, u := int64(len(ticks)), make([]int64, len(ticks))
	var all []point
	var try func(i int, sum, α, β int64)
	try = func(i int, sum, α, β int64) {
		// The spread of the first i errors about their own mean can only grow.
		if i > 0 && (int64(i)*β-α*α)*size > limit*int64(i) {
			return
		}
		if i == len(u) {
			if scaled := slices.Clone(u); sum%int64(m) == 0 {
				for j := range scaled {
					scaled[j] = size*u[j] - sum
				}
				all = append(all, point{scaled, size*β - α*α})
			}
			return
		}
		// Each point has one u whose first entry is 0.
		reach := min(int64(i), 1) * 14
		for u[i] = -reach; u[i] <= reach; u[i]++ {
			z := ticks[i] - u[i]*steps
			try(i+1, sum+u[i], α+z, β+z*z)
		}
	}
	try(0, 0, 0, 0)
	slices.SortFunc(all, func(a, b point) int {
		return cmp.Or(cmp.Compare(a.distance, b.distance), slices.Compare(b.scaled, a.scaled))
	})
	for _, p := range all {
		points, distances = append(points, p.scaled), append(distances, p.distance)
	}
	return points, distances
}

func TestNeighborsAgainstExhaustiveSearch(t *testing.T) {
	r := testkit.Seeded(60)
	for _, l := range testkit.LatticesUpTo(10) {
		size := l.N + 1
		var f Frame
		f.SetFrame(l, Embedded, 1)
		for range 12 {
			steps := []int64{1, 2, 2, 4, 8, 1 << 12}[r.IntN(6)]
			ticks, sum := make([]int64, size), 0.0
			y := testkit.Fill(size, func(i int) float64 {
				ticks[i] = r.Int64N(6*steps) - 3*steps
				sum += float64(ticks[i]) / float64(steps)
				return float64(ticks[i]) / float64(steps)
			})
			unit := int64(size) * steps * steps
			points, distances := ball(ticks, steps, l.M, unit*int64(3+40/(size*size)))
			var want []float64
			for _, p := range points {
				want = append(want, unscale(p)...)
			}
			testkit.RequireSameBits(t, want, neighborsOf(t, &f, y, len(points), math.Inf(1)).Points, "%v, y = %v", l, y)

			// A radius that ends on a point takes in all that tie with it.
			last := r.IntN(len(points))
			inside, _ := slices.BinarySearch(distances, distances[last]+1)
			radius := math.Sqrt(float64(distances[last])/float64(unit) + sum*sum/float64(size))
			if steps <= 8 {
				testkit.RequireSameBits(t, want[:inside*size], neighborsOf(t, &f, y, math.MaxInt, radius).Points, "%v, y = %v", l, y)
			}
			testkit.RequireSameBits(t, want[:(last+1)*size], neighborsOf(t, &f, y, last+1, radius).Points, "%v, y = %v", l, y)
		}
	}
}

func TestFirstNeighborIsWhatDecodeGives(t *testing.T) {
	r := testkit.Seeded(61)
	for _, l := range testkit.LatticesOfSize(2, 3, 4, 9, 12, 400) {
		for _, o := range []options{{}, {scale: 3}, {coordinates: Intrinsic, scale: 0.37}, {coordinates: Helmert, scale: 2}} {
			e := newEngine(t, l, o)
			for _, pattern := range testkit.Patterns {
				y := pattern.Make(r, e.Width)
				floats.Scale(y, y, 0.25)
				want, got := decodeOf(t, e, y), neighborsOf(t, &e.Frame, y, 3, math.Inf(1))
				testkit.RequireSameBits(t, slices.Concat(want.points, want.coefficients, want.distances),
					slices.Concat(got.Points[:e.Width], got.Coefficients[:e.N], got.Distances[:1]), "%v %s", l, pattern.Name)
				back := make([]float64, 3*e.Width)
				require.Zero(t, e.Points(back, got.Coefficients))
				testkit.RequireSameBits(t, got.Points, back)
			}
		}
	}
}

func TestTheLeastRadiusFindsTheKissingNumber(t *testing.T) {
	for _, l := range testkit.LatticesUpTo(20) {
		for i, scale := range []float64{1, 0.37, 1e-100, 1e100} {
			e := newEngine(t, l, options{coordinates: Coordinates(i % 2), scale: scale})
			x, radius := nearestOf(t, e, testkit.Uniform(testkit.Seeded(62), e.Width, 9*scale)), math.Sqrt(e.MinSquaredNorm())
			assert.Len(t, neighborsOf(t, &e.Frame, x, math.MaxInt, radius).Distances, 1+int(e.KissingNumber()), "%v at %v", l, scale)
			assert.Len(t, neighborsOf(t, &e.Frame, x, math.MaxInt, radius*(1-1e-8)).Distances, 1, "%v at %v", l, scale)
			assert.Len(t, neighborsOf(t, &e.Frame, x, math.MaxInt, 0).Distances, 1, "%v at %v", l, scale)
		}
	}
}

// So far along a line, the squared distances pass 64 bits in fixed point.
func TestTheMostNeighborsOnALine(t *testing.T) {
	var f Frame
	f.SetFrame(Lattice{1, 1}, Embedded, 1)
	found := neighborsOf(t, &f, []float64{0, 0}, MaxNeighbors, math.Inf(1))
	for v := range MaxNeighbors {
		if want := float64((v+1)/2*(v%2*2-1)) / 2; found.Points[2*v] != want {
			require.Equal(t, []float64{want}, found.Points[2*v:][:1], "point %d", v)
		}
	}
}

func TestTheQuickRefusalIsNeverWrong(t *testing.T) {
	r, refused := testkit.Seeded(63), 0
	for _, l := range testkit.LatticesOfSize(6, 12, 30) {
		for range 200 {
			y, most, room := testkit.Patterns[r.IntN(len(testkit.Patterns))].Make(r, l.N+1), 1+r.IntN(l.N), float64(r.IntN(17))/8
			testkit.Run(t, func(a *arena.Arena) fault.Fault {
				s := search{room: room}
				if s.init(l, a); a.Short() {
					return fault.Memory
				}
				s.start(y)
				s.listCosets()
				count, ok := s.count(most+1, a)
				if !ok {
					return fault.Memory
				}
				if s.plainlyOver(most) {
					refused++
					require.Greater(t, count, most, "%v, y = %v", l, y)
				}
				return fault.None
			})
		}
	}
	assert.Greater(t, refused, 500)
}
