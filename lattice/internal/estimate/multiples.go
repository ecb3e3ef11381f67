package estimate

// This file undoes a period that a few strays have divided.
//
// fit.go expects a stray anywhere in the period, so one that is exactly midway between two beats is strong evidence
// for half the period. Real strays often do fall there, as a double tap does. What gives them away is the indices: all
// the other events then have even ones. If beats were missed at random, that would seldom happen by chance.

import "math"

const (
	maxDivisor = 8
	// At most maxDividingStrays are passed over, and each needs eventsPerStray other events.
	maxDividingStrays = 3
	eventsPerStray    = 5
	// The logarithm of the chance must be below −(chancePenalty + dividingStrayPenalty for each stray). For one stray
	// that is a chance of 4%, which seven events can pass if few beats are missed.
	chancePenalty        = 0.75
	dividingStrayPenalty = 2.5
)

// residueClass is the beats of a run whose indices have one remainder, modulo some multiple.
type residueClass struct {
	remainder float64
	// These count beats within the span of the run: those that have an inlier, and all of them.
	filled, beats float64
	// These count the same in all the classes together.
	allFilled, allBeats float64
}

// fullestClass returns the class that has the most of a run's inliers.
func (f *fit) fullestClass(events []float64, phase float64, multiple int) (class residueClass) {
	var filled [maxDivisor]float64
	step := float64(multiple)
	first := math.Inf(1)
	last := math.Inf(-1)
	for _, t := range events {
		index, err := f.locate(t, phase)
		if !f.isInlier(err) || index == last {
			continue
		}
		if index < first {
			first = index
		}
		last = index
		filled[int(index-float64(step*math.Floor(index/step)))]++
		class.allFilled++
	}
	if class.allFilled == 0 {
		return class
	}
	for remainder, count := range filled[:multiple] {
		if count > class.filled {
			class.remainder = float64(remainder)
			class.filled = count
		}
	}
	class.beats = math.Floor((last-class.remainder)/step) - math.Ceil((first-class.remainder)/step) + 1
	class.allBeats = last - first + 1
	return class
}

// evidenceFor returns a log-likelihood, which is positive if the true period is likelier that multiple of f's.
func (s *series) evidenceFor(f *runsFit, multiple int) float64 {
	var events float64
	var strays float64
	var logChance float64
	for r := range f.runs {
		c := f.fullestClass(s.eventsOf(f.runs, r), f.runs[r].phase, multiple)
		others := c.allFilled - c.filled
		events += c.filled
		strays += others
		// This is the hypergeometric distribution, for any one of the classes.
		logChance += logChoose(c.beats, c.filled) + logChoose(c.allBeats-c.beats, others) - logChoose(c.allBeats, c.allFilled)
		logChance += logarithm(float64(multiple))
	}
	if strays == 0 || strays > maxDividingStrays || events < eventsPerStray*strays {
		return 0
	}
	return -logChance - chancePenalty - float64(dividingStrayPenalty*strays)
}

// passOverStrays multiplies f's period if only a few strays need the shorter one, and reports whether it did.
// The caller must then fit f again.
func (s *series) passOverStrays(f *runsFit) bool {
	best := 1
	mostEvidence := 0.0
	for multiple := 2; multiple <= maxDivisor && s.mayBePeriod(float64(multiple)*f.period); multiple++ {
		if evidence := s.evidenceFor(f, multiple); evidence > mostEvidence {
			best = multiple
			mostEvidence = evidence
		}
	}
	if best == 1 {
		return false
	}
	for r := range f.runs {
		own := &f.runs[r]
		own.phase += float64(f.fullestClass(s.eventsOf(f.runs, r), own.phase, best).remainder * f.period)
	}
	f.period = s.inRange(float64(best) * f.period)
	// A stray is at least one of the short periods from its beat.
	f.lastInlierBin = binOf(0.5 / float64(best))
	return true
}

// mayBePeriod allows a little over maxPeriod, since a fitted period has some error.
func (s *series) mayBePeriod(period float64) bool {
	const allowance = 1.01
	return period <= allowance*s.maxPeriod
}
