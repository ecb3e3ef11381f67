package estimate

// This file is the outline of the period's estimator. It sets aside times that are far from the rest, and
// reads the others in two ways: with one phase (parts.go, peaks.go and fit.go), and with restarts (runs.go).
// multiples.go then checks that a few strays have not divided the period, and falsealarm.go says how likely the fit is to be chance.

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

const (
	// These limit the span of the times, in units of minPeriod. maxCycles is for the times that are searched.
	// maxStrayCycles is for all of them, and keeps phase + index·period accurate.
	maxCycles      = 1e9
	maxStrayCycles = 1 << 46
	// A time is far from the rest only if it is at least farCycles of minPeriod away.
	farCycles = 1e5
	// restartsGain is the log-likelihood by which restarts must beat a single phase.
	restartsGain = 4
	// A long series is clearly periodic if each event adds this much to the log-likelihood.
	clearGainPerEvent = 0.5

	// A period of at most tickPeriod ticks is the tick, and jitter of at most tickJitter times its noise may be that noise.
	tickPeriod = 1.001
	tickJitter = 1.1
	// A tick is large if a period has at most this many.
	largeTicksPerPeriod = 16
	// The tick is a real period if more than one event in this many is a tick after the one before.
	eventsPerTickInterval = 16
)

// PeriodResult is what [Period] finds, besides its lists.
type PeriodResult struct{ Period, Jitter, OutlierCount, RunCount, FalseAlarm float64 }

// PeriodLists are where [Period] writes its lists. Each is as long as the times.
type PeriodLists struct {
	Indices  []float64 // may be the times
	Outliers []float64
	Runs     []float64 // a start and a phase for each run
}

// series is the events, other than far strays. Their times are sorted, and measured from the earliest.
type series struct {
	times                []float64
	origin               float64 // the earliest time
	minPeriod, maxPeriod float64
	tick                 float64 // every time is a multiple of it, unless it is 0
	bins                 *errorBins
}

// Period finds the period of the events.
func Period(found *PeriodResult, lists *PeriodLists, times []float64, minPeriod, maxPeriod float64, a *arena.Arena) fault.Fault {
	if !engine.ValidScale(minPeriod) || !engine.ValidScale(maxPeriod) || minPeriod > maxPeriod {
		return fault.Fault{Cause: fault.Argument}
	}
	if f := floats.Check(times, 1, engine.MaxScale); f.Failed() {
		return f
	}
	sorted := arena.Take[float64](a, len(times))
	relative := arena.Take[float64](a, len(times))
	bins := arena.Take[errorBins](a, 1)
	var best runsFit
	best.init(len(times), a)
	if !reserveSearch(len(times), a) {
		return fault.Fault{Cause: fault.Memory}
	}
	copy(sorted, times)
	heapSort(sorted)
	near := withoutFarStrays(sorted, minPeriod)
	if spanOf(near) < minPeriod/2 {
		return fault.Fault{Cause: fault.Span}
	}
	if spanOf(near) > maxCycles*minPeriod || spanOf(sorted) > maxStrayCycles*minPeriod {
		return fault.Fault{Cause: fault.Overflow}
	}

	s := series{times: relative[:len(near)], origin: near[0], minPeriod: minPeriod, maxPeriod: maxPeriod, bins: &bins[0]}
	for i, t := range near {
		s.times[i] = t - s.origin
	}
	s.tick = decimalTick(s.times, math.Abs(near[0])+math.Abs(near[len(near)-1]))
	if f := s.chooseReading(&best, a); f.Failed() {
		return f
	}
	firstPhase := best.runs[0].phase
	if best.index(0, firstPhase) == best.index(spanOf(near), firstPhase) {
		return fault.Fault{Cause: fault.Span}
	}
	s.writeRuns(lists.Runs, &best, near, sorted[0])
	s.writeEvents(found, lists, &best, times)
	// The sorted times have served, so their memory is the scratch.
	found.FalseAlarm = s.falseAlarm(&best, sorted)
	return fault.Fault{}
}

// withoutFarStrays returns the sorted times, less any few at either end that are far from all the rest,
// as a missing time stored as 0 is. Searching that far would be slow, and some period would always fit them.
func withoutFarStrays(sorted []float64, minPeriod float64) []float64 {
	// At most a quarter of the times, with fewer than six different values, can be left out at each end.
	low := 0
	high := len(sorted) - 1
	for range minEventsForOutliers - 1 {
		for first := sorted[low]; low < len(sorted)/4 && sorted[low] == first; {
			low++
		}
		for last := sorted[high]; high > len(sorted)-1-len(sorted)/4 && sorted[high] == last; {
			high--
		}
	}
	for {
		reach := floats.Clamp(2*(sorted[high]-sorted[low]), farCycles*minPeriod, math.MaxFloat64)
		switch {
		case low > 0 && sorted[low]-sorted[low-1] <= reach:
			low--
		case high < len(sorted)-1 && sorted[high+1]-sorted[high] <= reach:
			high++
		case high-low < 2:
			return sorted
		default:
			return sorted[low : high+1]
		}
	}
}

// chooseReading sets best to the likelier reading of the events: with restarts, or as one run.
func (s *series) chooseReading(best *runsFit, a *arena.Arena) fault.Fault {
	hasRuns := s.fitRuns(best)
	// Searching a long series for a single phase is slow, and is bound to fail after a clear restart.
	isLong := workOf(s.times, s.minPeriod, s.maxPeriod) > quickWork
	isClear := hasRuns && best.logLikelihood > clearGainPerEvent*float64(len(s.times))
	if isLong && isClear && best.hasCertainJump(s.tick) && !s.oftenTicks() {
		return fault.Fault{}
	}
	var single fit
	f := s.fitOnePhase(&single, a)
	switch {
	case hasRuns && f.Cause == fault.TooMuchWork:
		return fault.Fault{}
	case f.Failed():
		return f
	case hasRuns && s.runsBeat(best, &single):
		return fault.Fault{}
	}
	best.fit = single
	s.finishAsOneRun(best)
	if s.passOverStrays(best) {
		best.phase = best.runs[0].phase
		s.finishAsOneRun(best)
	}
	return fault.Fault{}
}

func (s *series) finishAsOneRun(f *runsFit) {
	s.finish(&f.fit)
	f.runs = f.runs[:1]
	f.runs[0].first = 0
	f.runs[0].phase = f.phase
}

// runsBeat reports whether the reading with restarts is better than that with a single phase.
func (s *series) runsBeat(runs *runsFit, single *fit) bool {
	if single.period <= tickPeriod*s.tick && s.oftenTicks() {
		return false
	}
	// Exact runs can also come from rounding to a tick, if the period is not quite a whole number of
	// ticks. One slip of a large tick is likelier a restart, since so few phases may share a divisor by chance.
	mayBeRounded := single.sigma <= tickJitter*s.tickNoise() && (len(runs.runs) > 2 || largeTicksPerPeriod*s.tick < runs.period)
	return runs.isExact && !mayBeRounded || runs.logLikelihood > single.logLikelihood+restartsGain
}

// oftenTicks reports whether many events are one tick apart. The tick is then a real period, and fits perfectly.
func (s *series) oftenTicks() bool {
	count := 0
	for i, t := range s.times[1:] {
		if 2*math.Abs(t-s.times[i]-s.tick) < s.tick {
			count++
		}
	}
	return eventsPerTickInterval*count > len(s.times)
}

// writeRuns writes each run's start and phase. The earliest time gets index 0, and indices rise from run to run.
func (s *series) writeRuns(list []float64, f *runsFit, near []float64, earliest float64) {
	for r := range f.runs {
		own := &f.runs[r]
		start := earliest
		firstIndex := 0.0
		if r > 0 {
			before := &f.runs[r-1]
			start = near[own.first]
			nextFree := f.index(s.times[own.first-1], before.phase) + 1
			firstIndex = floats.Clamp(f.index(s.times[own.first], before.phase), nextFree, math.MaxFloat64) - before.indexShift
		}
		own.indexShift = f.index(start-s.origin, own.phase) - firstIndex
		list[2*r] = start
		list[2*r+1] = s.origin + (own.phase + float64(own.indexShift*f.period))
	}
}

// runAt returns the last run that starts by time t, given a start and a phase for each.
func runAt(list []float64, t float64) int {
	low := 0
	high := len(list) / 2
	for high-low > 1 {
		middle := (low + high) / 2
		if list[2*middle] <= t {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// writeEvents writes each event's index, and the outliers. The runs must have been written.
func (s *series) writeEvents(found *PeriodResult, lists *PeriodLists, f *runsFit, times []float64) {
	count := 0
	squares := 0.0
	for i, t := range times {
		own := &f.runs[runAt(lists.Runs[:2*len(f.runs)], t)]
		t -= s.origin
		index, err := f.locate(t, own.phase)
		lists.Indices[i] = index - own.indexShift
		if t >= 0 && t <= spanOf(s.times) && f.isInlier(err) {
			squares += float64(err * err)
		} else {
			lists.Outliers[count] = float64(i)
			count++
		}
	}
	found.Period = f.period
	found.Jitter = math.Sqrt(squares / float64(len(times)-count))
	found.OutlierCount = float64(count)
	found.RunCount = float64(len(f.runs))
}

// decimalTick returns the greatest common divisor of the times if they have at most six decimals, and
// otherwise 0. The times are differences of numbers as large as magnitude, which limits their precision.
func decimalTick(times []float64, magnitude float64) float64 {
	const (
		maxScale = 1e6
		// Below maxScaled, the rounding error of a scaled time is far less than 1.
		maxScaled     = 0x1p46
		roundingError = 0x1p-51
	)
scales:
	for scale := 1.0; scale <= maxScale && magnitude*scale < maxScaled; scale *= 10 {
		var divisor int64
		for _, t := range times {
			scaled := float64(t * scale)
			whole := math.RoundToEven(scaled)
			if math.Abs(scaled-whole) > magnitude*scale*roundingError {
				continue scales
			}
			for rest := int64(whole); rest != 0; {
				divisor, rest = rest, divisor%rest
			}
		}
		return float64(divisor) / scale
	}
	return 0
}

func (s *series) inRange(period float64) float64 {
	return floats.Clamp(period, s.minPeriod, s.maxPeriod)
}

func spanOf(times []float64) float64 { return times[len(times)-1] - times[0] }
