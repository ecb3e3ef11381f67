package estimate

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

// line is the parts of a result that are single numbers.
type line struct{ Period, Phase, Jitter, OutlierCount float64 }

type found struct {
	line
	indices, outliers []int
	starts, phases    []float64
}

func periodOf(t *testing.T, times []float64, least, most float64) (got found) {
	t.Helper()
	var result PeriodResult
	size := len(times)
	lists := PeriodLists{make([]float64, size), make([]float64, size), make([]float64, size)}
	testkit.Run(t, func(a *arena.Arena) fault.Fault { return Period(&result, &lists, times, least, most, a) })
	got.line = line{result.Period, lists.Runs[1], result.Jitter, result.OutlierCount}
	for _, index := range lists.Indices {
		got.indices = append(got.indices, int(index))
	}
	for _, position := range lists.Outliers[:int(got.OutlierCount)] {
		got.outliers = append(got.outliers, int(position))
	}
	for r := range int(result.RunCount) {
		got.starts = append(got.starts, lists.Runs[2*r])
		got.phases = append(got.phases, lists.Runs[2*r+1])
	}
	return got
}

// sparseEvents returns 60 shuffled events, of which 70% were missed, and their indices.
func sparseEvents(r *rand.Rand, phase, period, jitter float64) (times []float64, indices []int) {
	indices = []int{0}
	for index := 1; len(indices) < 60; index++ {
		if r.Float64() < 0.3 {
			indices = append(indices, index)
		}
	}
	r.Shuffle(len(indices), func(i, j int) { indices[i], indices[j] = indices[j], indices[i] })
	return testkit.Fill(60, func(i int) float64 { return phase + period*(float64(indices[i])+jitter*r.NormFloat64()) }), indices
}

func TestEstimatePeriodOfSparseNoisyEvents(t *testing.T) {
	const epoch = 1.8e12
	r := testkit.Seeded(1)
	right := 0
	withOutliers := 0
	for range 100 {
		period := 500 + 1000*r.Float64()
		times, indices := sparseEvents(r, epoch, period, 0.04)
		got := periodOf(t, times, 100, 5000)
		withOutliers += min(len(got.outliers), 1)
		if slices.Equal(indices, got.indices) {
			right++
			assert.InEpsilon(t, period, got.Period, 1e-3)
			assert.InDelta(t, epoch, got.Phase, period/10)
		}
	}
	assert.GreaterOrEqual(t, right, 98)
	assert.LessOrEqual(t, withOutliers, 3)
}

func TestEstimatePeriodIsNeverAFraction(t *testing.T) {
	r := testkit.Seeded(2)
	for _, jitter := range []float64{0, 1e-9, 1e-6, 1e-3, 0.02} {
		for range 5 {
			period := 1 + r.Float64()
			times, indices := sparseEvents(r, -7, period, jitter)
			got := periodOf(t, times, 0.1, 1000)
			assert.Equal(t, indices, got.indices, "jitter %v", jitter)
		}
	}
}

func every(period float64, count int) []float64 {
	return testkit.Fill(count, func(i int) float64 { return period * float64(i) })
}

func TestOneStrayIsAnOutlier(t *testing.T) {
	got := periodOf(t, append(every(60, 100), 200), 10, 600)
	assert.Equal(t, line{Period: 60, OutlierCount: 1}, got.line)
	assert.Equal(t, []int{100}, got.outliers)
	assert.Equal(t, 3, got.indices[100])

	got = periodOf(t, []float64{0, 500, 1000, 1230, 1500, 2000, 2500, 3000}, 200, 2000)
	assert.Equal(t, found{line{Period: 500, OutlierCount: 1}, []int{0, 1, 2, 2, 3, 4, 5, 6}, []int{3}, []float64{0}, []float64{0}}, got)

	// The earliest event has index 0 even if it is a stray.
	got = periodOf(t, append(every(60, 20), -100), 10, 600)
	assert.Equal(t, line{Period: 60, Phase: -120, OutlierCount: 1}, got.line)
	assert.Equal(t, []int{2, 0}, []int{got.indices[0], got.indices[20]})

	assert.Empty(t, periodOf(t, []float64{0, 500, 1000, 1230, 1500}, 400, 600).outliers, "too few to tell")
}

func TestRandomStrays(t *testing.T) {
	r := testkit.Seeded(3)
	right := 0
	caught := 0
	for range 100 {
		times := testkit.Fill(105, func(i int) float64 {
			if i >= 100 {
				return 5940 * r.Float64()
			}
			return 60*float64(i) + 0.5*r.NormFloat64()
		})
		if got := periodOf(t, times, 10, 600); math.Abs(got.Period-60) < 0.02 {
			right++
			caught += len(slices.DeleteFunc(got.outliers, func(position int) bool { return position < 100 }))
			assert.InDelta(t, 0.5, got.Jitter, 0.15)
		}
	}
	assert.GreaterOrEqual(t, right, 99)
	assert.Greater(t, caught, 450, "a few strays fall on a beat")
}

func TestTheClocksTickIsTheLastResort(t *testing.T) {
	for _, tick := range []float64{1, 0.001, 1.0 / 60} {
		got := periodOf(t, testkit.Fill(30, func(i int) float64 { return tick * math.Round(16.6667*float64(i)) }), tick, 100*tick)
		assert.InDelta(t, 16.67, got.Period/tick, 0.005)
		assert.Empty(t, got.outliers)
	}
	days := every(1, 70)
	for _, times := range [][]float64{
		slices.DeleteFunc(slices.Clone(days), func(day float64) bool { return int(day)%7 > 4 }),
		slices.DeleteFunc(slices.Clone(days), func(day float64) bool { return int(day)%3 == 2 }),
		slices.Concat(days, days),
		{0, 1, 4, 7, 8},
	} {
		assert.Equal(t, line{Period: 1}, periodOf(t, times, 0.3, 30).line, times)
	}
	late := every(60, 20)
	late[7]++
	assert.Empty(t, periodOf(t, late, 10, 600).outliers, "one tick late is jitter")
}

func TestLongRuns(t *testing.T) {
	const week = 7 * 24 * 60
	assert.Equal(t, line{Period: 60}, periodOf(t, every(60, week), 1, 3600).line)

	r := testkit.Seeded(4)
	for name, time := range map[string]func(i float64) float64{
		"two seasons":     func(i float64) float64 { return 60 * (i + 400_000*math.Floor(2*i/week)) },
		"a sparse middle": func(i float64) float64 { return 60 * (i + max(0, min(i-4000, 2000))) },
	} {
		got := periodOf(t, testkit.Fill(week, func(i int) float64 { return 1.8e9 + time(float64(i)) + math.Sin(float64(i*i)) }), 1, 3600)
		assert.InDelta(t, 60, got.Period, 1e-4, name)
		assert.Empty(t, got.outliers, name)
	}

	skipping := testkit.Fill(week, func(i int) float64 { return 60 * float64(i+max(0, min(i-4000, 2000))) })
	assert.Equal(t, line{Period: 60}, periodOf(t, skipping, 1, 3600).line)

	noise := testkit.Uniform(r, week, 30*week)
	got := periodOf(t, append(every(60, week), noise[:1000]...), 1, 3600)
	assert.InDelta(t, 60, got.Period, 1e-6)
	assert.InDelta(t, 1000, got.OutlierCount, 10)
}

func TestLogarithms(t *testing.T) {
	for v := 1e-30; v < 1e30; v *= 1.7 {
		assert.InDelta(t, math.Log(v), logarithm(v), 1e-9)
	}
	for _, n := range []float64{0, 1, 5, 1e6} {
		want, _ := math.Lgamma(n + 1)
		assert.InDelta(t, want, logFactorial(n), 0.003)
	}
}

func TestAFarTimeIsAStray(t *testing.T) {
	const epoch = 1.8e12
	r := testkit.Seeded(6)
	for _, count := range []int{4, 50, 5000} {
		for _, far := range [][]float64{{0}, {0, 0, 0}, {9e12}, {-1, 0, 1.8e9, 4e14}} {
			if 4*len(far) > count {
				continue
			}
			times := append(testkit.Fill(count, func(i int) float64 { return epoch + 60_000*float64(i) + math.Round(20*r.NormFloat64()) }), far...)
			got := periodOf(t, times, 10_000, 600_000)
			assert.InDelta(t, 60_000, got.Period, 30, "%d and %v", count, far)
			assert.Equal(t, count, got.outliers[0])
			assert.Len(t, got.outliers, len(far))
			assert.Zero(t, slices.Min(got.indices))
			assert.InDelta(t, times[2], got.Phase+float64(got.indices[2])*got.Period, 100)
		}
	}
	// Six far times are a second season, and not strays.
	assert.Empty(t, periodOf(t, append(every(60, 500), testkit.Fill(6, func(i int) float64 { return 60 * float64(i+20_000) })...), 10, 600).outliers)
}

func TestABurstIsNotOneEvent(t *testing.T) {
	r := testkit.Seeded(7)
	times := testkit.Fill(5, func(i int) float64 { return 10*float64(i%3+100*(i/3)) + 0.3*r.NormFloat64() })
	assert.InDelta(t, 10, periodOf(t, times, 8, 2000).Period, 0.5)
}
