package estimate

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

// fitOf gives a refusal a false alarm of 1.
func fitOf(times []float64, least, most float64) (result PeriodResult) {
	size := len(times)
	lists := PeriodLists{make([]float64, size), make([]float64, size), make([]float64, size)}
	a := new(arena.Arena)
	f := fault.Fault{Cause: fault.Memory}
	for f.Cause == fault.Memory {
		a = testkit.Arena(a.Used())
		f = Period(&result, &lists, times, least, most, a)
	}
	if f.Failed() {
		result.FalseAlarm = 1
	}
	return result
}

func withGaps(count int, gap func(i int) float64) []float64 {
	now := 0.0
	return testkit.Fill(count, func(i int) float64 {
		now += gap(i)
		return now
	})
}

func bursts(r *rand.Rand, count, size int, width float64) []float64 {
	starts := testkit.Uniform(r, count/size+1, 1.5*float64(count))
	return testkit.Fill(count, func(i int) float64 { return starts[i/size] + width*r.NormFloat64() })
}

func trialsFor(count int) int {
	return min(400, 20_000/count)
}

func TestTimesWithNoPeriodAreSeldomAccepted(t *testing.T) {
	for name, draw := range map[string]func(r *rand.Rand, count int) []float64{
		"even":         func(r *rand.Rand, count int) []float64 { return testkit.Uniform(r, count, 1.5*float64(count)) },
		"dense":        func(r *rand.Rand, count int) []float64 { return testkit.Uniform(r, count, 2+0.05*float64(count)) },
		"tight bursts": func(r *rand.Rand, count int) []float64 { return bursts(r, count, 3, 0.01) },
		"wide bursts":  func(r *rand.Rand, count int) []float64 { return bursts(r, count, 6, 0.2) },
		"lognormal": func(r *rand.Rand, count int) []float64 {
			return withGaps(count, func(int) float64 { return 0.3 * math.Exp(2*r.NormFloat64()) })
		},
		"Pareto": func(r *rand.Rand, count int) []float64 {
			return withGaps(count, func(int) float64 { return 0.1 * math.Pow(1-r.Float64(), -1/1.1) })
		},
		"rounded": func(r *rand.Rand, count int) []float64 {
			return withGaps(count, func(int) float64 { return math.Round(30*r.ExpFloat64()) / 10 })
		},
	} {
		for _, count := range []int{5, 8, 12, 30, 120, 1000} {
			if testing.Short() && count > 8 {
				break
			}
			r := testkit.Seeded(uint64(count))
			trials := trialsFor(count)
			accepted := 0
			for range trials {
				if fitOf(draw(r, count), 0.4, 2).FalseAlarm <= DefaultMaxFalseAlarm {
					accepted++
				}
			}
			assert.LessOrEqual(t, 20*accepted, trials, "%s, %d events", name, count)
		}
	}
}

func TestRightFitsAreAccepted(t *testing.T) {
	r := testkit.Seeded(8)
	for _, c := range []struct {
		count          int
		jitter, missed float64
	}{{4, 0.001, 0}, {6, 0.02, 0}, {6, 0.02, 0.3}, {12, 0.05, 0.3}, {30, 0.1, 0.3}, {100, 0.15, 0}, {100, 0.15, 0.5}} {
		right := 0
		accepted := 0
		for range trialsFor(c.count) {
			period := 0.6 + r.Float64()
			beats := withGaps(c.count, func(int) float64 { return 1 + math.Floor(math.Log(1-r.Float64())/math.Log(c.missed)) })
			got := fitOf(testkit.Fill(c.count, func(i int) float64 { return period * (beats[i] + c.jitter*r.NormFloat64()) }), 0.4, 2)
			if math.Abs(got.Period/period-1) < 0.03 {
				right++
				if got.FalseAlarm <= DefaultMaxFalseAlarm {
					accepted++
				}
			}
		}
		assert.Greater(t, 2*right, trialsFor(c.count), "%+v", c)
		assert.GreaterOrEqual(t, 100*accepted, 95*right, "%+v", c)
	}
}

// Departures have a daily rhythm, but are spread over most of the day.
func TestADailyRhythmIsAccepted(t *testing.T) {
	r := testkit.Seeded(9)
	got := fitOf(testkit.Fill(1500, func(int) float64 { return 24*float64(r.IntN(60)) + 6 + 16*r.Float64() }), 10, 100)
	assert.InDelta(t, 24, got.Period, 0.05)
	assert.Less(t, got.FalseAlarm, 1e-9)
}

func TestTheChanceIsTheLesserBound(t *testing.T) {
	chanceOf := func(times []float64, runs ...run) float64 {
		s := series{times: times, minPeriod: 0.5, maxPeriod: 2}
		return s.falseAlarm(&runsFit{fit: fit{period: 1}, runs: runs}, make([]float64, len(times)))
	}
	// Six beats are within 0.02 half periods, and there are 5.01·1.5 frequencies.
	near := []float64{0, 1.01, 2, 2.99, 4, 5.01}
	assert.InEpsilon(t, 2*7.515*6*math.Pow(0.02, 4), chanceOf(near, run{}), 0.01)
	assert.InEpsilon(t, 2*7.515*6*(0.02*0.02*0.02)*6, chanceOf(near, run{}, run{first: 3}), 0.01, "a restart")
	assert.InEpsilon(t, 2*9.45*6*2*7*math.Pow(0.02, 4), chanceOf(append(near, 6.3), run{}), 0.01, "a stray")
	assert.InEpsilon(t, chanceOf(near, run{}), chanceOf([]float64{0, 1.01, 1.9, 2, 2.1, 2.99, 4, 5.01}, run{}), 1e-6, "a burst")

	// Three beats in five are exact, and the rest are nearly half a period early or late, so Rayleigh's bound is the lesser.
	wide := testkit.Fill(1000, func(i int) float64 { return float64(i) + []float64{0, 0.499, 0, -0.499, 0}[i%5] })
	z := math.Pow(600+400*math.Cos(0.998*math.Pi), 2) / 1000
	rayleigh := 2 * 999 * 1.5 * math.Sqrt(z+1) * math.Exp(-z)
	assert.InEpsilon(t, rayleigh, chanceOf(wide, run{}), 1e-4)
	assert.InEpsilon(t, rayleigh*1000*1000, chanceOf(wide, run{}, run{first: 500}), 1e-4, "a restart")
}

func TestElementaryFunctions(t *testing.T) {
	for x := 0.0; x > logOfZero; x -= 0.37 {
		assert.InEpsilon(t, math.Exp(x), exponential(x), 1e-9)
	}
	assert.Zero(t, exponential(logOfZero))
	for turns := -0.5; turns <= 0.5; turns += 0.003 {
		wantSin, wantCos := math.Sincos(2 * math.Pi * turns)
		cos, sin := unitVector(turns)
		assert.InDeltaSlice(t, []float64{wantCos, wantSin}, []float64{cos, sin}, 1e-9)
		assert.InEpsilon(t, math.Abs(2*turns), halfTurnsTo(wantCos, wantSin), 1e-6)
	}
}
