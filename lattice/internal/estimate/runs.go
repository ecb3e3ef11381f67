package estimate

// This file fits events whose phase jumps, as a heartbeat's does when it restarts. A run is the events
// between two jumps. All runs share one period and one jitter, and each has a phase of its own.
//
// The period starts as a guess from intervals.go. One pass over the events then finds the likeliest
// jumps (jumps.go), and least squares refines the period within the runs. The two steps are taken twice.

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

const (
	minRunEvents = 3
	// strayPenalty is the log-likelihood that it costs to call an event a stray.
	strayPenalty = 4
	// minJump, in standard deviations of the jitter, keeps a wandering phase from passing for restarts.
	minJump = 3
	// basePenalty is the log-likelihood that it costs to say that the phase jumps at all.
	basePenalty = 3
	// maxInlierGain keeps the limit on an inlier's error within about fourteen standard deviations.
	maxInlierGain = 100
	// A jump is certain only if the period would have to be out by this many standard errors to explain it.
	certainErrors = 6
)

// run is consecutive events that share a phase.
type run struct {
	first int // the position of its first event
	phase float64
	// These two describe its inliers. Indices are counted from the phase.
	inliers, meanIndex float64
	// indexShift is what the final result subtracts from its indices.
	indexShift float64
}

// runsFit is a fit with several phases. The phase of the embedded fit counts only if there is one run.
type runsFit struct {
	fit
	runs    []run
	isExact bool // whether every event is an inlier, with no error

	// previous[i] is the run before one that starts at event i, or has a first of −1.
	previous  []link
	intervals []float64
}

func (f *runsFit) init(size int, a *arena.Arena) {
	f.runs = arena.Take[run](a, size/2+1)
	f.previous = arena.Take[link](a, size)
	f.intervals = arena.Take[float64](a, maxIntervals)
}

// restartPenalty is the log-likelihood that it costs to say that the phase jumps, and where.
func (s *series) restartPenalty() float64 { return logarithm(float64(len(s.times))) + basePenalty }

// leastJitter is the jitter to assume for exact times.
func (s *series) leastJitter(period float64) float64 {
	return s.tickAllowance(period) + float64(minJitter*s.minPeriod)
}

// fitRuns reports whether the events can be read as two or more runs. If so, f is that reading.
func (s *series) fitRuns(f *runsFit) bool {
	f.fit = s.guessFromIntervals(f.intervals)
	if f.period == 0 || !s.findRuns(f) {
		return false
	}
	if s.passOverStrays(f) && !s.findRuns(f) {
		return false
	}
	return len(f.runs) > 1 && f.logLikelihood > significant
}

// findRuns finds and fits the runs, starting from f's period and jitter. It gives up if it finds no jump.
func (s *series) findRuns(f *runsFit) bool {
	for range 2 {
		s.findJumps(f)
		if len(f.runs) < 2 {
			return false
		}
		// A tracked phase is right only near the end of its run. Far from there a slightly wrong period makes every event
		// a stray. So the fit starts with the last few events of each run, and takes in more as the period improves.
		for window := 2 * phaseMemory; window < s.longestRun(f.runs); window *= 2 {
			s.refitRuns(f, window)
		}
		for count := 0; count != len(f.runs); {
			count = len(f.runs)
			s.refitRuns(f, len(s.times))
			s.refitRuns(f, len(s.times))
			f.mergeRuns()
		}
	}
	return true
}

// eventsOf returns the events of run r.
func (s *series) eventsOf(runs []run, r int) []float64 {
	if r+1 < len(runs) {
		return s.times[runs[r].first:runs[r+1].first]
	}
	return s.times[runs[r].first:]
}

func (s *series) longestRun(runs []run) (events int) {
	for r := range runs {
		events = max(events, len(s.eventsOf(runs, r)))
	}
	return events
}

// refitRuns moves f to the least squares lines through its inliers, and computes its log-likelihood. It looks
// only at the last window events of each run.
func (s *series) refitRuns(f *runsFit, window int) {
	limit := f.sigma * math.Sqrt(2*floats.Clamp(logDensity(f.sigma, f.period)+strayPenalty, 1, maxInlierGain))
	f.lastInlierBin = binOf(limit / f.period)
	var pooled moments
	var total float64
	penalty := float64(float64(len(f.runs)-1) * s.restartPenalty())
	for r := range f.runs {
		own := &f.runs[r]
		events := s.eventsOf(f.runs, r)
		events = events[max(0, len(events)-window):]
		total += float64(len(events))
		m := f.momentsOf(events, own.phase, 0)
		own.inliers = m.beats
		if m.inliers == 0 {
			continue
		}
		own.meanIndex = m.indices / m.inliers
		offset := m.errs / m.inliers
		own.phase += float64(offset * f.period)
		pooled.inliers += m.inliers
		pooled.beats += m.beats
		pooled.indexSquares += m.indexSquares - float64(own.meanIndex*m.indices)
		pooled.covariance += m.covariance - float64(own.meanIndex*m.errs)
		pooled.squares += m.squares - float64(offset*m.errs)
		penalty += float64(logarithm(m.inliers) / 2)
	}
	freedom := pooled.beats - float64(len(f.runs)+1)
	areTwoThirdsInliers := 3*pooled.inliers >= 2*total
	if freedom < 1 || pooled.indexSquares < 1 || !areTwoThirdsInliers {
		f.logLikelihood = -math.MaxFloat64
		return
	}
	slopeChange := pooled.covariance / pooled.indexSquares
	period := s.inRange(f.period + float64(f.period*slopeChange))
	for r := range f.runs {
		f.runs[r].phase -= float64((period - f.period) * f.runs[r].meanIndex)
	}
	variance := floats.Clamp(pooled.squares-float64(slopeChange*pooled.covariance), 0, total) / (pooled.inliers - pooled.beats + freedom)
	sigma := math.Sqrt(variance) * period
	f.period = period
	f.sigma = floats.Clamp(sigma, s.leastJitter(period), period)
	f.isExact = pooled.inliers == total && sigma < minJitter*period
	f.indexSpread = math.Sqrt(pooled.indexSquares)

	// Times that are rounded to a tick repeat one error for a while, and then slip. That must not pass for restarts.
	sigma = floats.Clamp(sigma, s.tickNoise()+float64(minJitter*s.minPeriod), period)
	f.logLikelihood = float64(freedom*(logDensity(sigma, period)-0.5)) - outlierPenalty(total, pooled.inliers) - logarithm(f.indexSpread) - penalty
}

// jump returns by how much the phase changes from run a to run b, and the number of beats between their middles.
func (f *runsFit) jump(a, b *run) (size, beats float64) {
	index, err := f.locate(b.phase, a.phase)
	return math.Abs(err), index + b.meanIndex - a.meanIndex
}

// mergeRuns joins each run to the one before, if it has too few events or its phase hardly differs.
func (f *runsFit) mergeRuns() {
	kept := 0
	for r := 1; r < len(f.runs); r++ {
		last := &f.runs[kept]
		next := &f.runs[r]
		size, _ := f.jump(last, next)
		if last.inliers >= minRunEvents && next.inliers >= minRunEvents && size > minJump*f.sigma {
			kept++
			f.runs[kept] = *next
		} else if next.inliers > last.inliers {
			next.first = last.first
			*last = *next
		}
	}
	f.runs = f.runs[:kept+1]
}

// hasCertainJump reports whether some jump is too large for rounding to a tick, or any nearby period, to explain.
func (f *runsFit) hasCertainJump(tick float64) bool {
	for r := 1; r < len(f.runs); r++ {
		size, beats := f.jump(&f.runs[r-1], &f.runs[r])
		if size > tick+float64(f.sigma*(minJump+certainErrors*beats/f.indexSpread)) {
			return true
		}
	}
	return false
}
