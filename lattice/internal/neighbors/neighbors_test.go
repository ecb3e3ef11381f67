package neighbors

import (
	"cmp"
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

func newEngine(t testing.TB, l engine.Lattice, coordinates engine.Coordinates, scale float64) *engine.Engine {
	t.Helper()
	e := new(engine.Engine)
	testkit.Run(t, func(a *arena.Arena) fault.Fault { return e.Init(l, engine.Auto, coordinates, scale, a) })
	return e
}

func neighborsOf(t testing.TB, g *engine.Geometry, y []float64, count int, radius float64) (found Result) {
	t.Helper()
	testkit.Run(t, func(a *arena.Arena) fault.Fault { return Find(&found, *g, y, count, radius, a) })
	return found
}

// ball returns N·x for every point within the squared distance limit of y's
// projection, in order, and the squared distances in units of 1/(N·steps²). y is ticks/steps.
func ball(ticks []int64, steps int64, m int, limit int64) (points [][]int64, distances []int64) {
	type point struct {
		scaled   []int64
		distance int64
	}
	size := int64(len(ticks))
	u := make([]int64, len(ticks))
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
		points = append(points, p.scaled)
		distances = append(distances, p.distance)
	}
	return points, distances
}

func TestNeighborsAgainstExhaustiveSearch(t *testing.T) {
	r := testkit.Seeded(60)
	for _, l := range testkit.LatticesUpTo(10) {
		size := l.Dim + 1
		var g engine.Geometry
		g.SetGeometry(l, engine.Embedded, 1)
		for range 12 {
			steps := []int64{1, 2, 2, 4, 8, 1 << 12}[r.IntN(6)]
			ticks := make([]int64, size)
			sum := 0.0
			y := testkit.Fill(size, func(i int) float64 {
				ticks[i] = r.Int64N(6*steps) - 3*steps
				sum += float64(ticks[i]) / float64(steps)
				return float64(ticks[i]) / float64(steps)
			})
			unit := int64(size) * steps * steps
			points, distances := ball(ticks, steps, l.M, unit*int64(3+40/(size*size)))
			var want []float64
			for _, p := range points {
				want = append(want, testkit.Unscale(p)...)
			}
			testkit.RequireSameBits(t, want, neighborsOf(t, &g, y, len(points), math.Inf(1)).Points, "%v, y = %v", l, y)

			// A radius that ends on a point takes in all that tie with it.
			last := r.IntN(len(points))
			inside, _ := slices.BinarySearch(distances, distances[last]+1)
			radius := math.Sqrt(float64(distances[last])/float64(unit) + sum*sum/float64(size))
			if steps <= 8 {
				testkit.RequireSameBits(t, want[:inside*size], neighborsOf(t, &g, y, math.MaxInt, radius).Points, "%v, y = %v", l, y)
			}
			testkit.RequireSameBits(t, want[:(last+1)*size], neighborsOf(t, &g, y, last+1, radius).Points, "%v, y = %v", l, y)
		}
	}
}

func TestFirstNeighborIsWhatDecodeGives(t *testing.T) {
	r := testkit.Seeded(61)
	for _, l := range testkit.LatticesOfSize(2, 3, 4, 9, 12, 400) {
		for i, scale := range []float64{1, 0.37, 2, 3} {
			e := newEngine(t, l, engine.Coordinates(i%3), scale)
			for _, pattern := range testkit.Patterns {
				y := pattern.Make(r, e.Width)
				floats.Scale(y, y, 0.25)
				want := Result{make([]float64, e.Width), make([]float64, e.Dim), make([]float64, 1)}
				require.Zero(t, e.Decode(want.Points, want.Coefficients, want.SquaredDistances, y))
				got := neighborsOf(t, &e.Geometry, y, 3, math.Inf(1))
				testkit.RequireSameBits(t, slices.Concat(want.Points, want.Coefficients, want.SquaredDistances),
					slices.Concat(got.Points[:e.Width], got.Coefficients[:e.Dim], got.SquaredDistances[:1]), "%v %s", l, pattern.Name)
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
			e := newEngine(t, l, engine.Coordinates(i%2), scale)
			x := testkit.Uniform(testkit.Seeded(62), e.Width, 9*scale)
			require.Zero(t, e.Nearest(x, x))
			radius := math.Sqrt(e.MinSquaredNorm())
			assert.Len(t, neighborsOf(t, &e.Geometry, x, math.MaxInt, radius).SquaredDistances, 1+int(e.KissingNumber()), "%v at %v", l, scale)
			assert.Len(t, neighborsOf(t, &e.Geometry, x, math.MaxInt, radius*(1-1e-8)).SquaredDistances, 1, "%v at %v", l, scale)
			assert.Len(t, neighborsOf(t, &e.Geometry, x, math.MaxInt, 0).SquaredDistances, 1, "%v at %v", l, scale)
		}
	}
}

// So far along a line, the squared distances pass 64 bits in fixed point.
func TestTheMostNeighborsOnALine(t *testing.T) {
	var g engine.Geometry
	g.SetGeometry(engine.Lattice{Dim: 1, M: 1}, engine.Embedded, 1)
	found := neighborsOf(t, &g, []float64{0, 0}, maxPoints, math.Inf(1))
	for v := range maxPoints {
		if want := float64((v+1)/2*(v%2*2-1)) / 2; found.Points[2*v] != want {
			require.Equal(t, []float64{want}, found.Points[2*v:][:1], "point %d", v)
		}
	}
}

func TestTheQuickRefusalIsNeverWrong(t *testing.T) {
	r := testkit.Seeded(63)
	refused := 0
	for _, l := range testkit.LatticesOfSize(6, 12, 30) {
		for range 200 {
			y := testkit.Patterns[r.IntN(len(testkit.Patterns))].Make(r, l.Dim+1)
			most := 1 + r.IntN(l.Dim)
			slack := float64(r.IntN(17)) / 8
			testkit.Run(t, func(a *arena.Arena) fault.Fault {
				s := search{slack: slack}
				if s.init(l, a); a.Exhausted() {
					return fault.Fault{Cause: fault.Memory}
				}
				s.start(y)
				s.listCosets()
				count, ok := s.count(most+1, a)
				if !ok {
					return fault.Fault{Cause: fault.Memory}
				}
				if s.certainlyExceeds(most) {
					refused++
					require.Greater(t, count, most, "%v, y = %v", l, y)
				}
				return fault.Fault{}
			})
		}
	}
	assert.Greater(t, refused, 500)
}

func TestTiedPointsFarFromThePlane(t *testing.T) {
	r := testkit.Seeded(64)
	e := newEngine(t, engine.Lattice{Dim: 8, M: 3}, engine.Embedded, 1)
	countTied := func(y []float64) int {
		distance := make([]float64, 1)
		require.Zero(t, e.Decode(make([]float64, 9), nil, distance, y))
		return len(neighborsOf(t, &e.Geometry, y, math.MaxInt, math.Sqrt(distance[0])).SquaredDistances)
	}
	for _, offset := range []float64{0, 100, 1e4, 1e5, -1e5} {
		for range 50 {
			y := testkit.Uniform(r, 9, 3)
			gaps := neighborsOf(t, &e.Geometry, y, 2, math.Inf(1)).SquaredDistances
			// A squared distance of 9e10 has a last place of 1.5e-5, so the radius cannot tell closer points apart.
			if gaps[1]-gaps[0] > 2e-4 {
				require.Equal(t, 1, countTied(testkit.Fill(9, func(i int) float64 { return y[i] + offset })), "offset %v", offset)
			}
		}
		hole := []float64{0.5, 0.5, -0.5, -0.5, 0, 0, 0, 0, 0}
		assert.Equal(t, 16, countTied(testkit.Fill(9, func(i int) float64 { return hole[i] + offset })), "offset %v", offset)
	}
}

func TestABallAboutADistantPoint(t *testing.T) {
	r := testkit.Seeded(65)
	for _, l := range []engine.Lattice{{Dim: 2, M: 3}, {Dim: 2, M: 1}, {Dim: 3, M: 1}, {Dim: 7, M: 2}, {Dim: 8, M: 3}, {Dim: 23, M: 24}} {
		for trial := range 300 {
			e := newEngine(t, l, engine.Coordinates(trial%3), []float64{1, 0.37}[trial%2])
			x := testkit.Uniform(r, e.Width, []float64{1e3, 1e5, 1e7, 1e8, 1e9}[trial%5])
			require.Zero(t, e.Nearest(x, x))
			radius := math.Sqrt(e.MinSquaredNorm())
			require.Len(t, neighborsOf(t, &e.Geometry, x, math.MaxInt, radius).SquaredDistances, 1+int(e.KissingNumber()), "%v, %v", l, x)
			require.Len(t, neighborsOf(t, &e.Geometry, x, math.MaxInt, radius*(1-1e-4)).SquaredDistances, 1, "%v, %v", l, x)
		}
	}
}

func TestANeighboursOwnDistanceReachesIt(t *testing.T) {
	r := testkit.Seeded(66)
	lattices := testkit.LatticesOfSize(3, 9, 25, 300)
	for trial := range 3000 {
		l := lattices[r.IntN(len(lattices))]
		e := newEngine(t, l, engine.Coordinates(max(0, trial%4-1)), []float64{1, 0.37, 7e40}[trial%3])
		y := testkit.Uniform(r, e.Width, e.Scale*math.Pow(10, 11*r.Float64()-2))
		// Near a point, the terms of a distance are nearly equal.
		if trial%5 < 2 {
			require.Zero(t, e.Nearest(y, y))
		}
		offset := e.Scale*math.Pow(10, 10*r.Float64()) - floats.SubtractMean(slices.Clone(y))
		for i := range y {
			y[i] += offset + e.Scale*float64(r.IntN(3))/4
		}
		for i, distance := range neighborsOf(t, &e.Geometry, y, 6, math.Inf(1)).SquaredDistances {
			require.Greater(t, len(neighborsOf(t, &e.Geometry, y, 6, math.Sqrt(distance)).SquaredDistances), i, "trial %d", trial)
		}
	}
}

// A huge radius changes no answer, but takes the exact search.
func TestFewNeighborsAreThoseOfTheExactSearch(t *testing.T) {
	r := testkit.Seeded(61)
	for _, l := range []engine.Lattice{{Dim: 2, M: 3}, {Dim: 2, M: 1}, {Dim: 3, M: 4}, {Dim: 3, M: 2}, {Dim: 3, M: 1}} {
		for _, coordinates := range []engine.Coordinates{engine.Embedded, engine.Intrinsic, engine.Helmert} {
			for _, scale := range []float64{1, 0.37} {
				e := newEngine(t, l, coordinates, scale)
				certain := 0
				for trial := range 600 {
					// Half lie at or just off a point where several distances are equal.
					reach := []float64{3, 1e4, 1e8, 1e11}[trial%4] * scale
					y := testkit.Fill(e.Width, func(int) float64 { return reach * (2*r.Float64() - 1) })
					if trial%8 < 4 {
						near := neighborsOf(t, &e.Geometry, y, 5, math.Inf(1)).Points
						a, b := r.IntN(5)*e.Width, r.IntN(5)*e.Width
						noise := []float64{0, 1e-10, 1e-7, 1e-4}[r.IntN(4)]
						y = testkit.Fill(e.Width, func(i int) float64 { return (near[a+i]+near[b+i])/2 + noise*r.NormFloat64() })
					}
					if trial%8 == 4 {
						// The third and fourth are as near as each other.
						near := neighborsOf(t, &e.Geometry, y, 4, math.Inf(1))
						third, fourth := near.Points[2*e.Width:][:e.Width], near.Points[3*e.Width:]
						share := (near.SquaredDistances[3] - near.SquaredDistances[2]) / 2 / floats.SquaredDistance(third, fourth)
						y = testkit.Fill(e.Width, func(i int) float64 { return y[i] + share*(fourth[i]-third[i]) })
					}
					count := 1 + trial%3
					want := neighborsOf(t, &e.Geometry, y, count, 1e15)
					got := neighborsOf(t, &e.Geometry, y, count, math.Inf(1))
					testkit.RequireSameBits(t, slices.Concat(want.Points, want.Coefficients, want.SquaredDistances),
						slices.Concat(got.Points, got.Coefficients, got.SquaredDistances), "%v, y = %v", l, y)
					testkit.Run(t, func(a *arena.Arena) fault.Fault {
						if findFew(&got, &e.Geometry, y, count, a) {
							certain++
						} else if a.Exhausted() {
							return fault.Fault{Cause: fault.Memory}
						}
						return fault.Fault{}
					})
				}
				assert.Greater(t, certain, 150)
			}
		}
	}
}
