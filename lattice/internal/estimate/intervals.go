package estimate

// This file guesses the period from the intervals between consecutive events. A restart spoils only
// one interval, whereas it moves every later event off the line of fit.go.
//
// The model is again a mixture. An interval is either a whole number of periods with a normal error,
// or anything at all. The guesses to try are quantiles of the intervals, and their halves and thirds.

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

const (
	maxIntervals = 512
	quantiles    = 16
	// maxSigmas is how many standard deviations an interval may be from a whole number of periods.
	maxSigmas = 3
	// A quantile is tried only if it is at least this many times the last that was.
	minQuantileRatio = 1.05
	// An interval is taken for at most this many periods: in a guess, in the first round of a fit, and in its last.
	maxGuessedBeats = 3
	firstMaxBeats   = 3
	lastMaxBeats    = 768
)

// guessFromIntervals returns the likeliest period and the jitter of its events, or a period of 0.
// intervals is scratch, of length maxIntervals.
func (s *series) guessFromIntervals(intervals []float64) (best fit) {
	total := len(s.times) - 1
	intervals = intervals[:min(total, maxIntervals)]
	for i := range intervals {
		at := int(int64(i) * int64(total) / int64(len(intervals)))
		intervals[i] = s.times[at+1] - s.times[at]
	}
	heapSort(intervals)
	previous := 0.0
	for q := 1; q < quantiles; q++ {
		interval := intervals[q*len(intervals)/quantiles]
		if interval <= minQuantileRatio*previous {
			continue
		}
		previous = interval
		for divisor := 1.0; divisor <= maxGuessedBeats; divisor++ {
			if f := s.fitIntervals(intervals, interval/divisor); f.logLikelihood > best.logLikelihood {
				best = f
			}
		}
	}
	return best
}

// fitIntervals refines a period on sorted intervals. Each round narrows the limit on their errors, and
// takes in longer intervals, which a rough period would miscount.
func (s *series) fitIntervals(intervals []float64, period float64) (f fit) {
	f.period = s.inRange(period)
	limit := f.period / 4
	var inliers float64
	var sigma float64
	for maxBeats := float64(firstMaxBeats); maxBeats <= lastMaxBeats; maxBeats *= 2 {
		var beats float64
		var errs float64
		var squares float64
		inliers = 0
		for _, interval := range intervals {
			count := math.RoundToEven(interval / f.period)
			err := interval - float64(count*f.period)
			if count >= 1 && count <= maxBeats && math.Abs(err) <= limit {
				inliers++
				beats += count
				errs += err
				squares += float64(err * err)
			}
		}
		if inliers < minRunEvents {
			return fit{}
		}
		f.period = s.inRange(f.period + errs/beats)
		sigma = floats.Clamp(math.Sqrt(squares/(inliers-1)), math.Sqrt2*s.leastJitter(f.period), f.period)
		limit = floats.Clamp(maxSigmas*sigma, 0, f.period/4)
	}
	// An interval has the jitter of two events.
	f.sigma = sigma / math.Sqrt2
	sigma = floats.Clamp(sigma, math.Sqrt2*s.tickNoise(), math.MaxFloat64)
	f.logLikelihood = float64(inliers*(logDensity(sigma, f.period)-0.5)) - outlierPenalty(float64(len(intervals)), inliers)
	return f
}

// logDensity is what an event that is exactly on its beat adds to a log-likelihood.
func logDensity(sigma, period float64) float64 { return -logarithm(sigma / period * sqrtTwoPi) }
