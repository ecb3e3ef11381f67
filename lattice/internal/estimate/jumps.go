package estimate

// This file finds where the phase jumps, given the period and the jitter.

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

const (
	// beamWidth is how many possible starts of the current run are followed at once.
	beamWidth = 6
	// phaseMemory is about how many events a tracked phase averages, so that it follows a slightly wrong period.
	phaseMemory = 32
)

// link is a run, as the position of its first event and its phase at its last.
type link struct {
	first int
	phase float64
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
			f.extend(&tracks[j], t, gain)
			if tracks[j].score < worst.score {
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
	f.traceBack(best.link)
}

// traceBack sets f.runs to the run last, and those that came before it.
func (f *runsFit) traceBack(last link) {
	count := 0
	for l := last; l.first >= 0; l = f.previous[l.first] {
		count++
	}
	// So many runs would have one event each, which is no period at all.
	if count > cap(f.runs) {
		count = 0
	}
	f.runs = f.runs[:count]
	for l := last; count > 0; l = f.previous[l.first] {
		count--
		f.runs[count].first = l.first
		f.runs[count].phase = l.phase
	}
	// The first run also has any strays that come before it.
	if len(f.runs) > 0 {
		f.runs[0].first = 0
	}
}

// extend adds the event at time t to a track, as an inlier or as a stray.
func (f *runsFit) extend(tr *track, t, gain float64) {
	index, err := f.locate(t, tr.phase)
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
