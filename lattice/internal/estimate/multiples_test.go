package estimate

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

// taps returns count times in milliseconds, from beats of which a share were missed.
func taps(r *rand.Rand, count int, period, jitter, missed float64) (times []float64) {
	for beat := 0.0; len(times) < count; beat++ {
		if beat == 0 || r.Float64() >= missed {
			times = append(times, math.Round(period*(beat+jitter*r.NormFloat64())))
		}
	}
	return times
}

func TestAStrayDoesNotDivideThePeriod(t *testing.T) {
	got := periodOf(t, []float64{0, 612, 1190, 2415, 2710, 2988, 3605, 4790, 5410, 6005, 7190}, 250, 1500)
	assert.InDelta(t, 600, got.Period, 2)
	assert.Equal(t, []int{4}, got.outliers)
	got = periodOf(t, []float64{0, 1010, 1990, 2330, 3005, 5000, 5990, 7010}, 250, 1500)
	assert.InDelta(t, 1000, got.Period, 2)
	assert.Equal(t, []int{3}, got.outliers)
	// In these the period is at the end of its range, and the stray comes first.
	assert.Equal(t, line{Period: 600, OutlierCount: 1}, periodOf(t, append(every(600, 10), 300), 250, 600).line)
	assert.Equal(t, line{Period: 600, Phase: -600, OutlierCount: 1}, periodOf(t, append(every(600, 10), -400), 150, 1500).line)

	r := testkit.Seeded(12)
	for _, c := range []struct {
		events, leastRight int
		missed             float64
	}{{7, 90, 0.25}, {10, 95, 0}, {10, 95, 0.6}, {20, 99, 0.25}, {1000, 100, 0.25}} {
		trials := min(100, 5000/c.events)
		for _, fraction := range []float64{1.0 / 2, 1.0 / 3, 3.0 / 4} {
			right := 0
			for trial := range trials {
				period := 12 * float64(50+r.IntN(50))
				jitter := []float64{0, 0.002, 0.02}[trial%3]
				times := taps(r, c.events, period, jitter, c.missed)
				beat := math.Floor(r.Float64() * spanOf(times) / period)
				times = append(times, math.Round(period*(beat+fraction+jitter*r.NormFloat64())))
				if math.Abs(periodOf(t, times, 140, 1500).Period/period-1) < 0.02 {
					right++
				}
			}
			assert.GreaterOrEqual(t, 100*right, c.leastRight*trials, "%+v, a stray at %v", c, fraction)
		}
	}
}

func TestUpToThreeStraysArePassedOver(t *testing.T) {
	withStrays := func(count int) []float64 {
		return append(every(600, 20), testkit.Fill(count, func(i int) float64 { return 300 + 1800*float64(i) })...)
	}
	assert.Equal(t, line{Period: 600, OutlierCount: 3}, periodOf(t, withStrays(3), 250, 1500).line)
	assert.Equal(t, line{Period: 300}, periodOf(t, withStrays(4), 250, 1500).line)
	assert.Equal(t, line{Period: 300}, periodOf(t, withStrays(1), 250, 500).line, "600 is out of range")
}

func TestAStrayDoesNotDivideThePeriodOfRuns(t *testing.T) {
	r := testkit.Seeded(13)
	times := testkit.Fill(16, func(i int) float64 { return 600*float64(i) + 130*float64(i/8) + 0.01*r.NormFloat64() })
	times = append(times, 1500)
	slices.Sort(times)
	got := periodOf(t, times, 250, 1500)
	assert.InDelta(t, 600, got.Period, 0.1)
	assert.Len(t, got.starts, 2)
	assert.Equal(t, []int{3}, got.outliers)
}

func TestFewEventsWithManyMissedKeepTheirPeriod(t *testing.T) {
	r := testkit.Seeded(14)
	for events, leastRight := range []int{8: 192, 9: 190, 12: 199} {
		right := 0
		for trial := 0; leastRight > 0 && trial < 200; trial++ {
			if math.Abs(periodOf(t, taps(r, events, 600, 0.015, 0.7), 250, 3000).Period-600) < 12 {
				right++
			}
		}
		assert.GreaterOrEqual(t, right, leastRight, "%d events", events)
	}
}
