package estimate

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

// An event is either on a beat, with normal jitter σ, or a stray that is anywhere in
// the period P. A fit's evidence is the logarithm of how much likelier that makes the
// times than no period at all. Each event that fits earns about log(P/σ), and the fit
// pays for its phase, its period and its choice of strays. So a longer period wins
// unless it loses many events.

const (
	fewestWithStrays = 6
	// These are amounts of evidence. Times with no period seldom reach significant.
	significant  = 5
	plainly      = 1.5
	priceOfDoubt = 1 // of having any strays

	// leastJitter, in shortest periods, keeps exact times from earning without limit.
	leastJitter = 1e-6
	rootTwoPi   = 2.5066282746310002
)

// fit is a line, time = phase + index·period, and how well it explains some events.
type fit struct {
	period, phase float64
	reach         int     // the last bin of errors that are not strays
	sigma         float64 // the jitter
	spread        float64 // the root of the sum of the squares of the centred indices
	evidence      float64
}

func (f *fit) index(t float64) float64 { return math.RoundToEven((t - f.phase) / f.period) }

// place returns an event's nearest index, and its error.
func (f *fit) place(t float64) (index, err float64) {
	index = f.index(t)
	return index, t - float64(index*f.period) - f.phase
}

func (f *fit) keeps(err float64) bool { return binOf(err/f.period) <= f.reach }

// errorBins sort errors by size, in periods, with eight bins to an octave.
type errorBins [binCount]struct{ count, squares float64 }

const binCount = 256

func binOf(err float64) int {
	return max(0, min(binCount-1, binCount-1+int(math.Float64bits(math.Abs(err))>>49)-(1022<<3)))
}

// tickNoise is the jitter that rounding to the clock's tick hides. Without it as a
// floor, the tick itself would be the perfect period.
func (r *run) tickNoise() float64 { return r.tick / math.Sqrt(12) }

// fitAll fits f to every event, and reports whether it leaves no error.
func (r *run) fitAll(f *fit, events []float64) (exact bool) {
	f.reach = binCount
	r.refit(f, events, 0)
	return f.sigma < 1e-5*f.period
}

// fitRobustly fits f to every event, or to all but some strays if that is likelier.
// noise is the least jitter to assume.
func (r *run) fitRobustly(f *fit, events []float64, noise float64) {
	f.reach = binCount
	r.refit(f, events, noise)
	if len(events) < fewestWithStrays {
		return
	}
	// Strays pull a line towards them, and hide each other, so start from the nearer half.
	trimmed := *f
	for round := range 6 {
		trimmed.reach = r.likeliestReach(&trimmed, events, noise, round < 3)
		r.refit(&trimmed, events, noise)
	}
	if trimmed.evidence > f.evidence {
		*f = trimmed
	}
}

// finish settles which of all the events are strays. A tick no longer counts as jitter, except
// that an event is no stray for being one tick out, if that is a small part of the period.
func (r *run) finish(f *fit) {
	noise := floats.Clamp(r.tick/2, 0, f.period/100)
	chosen := *f
	r.fitRobustly(f, r.times, noise)
	r.refit(&chosen, r.times, noise)
	if chosen.evidence > f.evidence {
		*f = chosen
	}
	if f.reach = r.likeliestReach(f, r.times, noise, false); len(r.times) < fewestWithStrays {
		f.reach = binCount
	}
	// A second step takes out the first's rounding error, so exact times give an exact period.
	r.refit(f, r.times, noise)
	r.refit(f, r.times, noise)
	f.phase = f.phase + f.period - f.period
}

// likeliestReach returns the bin beyond which errors are best taken for strays, or
// the first that keeps more than half of the events.
func (r *run) likeliestReach(f *fit, events []float64, noise float64, half bool) int {
	bins := r.bins
	clear(bins[:])
	for _, t := range events {
		_, err := f.place(t)
		err /= f.period
		bin := &bins[binOf(err)]
		bin.count, bin.squares = bin.count+1, bin.squares+float64(err*err)
	}
	total, reach, most := float64(len(events)), binCount, -math.MaxFloat64
	var kept, squares float64
	for at := range bins {
		kept, squares = kept+bins[at].count, squares+bins[at].squares
		if bins[at].count == 0 || 2*kept <= total+1 {
			continue
		}
		if half {
			return at
		}
		earned, _ := r.earnings(f, kept, squares, noise)
		if evidence := earned - priceOfStrays(total, kept); evidence > most {
			reach, most = at, evidence
		}
	}
	// The line is yet to move, so leave room for the errors to grow: up to the next event.
	next := reach + 1
	for next < binCount && bins[next].count == 0 {
		next++
	}
	if next >= binCount {
		return binCount
	}
	return max(reach, next-1-min((next-reach)/2, 8))
}

// earnings returns the evidence from kept events, two of which go to fix the line, and
// their jitter. Their errors, in periods, have the sum of squares given.
func (r *run) earnings(f *fit, kept, squares, noise float64) (evidence, sigma float64) {
	free := floats.Clamp(kept-2, 1, kept+1)
	least := (noise + float64(leastJitter*r.minPeriod)) / f.period
	variance := floats.Clamp(squares/free, least*least, math.MaxFloat64)
	sigma = math.Sqrt(variance)
	return -float64(free*logarithm(sigma*rootTwoPi)) - squares/(variance+variance), sigma * f.period
}

// priceOfStrays is for how many there are, and for which they are.
func priceOfStrays(total, kept float64) float64 {
	if kept == total {
		return 0
	}
	return priceOfDoubt + logarithm(total-kept) + logFactorial(total) - logFactorial(kept) - logFactorial(total-kept)
}

// refit moves f to the least squares line through the events that it keeps, and weighs its evidence.
func (r *run) refit(f *fit, events []float64, noise float64) {
	var kept, beats, indices, errs, spread, trend, squares float64
	centre, previous := f.index(events[len(events)/2]), math.MaxFloat64
	for _, t := range events {
		index, err := f.place(t)
		if !f.keeps(err) {
			continue
		}
		if index != previous {
			beats++
		}
		u := index - centre
		err /= f.period
		kept, previous, indices, errs = kept+1, index, indices+u, errs+err
		spread, trend, squares = spread+float64(u*u), trend+float64(u*err), squares+float64(err*err)
	}
	if beats < 2 {
		f.evidence, f.sigma = -math.MaxFloat64, f.period
		return
	}
	mean, offset := indices/kept, errs/kept
	spread, trend = spread-float64(mean*indices), trend-float64(mean*errs)
	period := r.inRange(f.period + float64(f.period*(trend/spread)))
	tilt := (period - f.period) / f.period
	squares += float64(tilt*(float64(tilt*spread)-(trend+trend))) - float64(offset*errs)
	f.phase += float64(offset*f.period) - float64((period-f.period)*(centre+mean))
	f.period, f.spread = period, math.Sqrt(spread)

	// Events that share a beat earn as one: otherwise a long period would win by taking a burst for an event.
	earned, sigma := r.earnings(f, kept, floats.Clamp(squares, 0, kept), noise)
	if earned > 0 {
		earned *= floats.Clamp((beats-2)/(kept-2+1e-9), 0, 1)
	}
	f.evidence, f.sigma = float64(earned)-priceOfStrays(float64(len(events)), kept)-logarithm(kept*spread)/2, sigma
}
