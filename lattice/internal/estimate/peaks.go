package estimate

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

// This file searches a grid of frequencies for candidate periods.
//
// At a trial frequency, the indices with the least squared error are a nearest point of A_n*. The
// frequencies at which that error has a local minimum are the peaks. Squared error alone would
// let one outlier choose between a period and its half. So the best few peaks are only
// candidates, and fit.go judges them by their likelihood.

const (
	// cycleStep is the grid's spacing, in cycles over the span of the times. The
	// nearest grid point then misplaces no event by more than 1/8 of a period.
	cycleStep   = 0.25
	maxPeaks    = 48
	maxMultiple = 64
	// A fit costs a dozen passes over the events, so a long series has fewer peaks and tries fewer multiples. These
	// limit each of those times the events, above a least number.
	peakBudget       = 1 << 16
	multipleBudget   = 1 << 18
	minHarmonicPeaks = 4
	minMultiples     = 7
	// trialOverhead is the fixed cost of a trial frequency, in events.
	trialOverhead = 8

	// A clock cannot show a period shorter than two of its ticks. This is two, less a margin for rounding.
	minTicksPerPeriod = 1.999
	// A period within this share of the tick is the tick.
	sameAsTick = 1e-6
	// tieMargin is the log-likelihood by which a later peak must beat an earlier one.
	tieMargin = 0.01
)

// peaks are the trial frequencies with the least squared error, best first.
type peaks struct {
	count, capacity       int
	cycles, squaredErrors [maxPeaks + 1]float64
}

// offer inserts a trial in order. It goes ahead of an earlier one only if it is better by more than
// tolerance. Exact times fit every fraction of their period too, and the longest, tried first, must win.
func (p *peaks) offer(cycles, squaredError, tolerance float64) {
	at := p.count
	for ; at > 0 && squaredError < p.squaredErrors[at-1]-tolerance; at-- {
		p.cycles[at] = p.cycles[at-1]
		p.squaredErrors[at] = p.squaredErrors[at-1]
	}
	p.cycles[at] = cycles
	p.squaredErrors[at] = squaredError
	p.count = min(p.count+1, p.capacity)
}

// grid tries frequencies on some events.
type grid struct {
	decoder              engine.Engine
	events               []float64
	times                []float64 // the events, centred, in units of their span
	middle, span         float64   // of the events
	energy               float64   // Σ times²
	minCycles, maxCycles float64   // the range of frequencies, in cycles over the span
	ys                   []float64
	peaks                peaks
}

func stepsFor(span, minPeriod, maxPeriod float64) float64 {
	return math.Ceil((span/minPeriod-span/maxPeriod)/cycleStep) + 1
}

func workOf(events []float64, minPeriod, maxPeriod float64) float64 {
	return stepsFor(spanOf(events), minPeriod, maxPeriod) * float64(len(events)+trialOverhead)
}

func (g *grid) init(size int, a *arena.Arena) {
	g.decoder.Init(engine.Lattice{Dim: size - 1, M: 1}, engine.Auto, engine.Embedded, 1, a)
	g.times = arena.Take[float64](a, size)
	g.ys = arena.Take[float64](a, g.decoder.Tile*size)
}

// reserveSearch reports whether a has enough memory to search size events, and if not records
// how much that is. Running out later would mean repeating the search.
func reserveSearch(size int, a *arena.Arena) bool {
	var g grid
	probe := *a
	g.init(size, &probe)
	// The decoder for a smaller part can need more, since it has a larger tile.
	const spareBytes = 1 << 16
	arena.Take[byte](&probe, spareBytes)
	if probe.Exhausted() {
		*a = probe
	}
	return !a.Exhausted()
}

// search sets best to the likeliest fit of events. Its period is from shortest to longest, or is
// a multiple or a fraction of such a period. Unless it fails, it leaves a as it was.
func (s *series) search(best *fit, events []float64, shortest, longest float64, a *arena.Arena) fault.Fault {
	var g grid
	probe := *a
	g.init(len(events), &probe)
	if probe.Exhausted() {
		*a = probe
		return fault.Fault{Cause: fault.Memory}
	}
	g.events = events
	g.span = spanOf(events)
	for i, t := range events {
		g.times[i] = (t - events[0]) / g.span
	}
	g.middle = events[0] + float64(floats.SubtractMean(g.times)*g.span)
	g.energy = floats.Dot(g.times, g.times)
	g.minCycles = g.span / s.maxPeriod
	g.maxCycles = g.span / s.minPeriod
	g.peaks.capacity = max(1, min(maxPeaks, peakBudget/len(events)))
	g.scan(g.span/longest, g.span/shortest, int(stepsFor(g.span, shortest, longest)))

	// The peak with the least squared error wins, unless another is likelier by decisiveGain.
	g.lineAt(best, g.peaks.cycles[0], s)
	exact := s.fitAll(best, events) && shortest == s.minPeriod && longest == s.maxPeriod
	// An exact period is the clock's tick. But a part may have skipped beats, so it cannot overrule the whole series.
	if exact && best.period > s.tick && (s.tick == 0 || len(events) == len(s.times)) {
		s.tick = best.period
	}
	s.fitRobustly(best, events, s.tickNoise())
	threshold := best.logLikelihood + decisiveGain
	if exact {
		threshold = floats.Clamp(threshold, significant, math.MaxFloat64)
	} else if len(events) < minEventsForOutliers {
		return fault.Fault{}
	}
	threshold = s.tryPeaks(best, &g, 1, threshold)
	if shortest > s.minPeriod || longest < s.maxPeriod {
		// This narrow range came from a smaller part, whose period may be a multiple of the true one.
		g.findHarmonicPeaks(2 * g.span / (shortest + longest))
		threshold = s.tryPeaks(best, &g, 0, threshold)
	}
	for period := 0.0; period != best.period; {
		period = best.period
		g.findHarmonicPeaks(g.span / period)
		threshold = s.tryPeaks(best, &g, 0, threshold)
	}
	return fault.Fault{}
}

// tryPeaks fits the peaks from number first on. If the likeliest has a log-likelihood above
// threshold, it replaces best. tryPeaks returns the threshold that a later fit must pass.
func (s *series) tryPeaks(best *fit, g *grid, first int, threshold float64) float64 {
	for _, cycles := range g.peaks.cycles[first:g.peaks.count] {
		var rival fit
		g.lineAt(&rival, cycles, s)
		isTick := math.Abs(rival.period-s.tick) <= s.tick*sameAsTick
		if rival.period < minTicksPerPeriod*s.tick && !isTick {
			continue
		}
		s.fitRobustly(&rival, g.events, s.tickNoise())
		if rival.logLikelihood > threshold {
			*best = rival
			threshold = rival.logLikelihood + tieMargin
		}
	}
	return threshold
}

// tolerance returns the difference of squared errors that rounding could cause.
func (g *grid) tolerance() float64 {
	const perEvent = 1e-12
	return float64(float64(len(g.times)) * perEvent)
}

// scan finds the peaks among steps trials, from the longest period to the shortest.
func (g *grid) scan(from, to float64, steps int) {
	size := len(g.times)
	tolerance := g.tolerance()
	cyclesAt := func(step int) float64 { return floats.Clamp(from+float64(float64(step)*cycleStep), 0, to) }
	// A minimum is known to be a peak once the error rises after it.
	lowest := math.MaxFloat64
	lowestAt := -1
	previous := math.MaxFloat64
	for first := 0; first < steps; first += g.decoder.Tile {
		count := min(g.decoder.Tile, steps-first)
		for v := range count {
			floats.Scale(g.ys[v*size:], g.times, cyclesAt(first+v))
		}
		us := g.decoder.NearestIntegral(g.ys[:count*size])
		for v := range count {
			squaredError := g.squaredError(g.ys[v*size:], us[v*size:], cyclesAt(first+v))
			if squaredError < previous-tolerance {
				lowest = squaredError
				lowestAt = first + v
			} else if squaredError > previous+tolerance && lowestAt >= 0 {
				g.peaks.offer(cyclesAt(lowestAt), lowest, tolerance)
				lowestAt = -1
			}
			previous = squaredError
		}
	}
	if lowestAt >= 0 {
		g.peaks.offer(cyclesAt(lowestAt), lowest, tolerance)
	}
}

// findHarmonicPeaks replaces the peaks by the best of a period's multiples, its half and its third.
func (g *grid) findHarmonicPeaks(cycles float64) {
	g.peaks.count = 0
	g.peaks.capacity = max(g.peaks.capacity, minHarmonicPeaks)
	// A long series tries few multiples, since its smaller parts have already tried the others.
	for multiple := min(maxMultiple, minMultiples+multipleBudget/len(g.times)); multiple >= 2; multiple-- {
		g.offerIfInRange(cycles / float64(multiple))
	}
	g.offerIfInRange(2 * cycles)
	g.offerIfInRange(3 * cycles)
}

func (g *grid) offerIfInRange(cycles float64) {
	if cycles >= g.minCycles-cycleStep && cycles <= g.maxCycles+cycleStep {
		g.peaks.offer(cycles, g.squaredError(g.ys, g.indicesAt(cycles), cycles), g.tolerance())
	}
}

func (g *grid) indicesAt(cycles float64) []float64 {
	floats.Scale(g.ys, g.times, cycles)
	return g.decoder.NearestIntegral(g.ys[:len(g.times)])[:len(g.times)]
}

// lineAt sets f to the least squares line through the indices at a trial frequency.
func (g *grid) lineAt(f *fit, cycles float64, s *series) {
	u := g.indicesAt(cycles)
	start := u[0]
	mean := floats.SubtractMean(u) - start
	f.period = s.inRange(g.span / cycles)
	if spread := floats.Dot(u, u); spread > 0 {
		f.period = s.inRange(g.span * floats.Dot(g.times, u) / spread)
	}
	f.phase = g.middle - float64(mean*f.period)
}

// squaredError returns the squared error of the best line through the indices u whose period is in range.
// The error is measured in periods, so half the period has four times as much. An event that repeats
// the previous index adds the error of a random event. Otherwise a long period would win by treating
// a burst as one event.
func (g *grid) squaredError(y, u []float64, cycles float64) float64 {
	y = y[:len(g.times)]
	u = u[:len(g.times)]
	var sum float64
	var squares float64
	var covariance float64
	repeats := 0
	previous := math.MaxFloat64
	for i, t := range g.times {
		z := y[i] - u[i]
		sum += z
		squares += float64(z * z)
		covariance += float64(z * t)
		// This form compiles without a branch, in the loop that takes most of a search.
		repeat := 0
		if u[i] == previous {
			repeat = 1
		}
		repeats += repeat
		previous = u[i]
	}
	slopeChange := floats.Clamp(covariance/g.energy, cycles-g.maxCycles, cycles-g.minCycles)
	slopeTerm := float64(slopeChange * (float64(slopeChange*g.energy) - (covariance + covariance)))
	const inverseUniformVariance = 12
	return squares - sum*sum/float64(len(g.times)) + slopeTerm + float64(repeats)/inverseUniformVariance
}
