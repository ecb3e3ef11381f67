package estimate

// This file fits events whose phase jumps, as a heartbeat's does when it restarts. A run is the events
// between two jumps. All runs share one period and one jitter, and each has a phase of its own.
//
// The period starts as a guess from intervals.go. One pass over the events then finds the likeliest
// jumps, and least squares refines the period within the runs. The two steps are taken twice.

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
	// beamWidth is how many possible starts of the current run are followed at once.
	beamWidth = 6
	// phaseMemory is about how many events a tracked phase averages, so that it follows a slightly wrong period.
	phaseMemory = 32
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

// runsFit is a fit with several phases. The phase of the embedded fit is only a working value.
type runsFit struct {
	fit
	runs    []run
	isExact bool // whether every event is an inlier, with no error

	// previous[i] is the run before one that starts at event i, or has a first of −1.
	previous  []link
	intervals []float64
}

type link struct {
	first int
	phase float64
}

func (f *runsFit) init(size int, a *arena.Arena) {
	f.runs = arena.Take[run](a, size/2+1)
	f.previous = arena.Take[link](a, size)
	f.intervals = arena.Take[float64](a, maxIntervals)
}

// restartPenalty is the log-likelihood that it costs to say that the phase jumps, and where.
func (s *series) restartPenalty() float64 { return logarithm(float64(len(s.times))) + 3 }

// leastJitter is the jitter to assume for exact times. Being one tick out then makes no stray, if a tick is small beside the period.
func (s *series) leastJitter(period float64) float64 {
	return floats.Clamp(s.tick/2, 0, period/100) + float64(minJitter*s.minPeriod)
}

// fitRuns reports whether the events can be read as two or more runs. If so, f is that reading.
func (s *series) fitRuns(f *runsFit) bool {
	if f.fit = s.guessFromIntervals(f.intervals); f.period == 0 {
		return false
	}
	for range 2 {
		if s.findJumps(f); len(f.runs) < 2 {
			return false
		}
		for count := 0; count != len(f.runs); {
			count = len(f.runs)
			s.refitRuns(f)
			s.refitRuns(f)
			f.mergeRuns()
		}
	}
	return len(f.runs) > 1 && f.logLikelihood > significant
}

// track is one reading of the events so far: its latest run, and its log-likelihood.
type track struct {
	link
	inliers, latest, score float64
}

// findJumps sets f.runs to the likeliest runs for f's period and jitter. It is the Viterbi algorithm, with
// the start of the current run as its state, and with only the best few states kept.
func (s *series) findJumps(f *runsFit) {
	var tracks [beamWidth]track
	gain := logDensity(f.sigma, f.period)
	penalty := s.restartPenalty()
	for i := range tracks {
		tracks[i].score = -math.MaxFloat64
	}
	best := &tracks[0]
	for i, t := range s.times {
		// A run that starts here follows the best reading so far, or else only strays.
		started := track{link{i, t}, 1, t, best.score - penalty}
		f.previous[i] = best.link
		if allStrays := float64(-strayPenalty * i); allStrays > started.score {
			started.score = allStrays
			f.previous[i].first = -1
		}
		worst := &tracks[0]
		for j := range tracks {
			if f.extend(&tracks[j], t, gain); tracks[j].score < worst.score {
				worst = &tracks[j]
			}
		}
		*worst = started
		for j := range tracks {
			if tracks[j].score > best.score {
				best = &tracks[j]
			}
		}
	}

	count := 0
	for l := best.link; l.first >= 0; l = f.previous[l.first] {
		count++
	}
	// So many runs would have one event each, which is no period at all.
	if count > cap(f.runs) {
		count = 0
	}
	f.runs = f.runs[:count]
	for l := best.link; count > 0; l = f.previous[l.first] {
		count--
		f.runs[count].first = l.first * min(count, 1)
		f.runs[count].phase = l.phase
	}
}

// extend adds the event at time t to a track, as an inlier or as a stray.
func (f *runsFit) extend(tr *track, t, gain float64) {
	f.phase = tr.phase
	index, err := f.locate(t)
	// The phase is itself an average of jittered events, which adds to the variance.
	score := gain - err*err*tr.inliers/(2*f.sigma*f.sigma*(tr.inliers+1))
	if score < -strayPenalty {
		tr.score -= strayPenalty
		return
	}
	// Events on the same beat count as one, as in fit.go.
	if 2*(t-tr.latest) > f.period {
		tr.score += score
	}
	tr.inliers = floats.Clamp(tr.inliers+1, 0, phaseMemory)
	tr.phase += float64(index*f.period) + err/tr.inliers
	tr.latest = t
}

// eventsOf returns the events of run r.
func (s *series) eventsOf(runs []run, r int) []float64 {
	if r+1 < len(runs) {
		return s.times[runs[r].first:runs[r+1].first]
	}
	return s.times[runs[r].first:]
}

// refitRuns moves f to the least squares lines through its inliers, and computes its log-likelihood.
func (s *series) refitRuns(f *runsFit) {
	limit := f.sigma * math.Sqrt(2*floats.Clamp(logDensity(f.sigma, f.period)+strayPenalty, 1, 100))
	f.lastInlierBin = binOf(limit / f.period)
	var pooled moments
	penalty := float64(float64(len(f.runs)-1) * s.restartPenalty())
	for r := range f.runs {
		own := &f.runs[r]
		f.phase = own.phase
		m := f.momentsOf(s.eventsOf(f.runs, r), 0)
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
	total := float64(len(s.times))
	freedom := pooled.beats - float64(len(f.runs)+1)
	if freedom < 1 || pooled.indexSquares < 1 || 3*pooled.inliers < 2*total {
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
	f.phase = a.phase
	index, err := f.locate(b.phase)
	return math.Abs(err), index + b.meanIndex - a.meanIndex
}

// mergeRuns joins each run to the one before, if it has too few events or its phase hardly differs.
func (f *runsFit) mergeRuns() {
	kept := 0
	for r := 1; r < len(f.runs); r++ {
		last := &f.runs[kept]
		next := &f.runs[r]
		if size, _ := f.jump(last, next); min(int(last.inliers), int(next.inliers)) >= minRunEvents && size > minJump*f.sigma {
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
		if size, beats := f.jump(&f.runs[r-1], &f.runs[r]); size > tick+float64(f.sigma*(minJump+6*beats/f.indexSpread)) {
			return true
		}
	}
	return false
}
