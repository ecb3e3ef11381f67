package estimate

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

// heartbeat returns sorted times of which half were missed, with up to 5% of strays. Each run has 12 to 60 events.
func heartbeat(r *rand.Rand, period, jitter float64, restarts int) (times []float64) {
	beat := 1.8e9
	for range restarts + 1 {
		for end := len(times) + 12 + r.IntN(49); len(times) < end; beat += period {
			if r.IntN(2) == 0 {
				times = append(times, beat+jitter*period*r.NormFloat64())
			}
		}
		beat += period * (float64(r.IntN(4)) + 0.15 + 0.7*r.Float64())
	}
	first := times[0]
	span := spanOf(times)
	for range r.IntN(len(times)/20 + 2) {
		times = append(times, first+span*r.Float64())
	}
	slices.Sort(times)
	return times
}

// requireConsistent checks what the manual says of runs and indices, for sorted times.
func requireConsistent(t *testing.T, times []float64, got found) {
	t.Helper()
	require.True(t, slices.IsSorted(got.indices))
	run := -1
	for i, time := range times {
		if run+1 < len(got.starts) && time == got.starts[run+1] {
			run++
			require.True(t, i == 0 && got.indices[0] == 0 || got.indices[i] > got.indices[i-1])
		}
		tolerance := 6*got.Jitter + got.Period/25
		if slices.Contains(got.outliers, i) {
			tolerance = 0.501 * got.Period
		}
		require.InDelta(t, time, got.phases[run]+float64(got.indices[i])*got.Period, tolerance)
	}
	require.Len(t, got.starts, run+1)
}

const trials = 300

func TestThePeriodIsFoundAcrossRestarts(t *testing.T) {
	r := testkit.Seeded(8)
	right := 0
	for trial := range trials {
		period := 30 + 90*r.Float64()
		restarts := 1 + trial%3
		times := heartbeat(r, period, []float64{0, 0.001, 0.01, 0.02}[trial%4], restarts)
		got := periodOf(t, times, 10, 600)
		requireConsistent(t, times, got)
		if math.Abs(got.Period/period-1) < 1e-3 && len(got.starts) == restarts+1 {
			right++
		}
	}
	assert.GreaterOrEqual(t, right, trials*98/100)
}

func TestRestartsAreNotInvented(t *testing.T) {
	r := testkit.Seeded(9)
	invented := 0
	for trial := range trials {
		times := heartbeat(r, 30+90*r.Float64(), []float64{0, 0.001, 0.01, 0.04, 0.08}[trial%5], 0)
		invented += min(1, len(periodOf(t, times, 10, 600).starts)-1)
	}
	assert.LessOrEqual(t, invented, trials/100)

	for name, times := range map[string][]float64{
		"rounded to a coarse tick": testkit.Fill(400, func(i int) float64 { return 5 * math.Round(60.1*float64(i)/5) }),
		"rounded, and long":        testkit.Fill(9000, func(i int) float64 { return 20 * math.Round(3.03*float64(i)) }),
		"a slow wobble":            testkit.Fill(400, func(i int) float64 { return 60*float64(i) + math.Sin(float64(i)/40) + 0.5*r.NormFloat64() }),
		"hourly, then two-hourly": testkit.Fill(400, func(i int) float64 {
			return 60 * float64(i+max(0, i-50)+i/250)
		}),
	} {
		assert.Len(t, periodOf(t, times, 10, 600).starts, 1, name)
	}
}

func TestExactTimesWithARestart(t *testing.T) {
	times := testkit.Fill(40, func(i int) float64 { return float64(60*i + 80*(i/20)) })
	got := periodOf(t, times, 10, 600)
	assert.Equal(t, line{Period: 60}, got.line)
	assert.Equal(t, [][]float64{{0, 1280}, {0, 20}}, [][]float64{got.starts, got.phases})

	// A restart just after a beat still gets a new index.
	times = testkit.Fill(40, func(i int) float64 { return float64(60*i - 47*(i/20)) })
	got = periodOf(t, times, 10, 600)
	requireConsistent(t, times, got)
	assert.Equal(t, []float64{0, -47}, got.phases)
}

func TestALongSeriesWithManyRestarts(t *testing.T) {
	r := testkit.Seeded(10)
	times := heartbeat(r, 60, 0.005, 3000)
	got := periodOf(t, times, 1, 3600)
	assert.InDelta(t, 60, got.Period, 1e-3)
	assert.InDelta(t, 3001, len(got.starts), 5)
}

// A few noisy events are the easiest to explain by a restart, so this is what tests its penalty.
func TestShortNoisySeriesGetNoRestart(t *testing.T) {
	r := testkit.Seeded(11)
	invented := 0
	for range trials {
		times := heartbeat(r, 30+90*r.Float64(), 0.06, 0)[:12]
		invented += min(1, len(periodOf(t, times, 10, 600).starts)-1)
	}
	assert.LessOrEqual(t, invented, trials/100)
}

// longHeartbeat returns count sorted times in milliseconds, with restarts at random places and 2% of strays.
func longHeartbeat(r *rand.Rand, count, restarts int, jitter, missed float64) []float64 {
	const period = 60_000
	const shortestRun = 12
	jumps := map[int]bool{}
	for len(jumps) < restarts {
		jumps[shortestRun*(1+r.IntN(count/shortestRun-1))] = true
	}
	beat := 1.7e12
	times := testkit.Fill(count, func(i int) float64 {
		for beat += period; r.Float64() < missed; {
			beat += period
		}
		if jumps[i] {
			beat += period * (0.15 + 0.7*r.Float64())
		}
		if r.IntN(50) == 0 {
			return math.Round(beat + period*(r.Float64()-0.5))
		}
		return math.Round(beat + jitter*period*r.NormFloat64())
	})
	slices.Sort(times)
	return times
}

func TestRestartsAreFoundInASeriesOfAnyLength(t *testing.T) {
	if testing.Short() {
		t.Skip("the largest sizes are slow")
	}
	r := testkit.Seeded(15)
	for _, size := range []struct{ events, trials int }{{100, 48}, {2000, 24}, {10_000, 12}, {100_000, 4}} {
		for trial := range size.trials {
			restarts := trial % 4
			times := longHeartbeat(r, size.events, restarts, []float64{0.001, 0, 0.015}[trial%3], []float64{0, 0.5}[trial/4%2])
			got := periodOf(t, times, 1e4, 6e5)
			require.InDelta(t, 60_000, got.Period, 30, "%d events, trial %d", size.events, trial)
			require.Len(t, got.starts, restarts+1, "%d events, trial %d", size.events, trial)
		}
	}
}

func TestATickThatOftenSeparatesEventsIsThePeriod(t *testing.T) {
	// These could also be read as runs of period 2, each a tick later than the last.
	var times []float64
	for run, length := range []int{6, 20, 5, 14, 6, 19} {
		for range length {
			times = append(times, float64(2*len(times)-run))
		}
	}
	got := periodOf(t, times, 0.5, 10)
	assert.Equal(t, line{Period: 1}, got.line)
	assert.Len(t, got.starts, 1)
}
