package estimate

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

// This file fits a line through the events, and judges it by its likelihood.
//
// The model is a mixture. An inlier lies on a beat, with normal jitter σ. An outlier lies anywhere in
// the period P. A fit's log-likelihood is measured against times that have no period at all.
// Each event that fits adds about log(P/σ) to it. The fitted phase, the fitted period and the choice
// of outliers each subtract a penalty. So a longer period wins unless it turns many events into outliers.

const (
	minEventsForOutliers = 6
	// These three are log-likelihoods. Times with no period seldom reach significant.
	significant        = 5
	decisiveGain       = 1.5
	anyOutliersPenalty = 1

	// minJitter, as a share of minPeriod, keeps the likelihood of exact times finite.
	minJitter = 1e-6
	// Times are exact if their jitter is below this share of the period.
	exactJitter = 1e-5
	// Being one tick out makes no stray, if half a tick is at most the period over this.
	minPeriodInHalfTicks = 100
	sqrtTwoPi            = 2.5066282746310002

	// A robust fit first takes halvingRounds on the nearer half of the events, and then choosingRounds on the likeliest inliers.
	halvingRounds  = 3
	choosingRounds = 3
)

// fit is a line, time = phase + index·period, and how well it explains some events.
type fit struct {
	period, phase float64
	lastInlierBin int     // errors in higher bins are outliers
	sigma         float64 // the jitter
	indexSpread   float64 // √Σ(index − mean index)²
	logLikelihood float64
}

// index returns the number of the beat nearest to time t, counting from the beat at phase.
func (f *fit) index(t, phase float64) float64 { return math.RoundToEven((t - phase) / f.period) }

// locate returns an event's nearest index, and its distance from that index's time.
func (f *fit) locate(t, phase float64) (index, err float64) {
	index = f.index(t, phase)
	return index, t - float64(index*f.period) - phase
}

func (f *fit) isInlier(err float64) bool { return binOf(err/f.period) <= f.lastInlierBin }

// errorBins is a histogram of the sizes of errors, in periods, with eight bins to an octave.
type errorBins [binCount]struct{ count, squares float64 }

const (
	binCount      = 256
	binsPerOctave = 8
)

// binOf reads a logarithm from the exponent and the first three bits of a float64. An error of ½ is in the last bin.
func binOf(err float64) int {
	const otherBits = 49
	belowHalf := int(math.Float64bits(0.5)>>otherBits) - int(math.Float64bits(math.Abs(err))>>otherBits)
	return max(0, min(binCount-1, binCount-1-belowHalf))
}

// tickNoise is the jitter that rounding times to the clock's tick can hide. A fit assumes at least
// this much, or else the tick itself would always be the perfect period.
func (s *series) tickNoise() float64 { return s.tick / math.Sqrt(12) }

// tickAllowance is the jitter to assume so that being one tick out makes no stray, if a tick is small beside the period.
func (s *series) tickAllowance(period float64) float64 {
	return floats.Clamp(s.tick/2, 0, period/minPeriodInHalfTicks)
}

// fitAll fits f to every event, and reports whether it leaves no error.
func (s *series) fitAll(f *fit, events []float64) (exact bool) {
	f.lastInlierBin = binCount
	s.refit(f, events, 0)
	return f.sigma < exactJitter*f.period
}

// fitRobustly fits f to every event, or to all but some outliers if that is likelier.
// noise is the least jitter to assume.
func (s *series) fitRobustly(f *fit, events []float64, noise float64) {
	f.lastInlierBin = binCount
	s.refit(f, events, noise)
	if len(events) < minEventsForOutliers {
		return
	}
	// Outliers pull the line towards themselves, and so hide each other. The first rounds
	// therefore fit only the half of the events that is nearest to the line.
	trimmed := *f
	for range halvingRounds {
		trimmed.lastInlierBin = s.medianBin(&trimmed, events)
		s.refit(&trimmed, events, noise)
	}
	for range choosingRounds {
		trimmed.lastInlierBin = s.chooseLastInlierBin(&trimmed, events, noise)
		s.refit(&trimmed, events, noise)
	}
	if trimmed.logLikelihood > f.logLikelihood {
		*f = trimmed
	}
}

// finish fits f to the whole series, and decides which events are outliers. The tick no longer counts as
// jitter, except that being one tick out does not make an outlier if a tick is small beside the period.
func (s *series) finish(f *fit) {
	noise := s.tickAllowance(f.period)
	chosen := *f
	s.fitRobustly(f, s.times, noise)
	s.refit(&chosen, s.times, noise)
	if chosen.logLikelihood > f.logLikelihood {
		*f = chosen
	}
	f.lastInlierBin = binCount
	if len(s.times) >= minEventsForOutliers {
		f.lastInlierBin = s.chooseLastInlierBin(f, s.times, noise)
	}
	// The second fit removes the rounding error of the first, so exact times give an exact period.
	s.refit(f, s.times, noise)
	s.refit(f, s.times, noise)
	// Round away any part of the phase that is below the period's precision.
	f.phase = f.phase + f.period - f.period
}

// tallyErrors fills the histogram with the errors of some events.
func (s *series) tallyErrors(f *fit, events []float64) *errorBins {
	clear(s.bins[:])
	for _, t := range events {
		_, err := f.locate(t, f.phase)
		err /= f.period
		bin := &s.bins[binOf(err)]
		bin.count++
		bin.squares += float64(err * err)
	}
	return s.bins
}

// isMajority needs more than half of the events, and for an odd number more than the middle one.
func isMajority(inliers, total float64) bool { return 2*inliers > total+1 }

// medianBin returns the first bin that makes most of the events inliers.
func (s *series) medianBin(f *fit, events []float64) int {
	bins := s.tallyErrors(f, events)
	inliers := 0.0
	for at := range bins {
		inliers += bins[at].count
		if isMajority(inliers, float64(len(events))) {
			return at
		}
	}
	return binCount
}

// chooseLastInlierBin returns the bin above which it is likeliest that errors are outliers.
func (s *series) chooseLastInlierBin(f *fit, events []float64, noise float64) int {
	bins := s.tallyErrors(f, events)
	total := float64(len(events))
	lastInlierBin := binCount
	best := -math.MaxFloat64
	var inliers float64
	var squares float64
	for at := range bins {
		inliers += bins[at].count
		squares += bins[at].squares
		if bins[at].count == 0 || !isMajority(inliers, total) {
			continue
		}
		gain, _ := s.inlierLikelihood(f, inliers, squares, noise)
		if logLikelihood := gain - outlierPenalty(total, inliers); logLikelihood > best {
			lastInlierBin = at
			best = logLikelihood
		}
	}
	// Refitting will move the line, and the inliers' errors may grow. So extend the limit towards the first outlier.
	next := lastInlierBin + 1
	for next < binCount && bins[next].count == 0 {
		next++
	}
	if next >= binCount {
		return binCount
	}
	return max(lastInlierBin, next-1-min((next-lastInlierBin)/2, binsPerOctave))
}

// inlierLikelihood returns the inliers' share of the log-likelihood, and their jitter. squares is the sum
// of their squared errors, in periods. Two of them go to fix the line, and so do not count.
func (s *series) inlierLikelihood(f *fit, inliers, squares, noise float64) (logLikelihood, sigma float64) {
	degreesOfFreedom := floats.Clamp(inliers-2, 1, inliers+1)
	least := (noise + float64(minJitter*s.minPeriod)) / f.period
	variance := floats.Clamp(squares/degreesOfFreedom, least*least, math.MaxFloat64)
	sigma = math.Sqrt(variance)
	return -float64(degreesOfFreedom*logarithm(sigma*sqrtTwoPi)) - squares/(variance+variance), sigma * f.period
}

// outlierPenalty is the log-likelihood that it costs to say how many events are outliers, and which.
func outlierPenalty(total, inliers float64) float64 {
	if inliers == total {
		return 0
	}
	return anyOutliersPenalty + logarithm(total-inliers) + logChoose(total, inliers)
}

// moments are the sums that least squares needs, over the inliers among some events. Errors are in periods.
type moments struct {
	inliers, beats                    float64 // beats counts the different indices
	indices, errs                     float64
	indexSquares, covariance, squares float64
}

// momentsOf counts indices from centre.
func (f *fit) momentsOf(events []float64, phase, centre float64) moments {
	var inliers float64
	var beats float64
	var indices float64
	var errs float64
	var indexSquares float64
	var covariance float64
	var squares float64
	previous := math.MaxFloat64
	for _, t := range events {
		index, err := f.locate(t, phase)
		if !f.isInlier(err) {
			continue
		}
		if index != previous {
			beats++
		}
		u := index - centre
		err /= f.period
		inliers++
		previous = index
		indices += u
		errs += err
		indexSquares += float64(u * u)
		covariance += float64(u * err)
		squares += float64(err * err)
	}
	return moments{inliers, beats, indices, errs, indexSquares, covariance, squares}
}

// refit moves f to the least squares line through its inliers, and computes its log-likelihood.
func (s *series) refit(f *fit, events []float64, noise float64) {
	centre := f.index(events[len(events)/2], f.phase)
	m := f.momentsOf(events, f.phase, centre)
	inliers := m.inliers
	if m.beats < 2 {
		f.logLikelihood = -math.MaxFloat64
		f.sigma = f.period
		return
	}
	mean := m.indices / inliers
	offset := m.errs / inliers
	indexSquares := m.indexSquares - float64(mean*m.indices)
	covariance := m.covariance - float64(mean*m.errs)
	period := s.inRange(f.period + float64(f.period*(covariance/indexSquares)))
	slopeChange := (period - f.period) / f.period
	squares := m.squares + (float64(slopeChange*(float64(slopeChange*indexSquares)-(covariance+covariance))) - float64(offset*m.errs))
	f.phase += float64(offset*f.period) - float64((period-f.period)*(centre+mean))
	f.period = period
	f.indexSpread = math.Sqrt(indexSquares)

	// Events on the same beat count as one. Otherwise a long period would win by treating a burst as one event.
	gain, sigma := s.inlierLikelihood(f, inliers, floats.Clamp(squares, 0, inliers), noise)
	if gain > 0 {
		const aboveZero = 1e-9 // for a divisor
		gain *= floats.Clamp((m.beats-2)/(inliers-2+aboveZero), 0, 1)
	}
	f.logLikelihood = float64(gain) - outlierPenalty(float64(len(events)), inliers) - logarithm(inliers*indexSquares)/2
	f.sigma = sigma
}
