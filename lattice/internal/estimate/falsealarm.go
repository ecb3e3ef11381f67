package estimate

// This file bounds the chance that times with no period would fit as well as a fit does.
//
// An event is a unit vector, whose angle is its error as a share of the period. The events of one beat count as one, at
// the angle of their sum, or a burst would pass for many hits. With no period, those angles are uniform. Two tests look
// for their gathering: Rayleigh's, which suits wide jitter, and one of the largest error, which suits few events.

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

// DefaultMaxFalseAlarm is the greatest chance at which a fit is accepted, unless the caller gives another.
const DefaultMaxFalseAlarm = 0.05

const (
	// The test of the largest error may leave out one beat in this many.
	beatsPerStray = 3
	// leastError, in half periods, keeps the logarithm of an exact fit finite.
	leastError = 0x1p-52
)

// falseAlarm returns that chance. scratch is at least as long as the times.
func (s *series) falseAlarm(f *runsFit, scratch []float64) float64 {
	errs, resultant := s.beatErrors(f, scratch)
	beats := float64(len(errs))
	restarts := float64(len(f.runs) - 1)
	frequencies := floats.Clamp(spanOf(s.times)*(1/s.minPeriod-1/s.maxPeriod), 1, math.MaxFloat64)
	// The chance is doubled, since the lesser of two bounds is taken.
	logTrials := logarithm(2 * frequencies)
	logRestarts := float64(restarts * logarithm(beats))

	z := resultant / beats
	least := float64(logarithm(z+1)/2) - z + (logRestarts + logRestarts)
	// The errors of a long series are slow to sort, and its chance may be 0 already.
	if logTrials+least > logOfZero {
		least = floats.Clamp(logChanceOfErrors(errs, restarts)+logRestarts, -math.MaxFloat64, least)
	}
	return exponential(floats.Clamp(logTrials+least, logOfZero, 0))
}

// beatErrors returns the size of each beat's error in half periods, and the squared length of the sum of their unit vectors.
func (s *series) beatErrors(f *runsFit, scratch []float64) (errs []float64, resultant float64) {
	count := 0
	var allX float64
	var allY float64
	for r := range f.runs {
		phase := f.runs[r].phase
		events := s.eventsOf(f.runs, r)
		var x float64
		var y float64
		for i, t := range events {
			index, err := f.locate(t, phase)
			cos, sin := unitVector(err / f.period)
			x += cos
			y += sin
			if i+1 < len(events) && f.index(events[i+1], phase) == index {
				continue
			}
			scratch[count] = 1
			if length := math.Sqrt(float64(x*x) + float64(y*y)); length > 0 {
				allX += x / length
				allY += y / length
				scratch[count] = halfTurnsTo(x/length, y/length)
			}
			count++
			x = 0
			y = 0
		}
	}
	return scratch[:count], float64(allX*allX) + float64(allY*allY)
}

// logChanceOfErrors bounds the chance, at one frequency, that all but a few beats lie as near as they do. It sorts errs.
func logChanceOfErrors(errs []float64, restarts float64) (least float64) {
	heapSort(errs)
	beats := float64(len(errs))
	for left := 0; left <= len(errs)/beatsPerStray; left++ {
		strays := float64(left)
		// The period and each run's phase can be chosen to fit one beat.
		free := beats - strays - 2 - restarts
		largest := floats.Clamp(errs[len(errs)-1-left], leastError, 1)
		chance := logarithm((beats-strays)*(strays+1)) + logChoose(beats, strays) + float64(free*logarithm(largest))
		least = floats.Clamp(chance, -math.MaxFloat64, least)
	}
	return least
}
